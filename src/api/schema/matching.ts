import { checkQuota } from '../../market/quota.js';
import type { RankedPair } from '../../market/ranked-pair.js';
import type { Cell as CellShape } from '../../market/result.js';
import type { LossReason } from '../../questions/step.js';
import type { Scope } from '../backend.js';
import type { Context } from '../context.js';
import { marketUrl } from '../http/links.js';
import type { SetName } from '../../questions/views/groups.js';
import type { KeyedMatching } from '../../questions/views/matchings.js';
import type { ReasonArgument } from '../threads/given.js';
import { builder, COSTLY } from './builder.js';
import {
  type Connection,
  connectionOf,
  cursorPage,
  offsetPage,
  type PageArgs,
  pageArgs,
} from './connection.js';
import { Market } from './market.js';
import { Cell, Detail, formatArgs, NamedPair } from './vocabulary.js';

/** Holding a matching counts as one list item for so many agents. */
const AGENTS_PER_ITEM = 128;

/** Where a matching was found. */
export interface Origin {
  readonly scope: Scope;
  /** Absent outside any stable set, and null under the ordinary notion. */
  readonly quota?: number | null;
  /** Whether the scope's run is a solve, and so has a recommended matching. */
  readonly isSolve?: boolean;
}

export type MatchingNode = KeyedMatching & { readonly origin: Origin; readonly reason?: ReasonArgument };

/** A matching's run says which index its agents are those of. */
export const marketScope = ({ origin }: MatchingNode): Scope => origin.scope;

/** The quota of a matching's stable set, or outside one its size. */
export function ownQuota({ origin, size }: MatchingNode): number | null {
  return origin.quota === undefined ? Math.max(size, 1) : origin.quota;
}

export function nodeOf(keyed: KeyedMatching, origin: Origin, context: Context): MatchingNode {
  context.spend(Math.floor(keyed.matching.length / AGENTS_PER_ITEM));
  return { ...keyed, origin };
}

export function matchingPage(
  origin: Origin,
  of: SetName | CellShape,
  args: PageArgs,
  context: Context,
): Promise<Connection<MatchingNode>> {
  return cursorPage(args, async (page) => {
    const { items, hasMore } = await context.ask(origin.scope, 'matchings', of, page);
    return {
      items: items.map(({ cursor, node }) => ({ cursor, node: nodeOf(node, origin, context) })),
      hasMore,
    };
  });
}

export async function keyOf(node: MatchingNode, context: Context): Promise<string> {
  return node.key ?? context.ask(marketScope(node), 'keyOf', node.cutoffs, node.matching);
}

const Listing = builder.enumType('Listing', {
  description: 'How a person wrote their partner down.',
  values: {
    ALONE: { value: 'alone', description: 'In a place of their own.' },
    TIED: { value: 'tied', description: 'In a tie with others, who share the place.' },
    UNLISTED: {
      value: 'unlisted',
      description: 'Not at all. The place is then the length of the list plus 1.',
    },
  } as const,
});

const Pair = builder.objectRef<RankedPair>('Pair').implement({
  description: 'Two people who are hired together.',
  fields: (t) => ({
    left: t.exposeString('left', { description: "The left person's id." }),
    right: t.exposeString('right', { description: "The right person's id." }),
    leftRank: t.exposeInt('leftRank', {
      description:
        'The place that the left person gave the right one: 1 plus the number of people whom they strictly preferred.',
    }),
    rightRank: t.exposeInt('rightRank', {
      description: 'The place that the right person gave the left one.',
    }),
    leftMerit: t.exposeInt('leftMerit', { description: "The left person's merit rank." }),
    rightMerit: t.exposeInt('rightMerit', { description: "The right person's merit rank." }),
    leftListing: t.expose('leftListing', {
      type: Listing,
      description: 'How the left person listed the right one.',
    }),
    rightListing: t.expose('rightListing', {
      type: Listing,
      description: 'How the right person listed the left one.',
    }),
    isFixed: t.exposeBoolean('isFixed', {
      description:
        'Whether the institution fixed it. It is then outside the claim of stability, and in no cutoff or sum.',
    }),
    leftDetails: t.field({
      type: [Detail],
      description: "The left person's details.",
      resolve: ({ leftDetails }, _, context) => context.list(Object.entries(leftDetails)),
    }),
    rightDetails: t.field({
      type: [Detail],
      description: "The right person's details.",
      resolve: ({ rightDetails }, _, context) => context.list(Object.entries(rightDetails)),
    }),
  }),
});

export const PairConnection = connectionOf(Pair, "a matching's pairs");

export const pairPageArgs = builder.args((t) => ({
  search: t.string({ description: 'Only pairs where either id holds this text.' }),
  ...pageArgs,
}));

const LossKind = builder.enumType('LossKind', {
  description: 'Why a change of quota loses a matching.',
  values: {
    OVER_QUOTA: { value: 'over-quota', description: 'It has more pairs than the new quota.' },
    FREE_PAIR: {
      value: 'free-pair',
      description: 'Two people who are not hired accept each other, and now have a place.',
    },
  } as const,
});

const Loss = builder.objectRef<LossReason>('Loss').implement({
  description: 'Why a matching is not stable at a quota.',
  fields: (t) => ({
    kind: t.expose('kind', { type: LossKind, description: 'The kind of reason.' }),
    pair: t.expose('pair', {
      type: NamedPair,
      nullable: true,
      description: 'For `FREE_PAIR`, one such pair.',
    }),
    reason: t.exposeString('reason', { description: 'The reason in a sentence.' }),
  }),
});

export const Matching = builder.objectRef<MatchingNode>('Matching').implement({
  description: 'A set of pairs that is stable within its cutoffs.',
  fields: (t) => ({
    key: t.string({
      description: 'Its name in its market, the same wherever it turns up, and safe in a URL.',
      extensions: COSTLY,
      resolve: (node, _, context) => keyOf(node, context),
    }),
    size: t.exposeInt('size', { description: 'How many pairs it has, with the fixed ones.' }),
    cutoffs: t.expose('cutoffs', { type: Cell, description: 'The worst merit rank hired on each side.' }),
    meritSum: t.exposeFloat('meritSum', {
      description: 'Both merit ranks of every pair that is not fixed, added up. A whole number.',
    }),
    rankSum: t.exposeFloat('rankSum', {
      description: 'Both places of every pair that is not fixed, added up. A whole number.',
    }),
    worstRank: t.int({
      description: 'The worst of those places; 0 with no pair.',
      extensions: COSTLY,
      resolve: (node, _, context) => context.ask(marketScope(node), 'worstRank', node.matching),
    }),
    pairs: t.field({
      type: [Pair],
      description: 'All its pairs, by left merit rank. In a large market use `pairPage` or `downloadUrl`.',
      extensions: COSTLY,
      resolve: async (node, _, context) => {
        const { items } = await context.ask(marketScope(node), 'pairs', node.matching, null, {
          first: node.size,
          offset: 0,
        });
        return context.list(items);
      },
    }),
    pairPage: t.field({
      type: PairConnection,
      description: 'Its pairs a page at a time, by left merit rank.',
      extensions: COSTLY,
      args: pairPageArgs,
      resolve: (node, args, context) =>
        offsetPage(args, (range) =>
          context.ask(marketScope(node), 'pairs', node.matching, args.search, range),
        ),
    }),
    maximalPairs: t.field({
      type: [Cell],
      description: 'The cells where it is stable and from which neither side can grow, by left merit rank.',
      resolve: ({ maximalPairs }, _, context) => context.list(maximalPairs),
    }),
    lossReason: t.field({
      type: Loss,
      nullable: true,
      description: 'Why it is not stable at a quota. Null if it is.',
      extensions: COSTLY,
      args: { quota: t.arg.int({ required: true, description: 'The new quota.' }) },
      resolve: (node, { quota }, context) =>
        context.ask(marketScope(node), 'loss', node.matching, checkQuota(quota, 'quota')),
    }),
    downloadUrl: t.string({
      description: 'The path of a file of its pairs.',
      extensions: COSTLY,
      args: formatArgs,
      resolve: async (node, { format }, context) =>
        marketUrl(context, node.origin.scope.marketId, `matchings/${await keyOf(node, context)}.${format}`),
    }),
  }),
});

export const MatchingConnection = connectionOf(Matching, 'matchings', { isCounted: false });

export const keyArgs = builder.args((t) => ({
  key: t.string({ required: true, description: 'Its `Matching.key`.' }),
}));

builder.objectField(Market, 'matching', (t) =>
  t.field({
    type: Matching,
    description: 'The matching with a key, whatever the quota.',
    extensions: COSTLY,
    args: keyArgs,
    resolve: async ({ id: marketId }, { key }, context) =>
      nodeOf(await context.ask({ marketId }, 'marketMatching', key), { scope: { marketId } }, context),
  }),
);
