import { Failure } from './failure.js';
import { graphql, type VariablesOf } from './graphql.js';
import { request } from './request.js';

const REVISE = graphql(`
  mutation Revise($marketId: ID!, $changes: [ChangeInput!]!) {
    reviseMarket(marketId: $marketId, changes: $changes) {
      id
    }
  }
`);
export type Change = VariablesOf<typeof REVISE>['changes'][number];

/** Makes the round's next revision, and returns its id. */
export async function revise(marketId: string, changes: Change[]): Promise<string> {
  try {
    return (await request(REVISE, { marketId, changes })).reviseMarket.id;
  } catch (thrown) {
    if (!(thrown instanceof Failure) || thrown.problems.length === 0) throw thrown;
    // A problem's place is the API's, such as `changes[0].id`, which says nothing to somebody at a form.
    throw new Failure(thrown.problems.map(({ message }) => message).join(' '), thrown.code);
  }
}

const ADOPT = graphql(`
  mutation Adopt(
    $marketId: ID!
    $quota: Int
    $objective: Objective
    $key: String
    $pairs: [PairInput!]
    $file: FileInput
    $leastDisruptionFrom: ID
    $fillGapsFrom: ID
  ) {
    adopt(
      marketId: $marketId
      quota: $quota
      objective: $objective
      key: $key
      pairs: $pairs
      file: $file
      leastDisruptionFrom: $leastDisruptionFrom
      fillGapsFrom: $fillGapsFrom
    ) {
      market {
        id
      }
    }
  }
`);
export type Adoption = VariablesOf<typeof ADOPT> & { quota: number | null };

/** Makes a matching the round's decision, and returns the id of the revision that it is on. */
export async function adopt(adoption: Adoption): Promise<string> {
  return (await request(ADOPT, adoption)).adopt.market.id;
}
