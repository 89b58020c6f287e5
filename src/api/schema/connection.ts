import type { ObjectRef } from '@pothos/core';
import { refuse } from '../../market/problems.js';
import type { Page, PageRequest } from '../../store/records.js';
import { DEFAULT_PAGE_SIZE, type Range, type Slice } from '../../questions/views/slice.js';
import { builder, type Types } from './builder.js';

export interface Connection<T> extends Omit<Page<T>, 'totalCount'> {
  readonly totalCount?: number;
  readonly isFirstPage: boolean;
}

export interface PageArgs {
  readonly first?: number | null;
  readonly after?: string | null;
}

export const pageArgs = builder.args((t) => ({
  first: t.int({ description: `The most items to return: ${DEFAULT_PAGE_SIZE} unless given.` }),
  after: t.string({ description: "The previous page's `endCursor`." }),
}));

const PageInfo = builder.objectRef<Connection<unknown>>('PageInfo').implement({
  description: 'Where a page lies in its list.',
  fields: (t) => ({
    hasNextPage: t.exposeBoolean('hasMore', { description: 'Whether items follow this page.' }),
    hasPreviousPage: t.boolean({
      description: 'Whether items come before this page.',
      resolve: ({ isFirstPage }) => !isFirstPage,
    }),
    startCursor: t.string({
      description: "The first item's cursor, or null on an empty page.",
      nullable: true,
      resolve: ({ items }) => items.at(0)?.cursor,
    }),
    endCursor: t.string({
      description: "The last item's cursor, or null on an empty page. Pass it as `after` for the next page.",
      nullable: true,
      resolve: ({ items }) => items.at(-1)?.cursor,
    }),
  }),
});

/** The Relay connection of a type. A list that may be too long to count has no `totalCount`. */
export function connectionOf<T>(
  node: ObjectRef<Types, T>,
  plural: string,
  { isCounted = true } = {},
): ObjectRef<Types, Connection<T>> {
  const Edge = builder.objectRef<{ cursor: string; node: T }>(`${node.name}Edge`).implement({
    description: `One of a page of ${plural}, with its cursor.`,
    fields: (t) => ({
      cursor: t.exposeString('cursor', { description: 'Pass it as `after` to go on from this item.' }),
      node: t.field({ type: node, description: 'The item.', resolve: (edge) => edge.node as never }),
    }),
  });
  return builder.objectRef<Connection<T>>(`${node.name}Connection`).implement({
    description: `A page of ${plural}.`,
    fields: (t) => ({
      edges: t.expose('items', { type: [Edge], description: 'The items, each with its cursor.' }),
      nodes: t.field({
        type: [node],
        description: 'The items.',
        resolve: ({ items }) => items.map((edge) => edge.node) as never,
      }),
      pageInfo: t.field({
        type: PageInfo,
        description: 'Whether more follow, and from where.',
        resolve: (page) => page,
      }),
      ...(isCounted && {
        totalCount: t.int({
          description: 'How many there are on all pages.',
          resolve: (page) => page.totalCount ?? 0,
        }),
      }),
    }),
  });
}

/** The upper limit on `first` is checked before the query runs. */
export function checkFirst(first: number): number {
  return first >= 0 ? first : refuse('first', `This cannot be negative, but it is ${first}.`);
}

/** A page of a list that makes its own cursors. */
export async function cursorPage<T>(
  { first, after }: PageArgs,
  fetch: (page: PageRequest) => Promise<Omit<Connection<T>, 'isFirstPage'>>,
): Promise<Connection<T>> {
  return {
    ...(await fetch({ first: checkFirst(first ?? DEFAULT_PAGE_SIZE), after })),
    isFirstPage: after == null,
  };
}

/** A page of a list that never changes, where an item's place serves as its cursor. */
export function offsetPage<T>(
  args: PageArgs,
  fetch: (range: Range) => Slice<T> | Promise<Slice<T>>,
): Promise<Connection<T>> {
  return cursorPage(args, async ({ first, after }) => {
    if (after != null && !/^\d{1,15}$/.test(after)) refuse('after', 'This is not a cursor of this list.');
    const offset = Number(after ?? 0);
    const { items, totalCount } = await fetch({ first, offset });
    const edges = items.map((node, i) => ({ cursor: String(offset + i + 1), node }));
    return { items: edges, totalCount, hasMore: offset + items.length < totalCount };
  });
}
