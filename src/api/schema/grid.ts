import type { Group } from '../../market/result.js';
import { type GridWindow, MAX_SIDE, type Staircase as StaircaseShape } from '../../questions/grid.js';
import type { FrontierPair as FrontierPairShape } from '../../questions/views/stability.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, offsetPage, pageArgs } from './connection.js';
import { IS_EXACT } from './group.js';
import { checkWithin, cornersOf, WindowInput } from './inputs.js';
import { Market } from './market.js';
import { marketScope, Matching, MatchingConnection, matchingPage } from './matching.js';
import { Cell } from './vocabulary.js';

const MAX_CORNERS = 2000;

const Grid = builder.objectRef<GridWindow>('Grid').implement({
  description: "The sizes of cells. A cell's size is the number of pairs in its stable matchings.",
  fields: (t) => ({
    lefts: t.exposeIntList('lefts', { description: 'The left merit ranks shown, ascending.' }),
    rights: t.exposeIntList('rights', { description: 'The right merit ranks shown, ascending.' }),
    leftIds: t.stringList({
      description: 'The id at each of `lefts`. At rank 0 it is empty.',
      resolve: ({ leftIds }) => leftIds.map((id) => id ?? ''),
    }),
    rightIds: t.stringList({
      description: 'The id at each of `rights`. At rank 0 it is empty.',
      resolve: ({ rightIds }) => rightIds.map((id) => id ?? ''),
    }),
    sizes: t.field({
      type: t.listRef(t.listRef('Int')),
      description: '`sizes[i][j]` is the size of the cell (`lefts[i]`, `rights[j]`).',
      resolve: ({ sizes, lefts, rights }, _, context) => {
        context.spend(lefts.length * rights.length);
        return sizes;
      },
    }),
    thinned: t.exposeBoolean('thinned', { description: 'Whether ranks of the window were left out.' }),
  }),
});

const SolvedCell = builder.objectRef<Group & { marketId: string }>('SolvedCell').implement({
  description: 'The ordinary stable matchings of the market cut to one cell, with no quota.',
  fields: (t) => ({
    cell: t.expose('cutoffs', { type: Cell, description: 'The cell.' }),
    size: t.exposeInt('size', { description: 'How many pairs each of its matchings has.' }),
    count: t.expose('count', { type: 'BigCount', description: 'How many stable matchings it has.' }),
    countIsExact: t.exposeBoolean('countIsExact', { description: IS_EXACT }),
    matchings: t.field({
      type: MatchingConnection,
      description: "Its stable matchings, from the left side's best.",
      extensions: COSTLY,
      args: pageArgs,
      resolve: ({ marketId, cutoffs }, args, context) =>
        matchingPage({ scope: { marketId } }, cutoffs, args, context),
    }),
  }),
});

builder.objectFields(Market, (t) => ({
  grid: t.field({
    type: Grid,
    description: 'A window of the grid of cells, thinned evenly where it is large.',
    extensions: COSTLY,
    args: {
      window: t.arg({ type: WindowInput, description: 'The whole grid unless given.' }),
      maxSide: t.arg.int({
        required: true,
        defaultValue: 60,
        description: `The most ranks to show on a side, up to ${MAX_SIDE}.`,
      }),
    },
    resolve: ({ id }, { window, maxSide }, context) =>
      context.ask({ marketId: id }, 'grid', cornersOf(window), maxSide),
  }),
  cell: t.field({
    type: SolvedCell,
    description: 'Solves any cell of the grid.',
    extensions: COSTLY,
    args: {
      left: t.arg.int({ required: true, description: 'How many of the best left agents it has.' }),
      right: t.arg.int({ required: true, description: 'How many of the best right agents it has.' }),
    },
    resolve: async ({ id: marketId }, { left, right }, context) => ({
      ...(await context.ask({ marketId }, 'cell', [left, right])),
      marketId,
    }),
  }),
}));

const FrontierPair = builder.objectRef<FrontierPairShape>('FrontierPair').implement({
  description:
    'Two people who wish for each other, and whom no other such pair beats or equals in merit on both sides.',
  fields: (t) => ({
    left: t.string({ description: "The left person's id.", resolve: ({ pair }) => pair[0] }),
    right: t.string({ description: "The right person's id.", resolve: ({ pair }) => pair[1] }),
    cell: t.expose('cell', {
      type: Cell,
      description: 'Their merit ranks: the smallest cell that holds both.',
    }),
  }),
});

const FrontierPairConnection = connectionOf(FrontierPair, "a frontier's pairs");

const Staircase = builder.objectRef<StaircaseShape>('Staircase').implement({
  description: 'The cells where a matching is stable: those from its cutoffs up to any of its maximal pairs.',
  fields: (t) => ({
    from: t.expose('cutoffs', { type: Cell, description: "The matching's cutoffs." }),
    corners: t.field({
      type: [Cell],
      description: 'Its maximal pairs, thinned evenly to `maxCorners`.',
      resolve: ({ maximalPairs }, _, context) => context.list(maximalPairs),
    }),
    cornerCount: t.exposeInt('maximalPairCount', { description: 'How many maximal pairs it has.' }),
    cellCount: t.field({
      type: 'BigCount',
      description: 'How many cells it covers.',
      resolve: ({ cellCount }) => String(cellCount),
    }),
  }),
});

builder.objectFields(Matching, (t) => ({
  frontier: t.field({
    type: FrontierPairConnection,
    description: 'The wishing pairs that bound its staircase, by left merit rank.',
    extensions: COSTLY,
    args: pageArgs,
    resolve: (node, args, context) =>
      offsetPage(args, (range) => context.ask(marketScope(node), 'frontierPairs', node.matching, range)),
  }),
  staircase: t.field({
    type: Staircase,
    description: 'How far down each merit list the institution could have looked and still defended it.',
    extensions: COSTLY,
    args: {
      maxCorners: t.arg.int({
        required: true,
        defaultValue: 200,
        description: `The most corners to return, from 2 to ${MAX_CORNERS}.`,
      }),
    },
    resolve: (node, { maxCorners }, context) =>
      context.ask(
        marketScope(node),
        'stairs',
        node.matching,
        checkWithin(maxCorners, 2, MAX_CORNERS, 'maxCorners'),
      ),
  }),
}));
