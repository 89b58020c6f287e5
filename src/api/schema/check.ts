import type { GivenMatching } from '../../market/lookup.js';
import { notionAt } from '../../market/quota.js';
import type { CheckReport } from '../../questions/check.js';
import type { Scope } from '../backend.js';
import type { Context } from '../context.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, offsetPage, pageArgs } from './connection.js';
import { explain, explainArgs, Explanation } from './explanation.js';
import { givenMatchingArgs, quotaArgs, quotaOf, requireOneOf } from './inputs.js';
import { Market } from './market.js';
import { Cell, NamedPair, NamedPairConnection, Notion } from './vocabulary.js';

const BlockingPair = builder.objectRef<CheckReport['blocking'][number]>('BlockingPair').implement({
  description: 'Two people who would object to a matching.',
  fields: (t) => ({
    pair: t.expose('pair', { type: NamedPair, description: 'Who they are.' }),
    notion: t.expose('notion', { type: Notion, description: 'The notion under which they block.' }),
    reason: t.exposeString('reason', { description: 'Why, in a sentence.' }),
  }),
});

const BlockingPairConnection = connectionOf(BlockingPair, 'blocking pairs');

type CheckNode = CheckReport<number | null> & GivenMatching & { scope: Scope };

export async function checkOf(
  scope: Scope,
  quota: number | null,
  given: GivenMatching,
  context: Context,
): Promise<CheckNode> {
  return { ...(await context.ask(scope, 'checkGiven', quota, given)), scope };
}

export const Check = builder.objectRef<CheckNode>('Check').implement({
  description: 'Whether any matching is stable at a quota, and if not, why.',
  fields: (t) => ({
    quota: t.int({
      description: 'The quota that it was checked at. With none, its number of pairs.',
      resolve: ({ quota, size }) => quota ?? size,
    }),
    notion: t.field({
      type: Notion,
      description: '`ORDINARY` if it was checked with no quota, and otherwise `CUTOFF`.',
      resolve: ({ quota }) => notionAt(quota),
    }),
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
    ordinaryStable: t.exposeBoolean('ordinaryStable', {
      description: 'Whether it is stable in the textbook sense, whatever the quota.',
    }),
    blocking: t.field({
      type: BlockingPairConnection,
      description:
        'The blocking pairs: those under `CUTOFF`, then again those that also block under `PAIRWISE`. With no quota, those under `ORDINARY`.',
      extensions: COSTLY,
      args: { notion: t.arg({ type: Notion, description: 'Only those under this notion.' }), ...pageArgs },
      resolve: ({ scope, matching, quota }, args, context) => {
        const all = quota === null ? (['ordinary'] as const) : (['cutoff', 'pairwise'] as const);
        const notions = args.notion ? [args.notion] : all;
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
      resolve: ({ scope, matching, barred, lacking, quota }, args, context) =>
        explain(scope, args, { matching, barred, lacking, quota }, context),
    }),
  }),
});

builder.objectField(Market, 'check', (t) =>
  t.field({
    type: Check,
    description: 'Checks any matching, such as one that a committee drew up.',
    extensions: COSTLY,
    args: {
      ...quotaArgs,
      ...givenMatchingArgs,
    },
    resolve: async ({ id: marketId }, { key, pairs, file, ...args }, context) => {
      requireOneOf({ key, pairs, file });
      const scope = { marketId };
      return {
        ...(await context.ask(scope, 'check', quotaOf(args), { key, pairs, file })),
        scope,
      };
    },
  }),
);
