import { MAX_QUOTA } from '../../market/quota.js';
import type { SideName, TieBreak as TieBreakShape } from '../../market/roster.js';
import { type MarketCounts, releasedMarketWarnings } from '../../questions/views/released.js';
import { isReleasedMarket, type MarketRecord } from '../../store/records.js';
import type { Context } from '../context.js';
import { marketUrl } from '../http/links.js';
import { found } from '../refusal.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, cursorPage, offsetPage, pageArgs } from './connection.js';
import { FileInput, MarketInput } from './inputs.js';
import { asNode } from './node.js';
import { ReadOptionsInput } from './read-options.js';
import { ColumnReading } from './reading.js';
import { AcceptableRule, NamedPairConnection, Warning } from './vocabulary.js';

async function countsOf(market: MarketRecord, context: Context): Promise<MarketCounts> {
  const { id: marketId, seats } = market;
  return seats ? { ...market, seats } : context.ask({ marketId }, 'counts');
}

const MarketSide = builder.objectRef<[MarketRecord, SideName]>('MarketSide').implement({
  description: 'What was understood of one side.',
  fields: (t) => ({
    name: t.string({
      description: 'Its own name, such as "mentor"; "left" or "right" where the input gave none.',
      resolve: ([{ reading }, side]) => reading.sides[side],
    }),
    merit: t.string({
      description: 'Where its merit order came from, in words.',
      resolve: ([{ reading }, side]) => reading.merit[side],
    }),
    people: t.int({
      description: 'How many people it has, eligible or not.',
      resolve: ([{ people }, side]) => people[side],
    }),
    agents: t.int({
      description: 'How many of them are eligible. This is its worst merit rank.',
      resolve: async ([market, side], _, context) => (await countsOf(market, context)).agents[side],
    }),
    seats: t.int({
      description: "Its eligible people's capacities, added up, and at most 2,147,483,647.",
      resolve: async ([market, side], _, context) =>
        Math.min(MAX_QUOTA, (await countsOf(market, context)).seats[side]),
    }),
    isMeritUnchosen: t.boolean({
      description: "Whether its merit is only the order of a spreadsheet's rows, and nobody asked for that.",
      resolve: ([{ reading }, side]) => reading.unchosenMerit?.includes(side) ?? false,
    }),
    meritSeed: t.string({
      nullable: true,
      description: 'The seed of the lottery that drew its merit order, if one did.',
      resolve: ([
        {
          reading: { meritLottery },
        },
        side,
      ]) => (meritLottery?.sides.includes(side) ? meritLottery.seed : null),
    }),
    detailColumns: t.stringList({
      description: "The headers of its people's details.",
      extensions: COSTLY,
      resolve: ([{ id }, side], _, context) => context.ask({ marketId: id }, 'detailColumns', side),
    }),
  }),
});

const TieRule = builder.enumType('TieRule', {
  description: 'How ties are broken.',
  values: {
    MERIT: {
      value: 'merit',
      description: 'Ties in lists by merit, and ties in merit by the order in the file.',
    },
    LOTTERY: { value: 'lottery', description: 'Both by a seeded draw.' },
  } as const,
});

const TieBreak = builder.objectRef<TieBreakShape>('TieBreak').implement({
  description:
    'How the ties in the input were broken. Results and certificates are for the market after this.',
  fields: (t) => ({
    rule: t.expose('rule', { type: TieRule, description: 'The rule.' }),
    seed: t.exposeString('seed', { nullable: true, description: "The lottery's seed." }),
    tiesInLists: t.exposeInt('tiesInLists', { description: "How many ties were in people's lists." }),
    tiesInMerit: t.exposeInt('tiesInMerit', { description: 'How many ties were in the merit orders.' }),
  }),
});

export const Market = builder.objectRef<MarketRecord>('Market').implement({
  interfaces: asNode('Market', (id, { workspace }) => workspace.market(id)),
  description:
    'Two sides of people, each in merit order, and whom each accepts on the other. Only erasing a person changes it.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The same market sent again gets the same id.' }),
    name: t.exposeString('name', { nullable: true, description: 'The name that the input gave.' }),
    quota: t.exposeInt('quota', { nullable: true, description: 'The quota that the input gave.' }),
    hash: t.exposeString('hash', {
      description: 'The SHA-256 of its canonical JSON, which audit bundles repeat.',
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was first stored.' }),
    warnings: t.field({
      type: [Warning],
      description: 'What was odd in the input.',
      resolve: (market) => [
        ...(isReleasedMarket(market) ? releasedMarketWarnings(market.reading) : []),
        ...market.warnings,
      ],
    }),
    layout: t.string({
      description: 'The layout that the input was read as.',
      resolve: ({ reading }) => reading.layout,
    }),
    columns: t.field({
      type: [ColumnReading],
      description:
        'What became of each column. Empty if the input had no table, or was stored before qstable recorded this.',
      resolve: ({ reading }) => reading.columns ?? [],
    }),
    tieBreak: t.field({
      type: TieBreak,
      nullable: true,
      description: 'Null if the input had no tie.',
      resolve: ({ reading }) => reading.tieBreak,
    }),
    left: t.field({
      type: MarketSide,
      description: 'The left side.',
      resolve: (market) => [market, 'left'] as [MarketRecord, SideName],
    }),
    right: t.field({
      type: MarketSide,
      description: 'The right side.',
      resolve: (market) => [market, 'right'] as [MarketRecord, SideName],
    }),
    acceptablePairs: t.int({
      description: 'How many pairs of people can be chosen. The fixed pairs are not among them.',
      resolve: async (market, _, context) => (await countsOf(market, context)).acceptablePairs,
    }),
    acceptable: t.field({
      type: AcceptableRule,
      description: 'Who can be paired.',
      resolve: ({ reading }) => reading.acceptable ?? 'mutual',
    }),
    mostPairs: t.int({
      description:
        'The most pairs in a stable matching at any quota, with the fixed ones. Every quota up to this can be filled.',
      extensions: COSTLY,
      resolve: ({ id }, _, context) => context.ask({ marketId: id }, 'mostPairs'),
    }),
    fixed: t.field({
      type: NamedPairConnection,
      description: 'The pairs that every matching holds. They are outside the claim of stability.',
      extensions: COSTLY,
      args: pageArgs,
      resolve: ({ id }, args, context) =>
        offsetPage(args, (range) => context.ask({ marketId: id }, 'ruledPairs', 'fixed', range)),
    }),
    forbidden: t.field({
      type: NamedPairConnection,
      description: 'The pairs that the institution forbids.',
      extensions: COSTLY,
      args: pageArgs,
      resolve: ({ id }, args, context) =>
        offsetPage(args, (range) => context.ask({ marketId: id }, 'ruledPairs', 'forbidden', range)),
    }),
    downloadUrl: t.string({
      description: 'The path of the market as native JSON, with its ties broken.',
      resolve: ({ id }, _, context) => marketUrl(context, id, 'market.json'),
    }),
  }),
});

const MarketConnection = connectionOf(Market, 'markets');

builder.queryFields((t) => ({
  market: t.field({
    type: Market,
    nullable: true,
    description: 'A market, or null if this workspace has none with that id.',
    extensions: COSTLY,
    args: { id: t.arg.id({ required: true, description: "The market's id." }) },
    resolve: (_, { id }, { workspace }) => workspace.market(id),
  }),
  markets: t.field({
    type: MarketConnection,
    description: "This workspace's markets, newest first.",
    extensions: COSTLY,
    args: {
      latestOnly: t.arg.boolean({ description: 'True for one entry a round: its latest revision.' }),
      ...pageArgs,
    },
    resolve: (_, args, { workspace }) =>
      cursorPage(args, (page) => workspace.markets(page, args.latestOnly ?? false)),
  }),
}));

builder.mutationFields((t) => ({
  createMarket: t.field({
    type: Market,
    description:
      'Validates and stores a market. A large one is better sent as a file, to `POST /api/markets`.',
    args: { input: t.arg({ type: MarketInput, required: true, description: 'The market.' }) },
    resolve: async (_, { input }, context) =>
      context.workspace.createMarket(await context.read('native', input)),
  }),
  readMarket: t.field({
    type: Market,
    description: 'Reads a market from files in any supported layout, and stores it.',
    args: {
      files: t.arg({ type: [FileInput], required: true, description: 'All the files of one market.' }),
      options: t.arg({
        type: ReadOptionsInput,
        description: 'For files that can be read in more than one way.',
      }),
    },
    resolve: async (_, { files, options }, context) =>
      context.workspace.createMarket(await context.read('inline', files, options)),
  }),
  openExample: t.field({
    type: Market,
    description: 'Stores the made-up example market, and starts to solve it at its own quota.',
    resolve: async (_, __, context) => {
      const market = await context.workspace.createMarket(await context.read('example'));
      await context.workspace.submit({
        marketId: market.id,
        question: { kind: 'solve', quota: market.quota ?? 1 },
      });
      return market;
    },
  }),
  deleteMarket: t.id({
    description:
      'Deletes a market with its whole round: every revision, run and decision. Stops its runs. Returns the id.',
    args: { id: t.arg.id({ required: true, description: "The market's id." }) },
    resolve: async (_, { id }, { workspace }) =>
      found((await workspace.deleteMarket(id)) ? id : null, 'market'),
  }),
}));
