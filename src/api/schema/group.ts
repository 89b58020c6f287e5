import type { InterfaceRef, ObjectRef } from '@pothos/core';
import { cellOf, type Group as GroupShape } from '../../market/result.js';
import { mapSlice } from '../../questions/views/slice.js';
import type { SetName, Totals } from '../../questions/views/groups.js';
import { builder, COSTLY, type Types } from './builder.js';
import { connectionOf, offsetPage, pageArgs } from './connection.js';
import { MatchingConnection, matchingPage, type Origin } from './matching.js';
import { Cell } from './vocabulary.js';

export const IS_EXACT = 'False if counting ran past its budget: `count` is then a lower bound.';

export const Group = builder.objectRef<GroupShape & { origin: Origin }>('Group').implement({
  description: 'All matchings of a stable set with the same cutoffs. They hire the same people.',
  fields: (t) => ({
    cutoffs: t.expose('cutoffs', { type: Cell, description: 'The worst merit rank hired on each side.' }),
    size: t.exposeInt('size', { description: 'How many pairs each of its matchings has.' }),
    meritSum: t.exposeFloat('meritSum', {
      description: 'Both merit ranks of every pair that is not fixed, added up. A whole number.',
    }),
    count: t.expose('count', { type: 'BigCount', description: 'How many matchings it has.' }),
    countIsExact: t.exposeBoolean('countIsExact', { description: IS_EXACT }),
    matchings: t.field({
      type: MatchingConnection,
      description: "Its matchings, from the left side's best.",
      extensions: COSTLY,
      args: pageArgs,
      resolve: (group, args, context) => matchingPage(group.origin, cellOf(group), args, context),
    }),
  }),
});

const GroupConnection = connectionOf(Group, 'groups');

export interface GroupSetNode extends Totals {
  readonly name: SetName;
  readonly origin: Origin;
}

/** A type that is a set of whole groups, with the fields that count and list them. */
export function groupSetType<T extends GroupSetNode>(
  name: string,
  description: string,
  interfaces: InterfaceRef<Types, { id: string }>[] = [],
): ObjectRef<Types, T> {
  const type = builder.objectRef<GroupSetNode>(name).implement({
    description,
    interfaces: interfaces as [],
    fields: (t) => ({
      count: t.expose('count', { type: 'BigCount', description: 'How many matchings it has.' }),
      countIsExact: t.exposeBoolean('countIsExact', { description: IS_EXACT }),
      groupCount: t.exposeInt('groups', { description: 'How many groups it has.' }),
      groups: t.field({
        type: GroupConnection,
        description: 'Its groups, by left cutoff and then right.',
        extensions: COSTLY,
        args: pageArgs,
        resolve: ({ origin, name: set }, args, context) =>
          offsetPage(args, async (range) =>
            mapSlice(await context.ask(origin.scope, 'groups', set, range), (group) => ({
              ...group,
              origin,
            })),
          ),
      }),
      matchings: t.field({
        type: MatchingConnection,
        description:
          'Its matchings, group by group. In a very large market a page may be shorter than asked.',
        extensions: COSTLY,
        args: pageArgs,
        resolve: ({ origin, name: set }, args, context) => matchingPage(origin, set, args, context),
      }),
    }),
  });
  return type as unknown as ObjectRef<Types, T>;
}
