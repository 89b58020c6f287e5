import { graphql, type ResultOf } from '../../client/graphql.js';
import { dateAndTime, type Sides, withoutOverrides } from '../../wording.js';
import { type Decision, DECISION } from '../market.js';
import { objectives } from '../solution/solution.js';

export const ONE_DECISION = graphql(
  `
    query OneDecision($id: ID!) {
      decision(id: $id) {
        ...DecisionFacts
        pairsUrl
        workbookUrl
        run {
          id
        }
        market {
          id
          roundId
        }
      }
    }
  `,
  [DECISION],
);
export type OpenDecision = NonNullable<ResultOf<typeof ONE_DECISION>['decision']>;

/** "The recommended pairs", or the like. */
export function basisText({ basis, objective, quota }: Decision, sides: Sides): string {
  return {
    RECOMMENDED: 'The recommended pairs',
    OBJECTIVE: `The pairs for “${objectives(sides, quota)[objective ?? 'RECOMMENDED'].name}”`,
    ALTERNATIVE: 'One of the alternatives',
    LEAST_DISRUPTION: 'The stable pairs that change the least',
    FILLED_GAPS: 'The earlier pairs, with the gaps filled',
    OWN: 'Your own pairs',
  }[basis];
}

/** "adopted on 3 Mar 2026, 10:15 with the key Committee". */
export function adoptionText({ adoptedAt, adoptedBy }: Decision): string {
  const key = adoptedBy ? ` with the key “${withoutOverrides(adoptedBy.name ?? adoptedBy.keyId)}”` : '';
  return `adopted on ${dateAndTime(adoptedAt)}${key}`;
}

/** "workbook-revision-3.xlsx", so that the files of two revisions are not mixed up. */
export function decisionFile(stem: string, { market }: Decision, ending: string): string {
  return `${stem}-revision-${market.revision}.${ending}`;
}
