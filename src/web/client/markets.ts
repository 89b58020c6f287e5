import { forgetPeople } from '../storage/forget.js';
import { graphql } from './graphql.js';
import { request } from './request.js';

const DELETE = graphql(`
  mutation DeleteMarket($id: ID!) {
    deleteMarket(id: $id)
  }
`);

/** Deletes a market from the server, and from this browser. */
export async function deleteMarket(id: string): Promise<void> {
  await request(DELETE, { id });
  await forgetPeople(id);
}
