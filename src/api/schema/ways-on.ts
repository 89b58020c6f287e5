import { refuse } from '../../market/problems.js';
import type { DroppedPair as DroppedShape } from '../../questions/fill-gaps.js';
import type { WayOn as WayOnShape } from '../../questions/views/adoption.js';
import { sliceOf } from '../../questions/views/slice.js';
import type { Scope } from '../backend.js';
import type { Context } from '../context.js';
import { type InForce, inForceOf, quotaOr } from './adoption.js';
import { builder, COSTLY } from './builder.js';
import { Check, checkOf } from './check.js';
import { connectionOf, offsetPage, pageArgs } from './connection.js';
import { currentDecision } from './decision.js';
import { Differences } from './differences.js';
import { Market } from './market.js';
import { PairConnection, pairPageArgs } from './matching.js';
import { NamedPair } from './vocabulary.js';

const DroppedPair = builder.objectRef<DroppedShape>('DroppedPair').implement({
  description: 'A pair of a decision that cannot stay together.',
  fields: (t) => ({
    pair: t.expose('pair', { type: NamedPair, description: 'Who they are.' }),
    reason: t.exposeString('reason', { description: 'Why, in a sentence.' }),
  }),
});

const DroppedPairConnection = connectionOf(DroppedPair, 'pairs that cannot stay together');

interface WaysOnNode extends InForce {
  readonly scope: Scope;
  readonly whyNot: string | null;
}

type WayOnNode = WayOnShape & Pick<WaysOnNode, 'scope' | 'quota'>;

const WayOn = builder.objectRef<WayOnNode>('WayOn').implement({
  description: 'A matching to go on with. Nothing is stored until it is adopted.',
  fields: (t) => ({
    size: t.exposeInt('size', { description: 'How many pairs it has.' }),
    pairs: t.field({
      type: PairConnection,
      description: 'Its pairs, in merit order. `isFixed` marks those that are fixed already.',
      extensions: COSTLY,
      args: pairPageArgs,
      resolve: ({ scope, given }, args, context) =>
        offsetPage(args, (range) => context.ask(scope, 'givenPairs', given, args.search, range)),
    }),
    differences: t.field({
      type: Differences,
      description: 'Who would move.',
      resolve: ({ scope, difference }) => ({ ...difference, scope }),
    }),
    dropped: t.field({
      type: DroppedPairConnection,
      description: "For `keepPairs`, the decision's pairs that cannot be kept. Otherwise empty.",
      args: pageArgs,
      resolve: ({ dropped }, args) => offsetPage(args, (range) => sliceOf(dropped, range)),
    }),
    check: t.field({
      type: Check,
      description:
        'How it stands in this market, with no further pair fixed. Keeping pairs can leave people who would object.',
      extensions: COSTLY,
      resolve: ({ scope, quota, given }, _, context) => checkOf(scope, quota, given, context),
    }),
  }),
});

async function wayOn(
  { scope, quota, pairs, whyNot }: WaysOnNode,
  way: 'keep-pairs' | 'least-disruption',
  context: Context,
): Promise<WayOnNode | null> {
  return whyNot === null ? { ...(await context.ask(scope, 'wayOn', way, quota, pairs)), scope, quota } : null;
}

const WaysOn = builder.objectRef<WaysOnNode>('WaysOn').implement({
  description: 'The two ways on from a decision, after the market or the quota has changed.',
  fields: (t) => ({
    quota: t.exposeInt('quota', { nullable: true, description: 'Null under the ordinary notion.' }),
    whyNot: t.exposeString('whyNot', {
      nullable: true,
      description: 'Why neither can be had, if so. Both are then null.',
    }),
    keepPairs: t.field({
      type: WayOn,
      nullable: true,
      description: 'Keeps every pair that can still stand, and fills the gaps. Adopt it with `fillGapsFrom`.',
      extensions: COSTLY,
      resolve: (node, _, context) => wayOn(node, 'keep-pairs', context),
    }),
    leastDisruption: t.field({
      type: WayOn,
      nullable: true,
      description:
        'Of the stable matchings with the most pairs, the one that keeps the most. Adopt it with `leastDisruptionFrom`.',
      extensions: COSTLY,
      resolve: (node, _, context) => wayOn(node, 'least-disruption', context),
    }),
  }),
});

builder.objectField(Market, 'waysOn', (t) =>
  t.field({
    type: WaysOn,
    description: 'How to go on in this revision from a decision on it, or on an earlier one.',
    extensions: COSTLY,
    args: {
      decisionId: t.arg.id({ description: "The round's current decision unless given." }),
      quota: t.arg.int({
        description:
          "Null for the ordinary notion. Left out, it is the decision's, unless a revision has changed the market's own since.",
      }),
    },
    resolve: async (market, args, context) => {
      const id =
        args.decisionId ??
        (await currentDecision(market, context))?.id ??
        refuse('decisionId', 'Nothing has been adopted in this round yet.');
      const inForce = await inForceOf(market, id, 'decisionId', context);
      const [scope, quota] = [{ marketId: market.id }, quotaOr(args.quota, inForce.quota)];
      return { ...inForce, scope, quota, whyNot: await context.ask(scope, 'whyNoWayOn', quota) };
    },
  }),
);
