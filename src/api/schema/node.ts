/**
 * Clients that cache, such as Apollo Client and urql's Graphcache, take two objects of one type with one `id` to
 * be the same object. So only a Node has a field of that name.
 */
import type { ObjectRef } from '@pothos/core';
import type { Context } from '../context.js';
import { builder, COSTLY, type Types } from './builder.js';

interface Stored {
  readonly id: string;
}

const finders = new Map<string, (id: string, context: Context) => Promise<Stored | null>>();

const Node = builder.interfaceRef<Stored & { __typename?: string }>('Node').implement({
  description:
    'Something stored, which `node` finds by its id. No two have the same id, whatever their types.',
  fields: (t) => ({ id: t.exposeID('id', { description: 'Treat it as opaque.' }) }),
  resolveType: ({ __typename }) => __typename,
});

/** The interfaces of a type that is a Node. `find` gives null for any id that is not one of that type's. */
export function asNode<T extends Stored>(
  name: string,
  find: (id: string, context: Context) => Promise<T | null>,
): [typeof Node] {
  finders.set(name, find);
  return [Node];
}

builder.queryField('node', (t) =>
  t.field({
    type: Node,
    nullable: true,
    description: 'Anything stored, or null if this workspace has nothing with that id.',
    extensions: COSTLY,
    args: { id: t.arg.id({ required: true, description: 'Its id.' }) },
    async resolve(_, { id }, context) {
      for (const [__typename, find] of finders) {
        const stored = await find(id, context);
        if (stored) return { ...stored, __typename };
      }
      return null;
    },
  }),
);

/** Gives a type about a person the field `personId`, and the same under the name `id`, as it was released. */
export function addPersonId<T extends Stored>(type: ObjectRef<Types, T>, description: string): void {
  const deprecationReason = 'Use `personId`. Client caches take `id` to be unique, and so mix people up.';
  builder.objectFields(type, (t) => ({
    personId: t.string({ description, resolve: ({ id }) => id }),
    id: t.string({ description, deprecationReason, resolve: ({ id }) => id }),
  }));
}
