import type { ObjectRef } from '@pothos/core';
import type { Scope } from '../backend.js';
import { mapSlice } from '../../questions/views/slice.js';
import type { PersonView, Ranked } from '../../questions/views/people.js';
import { builder, COSTLY, type Types } from './builder.js';
import { checkFirst, connectionOf, offsetPage, pageArgs } from './connection.js';
import { peopleArgs, personArgs } from './inputs.js';
import { Market } from './market.js';
import { addPersonId } from './node.js';
import { Detail, Side } from './vocabulary.js';

/** A type about one person, with the fields that say who. */
export function personType<T extends Ranked>(name: string, description: string): ObjectRef<Types, T> {
  const type = builder.objectRef<Ranked>(name).implement({
    description,
    fields: (t) => ({
      side: t.expose('side', { type: Side, description: "The person's side." }),
      meritRank: t.exposeInt('meritRank', {
        nullable: true,
        description: "1 is the side's best. Null if not eligible.",
      }),
    }),
  });
  addPersonId(
    type,
    "The person's id, as the market gives it. It is unique only on their side of that market.",
  );
  return type as unknown as ObjectRef<Types, T>;
}

const Person = personType<PersonView & { scope: Scope }>('Person', 'One person of a market, as read.');

builder.objectFields(Person, (t) => ({
  eligible: t.boolean({
    description: 'Whether the institution may hire them.',
    resolve: ({ meritRank }) => meritRank !== null,
  }),
  capacity: t.exposeInt('capacity', { description: 'How many partners they take.' }),
  listLength: t.exposeInt('listLength', { description: 'How many people they listed.' }),
  prefers: t.stringList({
    description: 'The ids that they listed, best first, with ties broken.',
    extensions: COSTLY,
    args: { first: t.arg.int({ description: 'The most to return: all unless given.' }) },
    resolve: async ({ scope, side, index, listLength }, { first }, context) =>
      context.list(await context.ask(scope, 'prefers', side, index, checkFirst(first ?? listLength))),
  }),
  tiers: t.field({
    type: t.listRef(t.listRef('String')),
    description: 'Their list as written, best first: the ids at each place, with several in a tie.',
    extensions: COSTLY,
    args: { first: t.arg.int({ description: 'Stop after the tier that reaches this many people.' }) },
    resolve: async ({ scope, side, index, listLength }, { first }, context) => {
      const tiers = await context.ask(scope, 'tiers', side, index, checkFirst(first ?? listLength));
      context.spend(tiers.flat().length);
      return tiers;
    },
  }),
  refuses: t.stringList({
    description: 'The ids that they will not be paired with.',
    extensions: COSTLY,
    resolve: async ({ scope, side, index }, _, context) =>
      context.list(await context.ask(scope, 'refuses', side, index)),
  }),
  details: t.field({
    type: [Detail],
    description: 'Their details.',
    resolve: ({ details }, _, context) => context.list(Object.entries(details)),
  }),
}));

const PersonConnection = connectionOf(Person, 'people');

builder.objectFields(Market, (t) => ({
  people: t.field({
    type: PersonConnection,
    description: 'Its people, in merit order.',
    extensions: COSTLY,
    args: { ...peopleArgs, ...pageArgs },
    resolve: ({ id: marketId }, args, context) =>
      offsetPage(args, async (range) => {
        const scope = { marketId };
        return mapSlice(await context.ask(scope, 'people', args, range), (person) => ({ ...person, scope }));
      }),
  }),
  person: t.field({
    type: Person,
    description: 'One person. An unknown id is an error that suggests the nearest.',
    extensions: COSTLY,
    args: personArgs,
    resolve: async ({ id: marketId }, { side, id }, context) => ({
      ...(await context.ask({ marketId }, 'person', side, id)),
      scope: { marketId },
    }),
  }),
}));
