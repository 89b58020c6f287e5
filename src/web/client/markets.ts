import { forgetPeople } from '../storage/forget.js';
import { graphql } from './graphql.js';
import { request } from './request.js';

const DELETE = graphql(`
  mutation DeleteMarket($id: ID!) {
    deleteMarket(id: $id)
  }
`);

const RUN_COUNT = graphql(`
  query RunCount($id: ID!) {
    market(id: $id) {
      runs(first: 1) {
        totalCount
      }
    }
  }
`);

export async function countRuns(id: string): Promise<number> {
  return (await request(RUN_COUNT, { id })).market?.runs.totalCount ?? 0;
}

const REVISION_IDS = graphql(`
  query RevisionIds($id: ID!) {
    market(id: $id) {
      revisions {
        id
      }
    }
  }
`);

/** Does something to a round on the server, and then has this browser forget the people of all its revisions. */
export async function thenForgetRound<Result>(id: string, work: () => Promise<Result>): Promise<Result> {
  const revisions = (await request(REVISION_IDS, { id })).market?.revisions ?? [{ id }];
  const result = await work();
  for (const revision of revisions) await forgetPeople(revision.id);
  return result;
}

/** Deletes a market's whole round from the server, and from this browser. */
export async function deleteMarket(id: string): Promise<void> {
  await thenForgetRound(id, () => request(DELETE, { id }));
}
