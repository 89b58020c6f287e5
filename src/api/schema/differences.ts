import { refuse } from '../../market/problems.js';
import type { Scope } from '../backend.js';
import type { Difference, KindedMove } from '../../questions/views/differences.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, offsetPage, pageArgs } from './connection.js';
import { givenMatchingArgs, peopleArgs, requireOneOf } from './inputs.js';
import { Matching, type MatchingNode, nodeOf } from './matching.js';
import { addPersonId } from './node.js';
import { StableSet } from './stable-set.js';
import { NamedPairConnection, Side } from './vocabulary.js';

const MoveKind = builder.enumType('MoveKind', {
  description: 'What happens to a person, or to one of their seats, between two matchings.',
  values: {
    JOINS: { value: 'joins', description: 'They gain a partner.' },
    LEAVES: { value: 'leaves', description: 'They lose a partner.' },
    CHANGES: { value: 'changes', description: 'They have another partner.' },
  } as const,
});

const Move = builder.objectRef<KindedMove>('Move').implement({
  description: 'A person who comes in, leaves or changes partner.',
  fields: (t) => ({
    kind: t.expose('kind', { type: MoveKind, description: 'Which of those.' }),
    side: t.expose('side', { type: Side, description: "The person's side." }),
    from: t.exposeString('from', { nullable: true, description: 'Its partner before, if any.' }),
    to: t.exposeString('to', { nullable: true, description: 'Its partner after, if any.' }),
  }),
});
addPersonId(Move, "The person's id.");

const MoveConnection = connectionOf(Move, 'moves');

type DifferencesNode = Difference & { readonly scope: Scope };

export const Differences = builder.objectRef<DifferencesNode>('Differences').implement({
  description: 'What changes from one matching to another. A change of seat alone is no change.',
  fields: (t) => ({
    kept: t.exposeInt('kept', { description: 'How many pairs are in both.' }),
    joins: t.exposeInt('joins', { description: 'How many moves are `JOINS`, on both sides together.' }),
    leaves: t.exposeInt('leaves', { description: 'How many are `LEAVES`.' }),
    changes: t.exposeInt('changes', { description: 'How many are `CHANGES`.' }),
    added: t.field({
      type: NamedPairConnection,
      description: 'The pairs that only the later matching has.',
      extensions: COSTLY,
      args: pageArgs,
      resolve: (node, args, context) =>
        offsetPage(args, (range) => context.ask(node.scope, 'pairsOnlyAt', node, 'to', range)),
    }),
    removed: t.field({
      type: NamedPairConnection,
      description: 'The pairs that only the earlier matching has.',
      extensions: COSTLY,
      args: pageArgs,
      resolve: (node, args, context) =>
        offsetPage(args, (range) => context.ask(node.scope, 'pairsOnlyAt', node, 'from', range)),
    }),
    moves: t.field({
      type: MoveConnection,
      description: 'Who moves, in merit order.',
      extensions: COSTLY,
      args: {
        kind: t.arg({ type: MoveKind, description: 'Only moves of this kind.' }),
        ...peopleArgs,
        ...pageArgs,
      },
      resolve: (node, args, context) =>
        offsetPage(args, (range) => context.ask(node.scope, 'moves', node, args, range)),
    }),
  }),
});

builder.objectField(Matching, 'differences', (t) =>
  t.field({
    type: Differences,
    description: 'What changes from another matching to this one.',
    extensions: COSTLY,
    args: {
      from: t.arg.string({
        description: "The other's key. In a stable set, the recommended matching unless given.",
      }),
    },
    resolve: async ({ origin: { scope, isSolve }, matching }, { from = null }, context) => {
      if (from === null && !isSolve)
        refuse('from', 'Outside a stable set, say which matching to compare with.');
      return { ...(await context.ask(scope, 'difference', from, matching)), scope };
    },
  }),
);

const Disruption = builder
  .objectRef<{ matching: MatchingNode; differences: DifferencesNode }>('Disruption')
  .implement({
    description: 'The least disruptive way from a matching in force to a stable one.',
    fields: (t) => ({
      matching: t.expose('matching', {
        type: Matching,
        description:
          "The matching to change to. Its own `certificate` proves it the least disruptive, and the run's does not.",
      }),
      differences: t.expose('differences', {
        type: Differences,
        description: 'What changes from the one in force.',
      }),
    }),
  });

builder.objectField(StableSet, 'leastDisruption', (t) =>
  t.field({
    type: Disruption,
    description:
      "Among this set's matchings with the most pairs, the one that keeps the most pairs of a matching in force.",
    extensions: COSTLY,
    args: givenMatchingArgs,
    resolve: async ({ origin }, { key, pairs, file }, context) => {
      requireOneOf({ key, pairs, file });
      const { matching, difference } = await context.ask(origin.scope, 'disruption', { key, pairs, file });
      return {
        matching: { ...nodeOf(matching, origin, context), reason: { current: { key, pairs, file } } },
        differences: { ...difference, scope: origin.scope },
      };
    },
  }),
);
