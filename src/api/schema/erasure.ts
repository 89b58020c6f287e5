import type { Erasure as Who } from '../../market/erase.js';
import { eraseFromCertificate } from '../../questions/stored/erased.js';
import type { Erased } from '../../store/erasure.js';
import type { MarketRecord } from '../../store/records.js';
import { found } from '../refusal.js';
import { builder, COSTLY } from './builder.js';
import { personArgs } from './inputs.js';
import { Market } from './market.js';

const BEYOND_REACH = [
  'Files that were downloaded or sent keep the name: bundles, workbooks, letters and tables, and the files that were uploaded.',
  "Backups keep it until they are deleted, and restoring one brings it back. So do the database's own logs and free space, until it reuses them.",
  'Other rounds keep it, even another upload of the same files. Erase the person in each, or delete it.',
];

interface ErasureNode extends Erased {
  readonly erasure: Who & { readonly traces: readonly string[] };
  readonly market: MarketRecord;
}

const Erasure = builder.objectRef<ErasureNode>('Erasure').implement({
  description: 'What erasing a person did, and what it could not do. It is not stored.',
  fields: (t) => ({
    pseudonym: t.string({
      description: 'Their id from now on, in every revision.',
      resolve: ({ erasure }) => erasure.pseudonym,
    }),
    market: t.field({
      type: Market,
      description: 'The market that was given, as it is now.',
      extensions: COSTLY,
      resolve: ({ market }, _, context) => context.market(market.id),
    }),
    revisions: t.exposeInt('revisions', {
      description: 'How many revisions were rewritten: all of the round.',
    }),
    runs: t.exposeInt('runs', { description: 'How many runs those have. They keep their answers.' }),
    cannotReach: t.stringList({
      description: 'What erasing cannot reach, in sentences. Show them to whoever asked.',
      resolve: ({ erasure }) => [...BEYOND_REACH, ...erasure.traces],
    }),
    otherMarkets: t.field({
      type: [Market],
      description:
        "This workspace's other rounds that hold exactly the same id, as their latest revisions. The newest 100.",
      extensions: COSTLY,
      resolve: async ({ market, erasure }, _, context) =>
        context.list(await context.workspace.rounds.othersNaming(market.roundId, erasure.id)),
    }),
  }),
});

builder.mutationField('erasePerson', (t) =>
  t.field({
    type: Erasure,
    description:
      "Replaces a person's name with a pseudonym and removes their details, in every revision and run of a round. Answers and proofs still hold. It cannot be undone.",
    args: {
      marketId: t.arg.id({ required: true, description: "The id of any of the round's revisions." }),
      ...personArgs,
    },
    resolve: async (_, { marketId, side, id }, context) => {
      const { workspace, backend } = context;
      const market = await context.market(marketId);
      const latest = found(await workspace.rounds.latest(market.roundId), 'market');
      context.forgetMarkets();
      const erasure = await context.ask({ marketId: latest.id }, 'erasure', side, id);
      const limit = { seconds: backend.config.maxRunSeconds };
      const erased = await workspace.rounds.erase(latest, {
        erasure,
        market: (stored) => backend.readers.run('erasedMarket', [stored, erasure], limit),
        result: (stored) => backend.readers.run('erasedResult', [stored, erasure], limit),
        certificate: (stored, count) => eraseFromCertificate(stored, erasure, count),
      });
      context.forgetMarkets();
      return { ...found(erased, 'market'), erasure, market };
    },
  }),
);
