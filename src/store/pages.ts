import { refuse } from '../market/problems.js';
import type { Sql } from './database.js';
import type { Page, PageRequest } from './records.js';

/** Text that is no id names nothing, and must not reach Postgres, which would raise an error. */
export function idOrNull(text: string): string | null {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(text) ? text : null;
}

export interface ListQuery {
  readonly columns: string;
  /** A table and a WHERE clause. */
  readonly from: string;
  readonly values: readonly unknown[];
  /** A whole number that is unique in the list, and serves as its cursor. */
  readonly key: string;
  readonly order: 'ASC' | 'DESC';
}

export async function readPage<T>(
  sql: Sql,
  listing: ListQuery,
  { first, after }: PageRequest,
): Promise<Page<T>> {
  const { columns, from, values, key, order } = listing;
  if (after != null && !/^\d{1,18}$/.test(after)) refuse('after', 'This is not a cursor of this list.');
  const [cursor, limit] = [`$${values.length + 1}::bigint`, `$${values.length + 2}`];
  const rows = await sql<T & { cursor: string }>(
    `SELECT ${columns}, ${key}::text AS cursor FROM ${from}
       AND (${cursor} IS NULL OR ${key} ${order === 'ASC' ? '>' : '<'} ${cursor})
     ORDER BY ${key} ${order} LIMIT ${limit}`,
    [...values, after, first + 1],
  );
  const [{ totalCount }] = await sql<{ totalCount: number }>(
    `SELECT count(*)::int AS "totalCount" FROM ${from}`,
    values,
  );
  const items = rows.slice(0, first).map(({ cursor, ...node }) => ({ cursor, node: node as T }));
  return { items, hasMore: rows.length > first, totalCount };
}

export function mapPage<A, B>(page: Page<A>, change: (node: A) => B): Page<B> {
  return { ...page, items: page.items.map(({ cursor, node }) => ({ cursor, node: change(node) })) };
}
