import { type Change, describeChange } from '../../market/changes.js';
import { refuse } from '../../market/problems.js';
import { found } from '../refusal.js';
import { builder, COSTLY } from './builder.js';
import { DetailInput } from './inputs.js';
import { Market } from './market.js';
import { AcceptableRule, Side } from './vocabulary.js';

const ChangeKind = builder.enumType('ChangeKind', {
  description: 'What a change does, and the fields of `ChangeInput` that it takes.',
  values: {
    WITHDRAW: {
      value: 'withdraw',
      description: '`side`, `id`. They keep their merit rank, but have no seat and no fixed pair.',
    },
    ADD: {
      value: 'add',
      description:
        '`side`, `id`, and any of `prefers`, `capacity`, `refuses`, `details` and `meritRank`. A latecomer.',
    },
    LIST: { value: 'list', description: '`side`, `id`, `prefers`. Replaces their list.' },
    CAPACITY: {
      value: 'capacity',
      description: '`side`, `id`, `capacity`. It also brings back somebody who withdrew.',
    },
    FIX: { value: 'fix', description: '`left`, `right`. Every matching must hold the pair.' },
    FORBID: { value: 'forbid', description: '`left`, `right`. No matching may hold the pair.' },
    RELEASE: { value: 'release', description: '`left`, `right`. The pair is neither fixed nor forbidden.' },
    ACCEPTABLE: { value: 'acceptable', description: '`acceptable`. Changes who can be paired.' },
    QUOTA: { value: 'quota', description: "`quota`, or null for none. Changes the market's own quota." },
  } as const,
});

const ChangeInput = builder.inputType('ChangeInput', {
  description: 'One change to a market. Its `kind` says which other fields it takes.',
  fields: (t) => ({
    kind: t.field({ type: ChangeKind, required: true, description: 'What it does.' }),
    side: t.field({ type: Side, description: "The person's side." }),
    id: t.string({ description: "The person's id." }),
    prefers: t.field({
      type: t.listRef(t.listRef('String')),
      description: 'Their list, best first, in tiers. Those in one tier are tied.',
    }),
    capacity: t.int({ description: 'How many partners they take.' }),
    refuses: t.stringList({ description: 'Those whom a latecomer will not be paired with.' }),
    details: t.field({
      type: [DetailInput],
      description: "A latecomer's details, such as an email address.",
    }),
    meritRank: t.int({
      description: "A latecomer's merit rank: the last unless given. Not where merit was drawn by lottery.",
    }),
    left: t.string({ description: "The id of the pair's left person." }),
    right: t.string({ description: "The id of the pair's right person." }),
    acceptable: t.field({ type: AcceptableRule, description: 'The new rule.' }),
    quota: t.int({ description: 'The new quota.' }),
  }),
});

/** GraphQL's null means "not given", except in a quota. `reviseRoster` checks the rest. */
function changeOf({ prefers, details, ...fields }: typeof ChangeInput.$inferInput, k: number): Change {
  const columns = details?.map(({ column, value }) => [column, value] as const);
  if (columns && new Map(columns).size < columns.length)
    refuse(`changes[${k}].details`, 'A column is given twice.');
  const all = {
    ...fields,
    prefers: prefers?.map((tier) => (tier.length === 1 ? tier[0] : tier)),
    details: columns && Object.fromEntries(columns),
  };
  const isGiven = ([name, value]: [string, unknown]): boolean =>
    value != null || (name === 'quota' && fields.kind === 'quota');
  return Object.fromEntries(Object.entries(all).filter(isGiven)) as unknown as Change;
}

builder.objectFields(Market, (t) => ({
  revision: t.exposeInt('revision', { description: 'Its number in its round: 1 for an upload.' }),
  roundId: t.exposeID('roundId', { description: "The id of its round's first revision." }),
  changes: t.stringList({
    description: 'What made it from its parent, in sentences. Empty for an upload.',
    extensions: COSTLY,
    resolve: async ({ id, revision, reading }, _, context) => {
      const changes = revision === 1 ? [] : await context.workspace.rounds.changes(id);
      return context.list(changes.map((change) => describeChange(change, reading.sides)));
    },
  }),
  parent: t.field({
    type: Market,
    nullable: true,
    description: 'The revision before it. Null for an upload.',
    extensions: COSTLY,
    resolve: async ({ roundId, revision }, _, { workspace }) =>
      (await workspace.rounds.revisions(roundId, revision - 1, revision - 1)).at(0),
  }),
  revisions: t.field({
    type: [Market],
    description: 'Its whole round, from the upload to the latest revision.',
    extensions: COSTLY,
    resolve: async ({ roundId }, _, context) =>
      context.list(await context.workspace.rounds.revisions(roundId)),
  }),
  latest: t.field({
    type: Market,
    description: "Its round's latest revision, which may be itself.",
    extensions: COSTLY,
    resolve: async ({ roundId }, _, { workspace }) => found(await workspace.rounds.latest(roundId), 'market'),
  }),
}));

builder.mutationField('reviseMarket', (t) =>
  t.field({
    type: Market,
    description:
      "Makes the round's next revision. The earlier ones stay, with their runs and proofs. It solves nothing.",
    args: {
      marketId: t.arg.id({ required: true, description: "The id of the round's latest revision." }),
      changes: t.arg({
        type: [ChangeInput],
        required: true,
        description: 'They are made in order, all or none.',
      }),
    },
    resolve: async (_, { marketId, changes }, context) => {
      const parent = await context.market(marketId);
      const revision = await context.ask({ marketId: parent.id }, 'revised', changes.map(changeOf));
      return found(await context.workspace.rounds.revise(parent, revision), 'market');
    },
  }),
);
