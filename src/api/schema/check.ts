import type { GivenMatching } from '../../market/lookup.js';
import { checkQuota } from '../../market/quota.js';
import type { CheckReport } from '../../questions/check.js';
import type { Scope } from '../backend.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, offsetPage, pageArgs } from './connection.js';
import { explain, explainArgs, Explanation } from './explanation.js';
import { givenMatchingArgs, requireOneOf } from './inputs.js';
import { Market } from './market.js';
import { Cell, NamedPair, NamedPairConnection } from './vocabulary.js';

const Notion = builder.enumType('Notion', {
  description: 'A notion of stability. Every cutoff-stable matching is pairwise-stable.',
  values: {
    CUTOFF: {
      value: 'cutoff',
      description:
        'Two who wish for each other block if both are within the cutoffs, or both are free and a place is too.',
    },
    PAIRWISE: {
      value: 'pairwise',
      description:
        'They block if both are hired, if one is and the other outranks its partner, or if both are free and a place is too.',
    },
    ORDINARY: { value: 'ordinary', description: 'The textbook notion: no quota, and no part for merit.' },
  } as const,
});

const BlockingPair = builder.objectRef<CheckReport['blocking'][number]>('BlockingPair').implement({
  description: 'Two people who would object to a matching.',
  fields: (t) => ({
    pair: t.expose('pair', { type: NamedPair, description: 'Who they are.' }),
    notion: t.expose('notion', { type: Notion, description: 'The notion under which they block.' }),
    reason: t.exposeString('reason', { description: 'Why, in a sentence.' }),
  }),
});

const BlockingPairConnection = connectionOf(BlockingPair, 'blocking pairs');

const Check = builder.objectRef<CheckReport & GivenMatching & { scope: Scope }>('Check').implement({
  description: 'Whether any matching is stable at a quota, and if not, why.',
  fields: (t) => ({
    quota: t.exposeInt('quota', { description: 'The quota that it was checked at.' }),
    size: t.exposeInt('size', { description: 'How many pairs it has.' }),
    cutoffs: t.expose('cutoffs', { type: Cell, description: 'The worst merit rank hired on each side.' }),
    summary: t.exposeString('summary', { description: 'The outcome, in words.' }),
    feasible: t.exposeBoolean('feasible', {
      description: 'Whether it is within the quota, with everybody eligible and every pair acceptable.',
    }),
    faults: t.stringList({
      description: 'Why it is not feasible: the first hundred reasons.',
      resolve: ({ faults }) => faults.map(({ reason }) => reason),
    }),
    faultCount: t.exposeInt('faultCount', { description: 'How many such reasons there are.' }),
    cutoffStable: t.exposeBoolean('cutoffStable', { description: 'Whether it is in the stable set.' }),
    pairwiseStable: t.exposeBoolean('pairwiseStable', {
      description: 'Whether it is stable under the wider notion.',
    }),
    blocking: t.field({
      type: BlockingPairConnection,
      description:
        'The blocking pairs: those under `CUTOFF`, then again those that also block under `PAIRWISE`.',
      extensions: COSTLY,
      args: { notion: t.arg({ type: Notion, description: 'Only those under this notion.' }), ...pageArgs },
      resolve: ({ scope, matching, quota }, args, context) => {
        const notions = args.notion ? [args.notion] : (['cutoff', 'pairwise'] as const);
        return offsetPage(args, (range) => context.ask(scope, 'blocking', matching, quota, notions, range));
      },
    }),
    pairs: t.field({
      type: NamedPairConnection,
      description: 'Its pairs as they were read, by left merit rank. Any with somebody ineligible come last.',
      extensions: COSTLY,
      args: pageArgs,
      resolve: ({ scope, matching, barred, lacking }, args, context) =>
        offsetPage(args, (range) => context.ask(scope, 'namedPairs', { matching, barred, lacking }, range)),
    }),
    explain: t.field({
      type: Explanation,
      description: 'What it gives one person, and why.',
      extensions: COSTLY,
      args: explainArgs,
      resolve: ({ scope, matching, quota }, args, context) =>
        explain(scope, args, { matching, quota }, context),
    }),
  }),
});

builder.objectField(Market, 'check', (t) =>
  t.field({
    type: Check,
    description: 'Checks any matching, such as one that a committee drew up.',
    extensions: COSTLY,
    args: {
      quota: t.arg.int({ required: true, description: 'The most pairs that can be hired.' }),
      ...givenMatchingArgs,
    },
    resolve: async ({ id: marketId }, { quota, key, pairs, file }, context) => {
      requireOneOf({ key, pairs, file });
      const scope = { marketId };
      return {
        ...(await context.ask(scope, 'check', checkQuota(quota, 'quota'), { key, pairs, file })),
        scope,
      };
    },
  }),
);
