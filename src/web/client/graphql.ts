import { initGraphQLTada } from 'gql.tada';
import type { introspection } from './schema-types.js';

/** Parses an operation, and gives it the types that schema.graphql implies. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { ID: string; BigCount: string; DateTime: string; JSON: unknown };
}>();

export type { ResultOf, TadaDocumentNode as Operation, VariablesOf } from 'gql.tada';

export const PAGE_INFO = graphql(`
  fragment More on PageInfo {
    hasNextPage
    endCursor
  }
`);
