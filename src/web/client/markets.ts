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

/** Deletes a market from the server, and from this browser. */
export async function deleteMarket(id: string): Promise<void> {
  await request(DELETE, { id });
  await forgetPeople(id);
}
