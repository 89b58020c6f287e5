import type { NotionComparison as ComparisonShape } from '../../certificate/certify.js';
import type { Scope } from '../backend.js';
import type { PairwiseTotals } from '../../questions/views/reports.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, offsetPage, pageArgs } from './connection.js';
import { Run, scopeOf } from './run.js';
import { NamedPair, PairList } from './vocabulary.js';

const PairListConnection = connectionOf(PairList, 'matchings, as their pairs');

const NotionComparison = builder.objectRef<ComparisonShape>('NotionComparison').implement({
  description: 'Whether the two notions of stability give different sets at a quota.',
  fields: (t) => ({
    differ: t.exposeBoolean('differ', {
      nullable: true,
      description: "Null if that is past Z3's reach or budget.",
    }),
    witness: t.expose('witness', {
      type: PairList,
      nullable: true,
      description: 'A matching that is pairwise-stable and not cutoff-stable.',
    }),
    blockingPair: t.field({
      type: NamedPair,
      nullable: true,
      description: 'A pair that blocks the witness under cutoff stability.',
      resolve: ({ witness }) => witness?.blockingPair,
    }),
    message: t.exposeString('message', { description: 'The answer, in words.' }),
  }),
});

const PairwiseSet = builder
  .objectRef<PairwiseTotals & { quota: number; runId: string; scope: Scope }>('PairwiseSet')
  .implement({
    description: 'The pairwise-stable matchings at a quota, up to a limit.',
    fields: (t) => ({
      quota: t.exposeInt('quota', { description: 'The most pairs that can be hired.' }),
      count: t.expose('count', { type: 'BigCount', description: 'How many were found.' }),
      countIsExact: t.exposeBoolean('countIsExact', {
        description: 'False if the search stopped early: `count` is then a lower bound.',
      }),
      message: t.exposeString('message', {
        nullable: true,
        description: 'Why the search stopped early, if it did.',
      }),
      matchings: t.field({
        type: PairListConnection,
        description: 'Those found: the most pairs first, then the lowest `meritSum`.',
        extensions: COSTLY,
        args: pageArgs,
        resolve: ({ scope, quota }, args, context) =>
          offsetPage(args, (range) => context.ask(scope, 'pairwiseMatchings', quota, range)),
      }),
      comparison: t.field({
        type: NotionComparison,
        nullable: true,
        description: 'Whether this set is wider than the stable set. It comes with the certificate.',
        extensions: COSTLY,
        resolve: async ({ runId }, _, { workspace }) => (await workspace.certificate(runId))?.comparison,
      }),
    }),
  });

builder.objectField(Run, 'pairwise', (t) =>
  t.field({
    type: PairwiseSet,
    nullable: true,
    description: "A pairwise run's result, once it is there.",
    extensions: COSTLY,
    resolve: async (run, _, context) => {
      if (!run.hasResult || run.question.kind !== 'pairwise') return null;
      const scope = scopeOf(run);
      return { ...(await context.ask(scope, 'pairwise')), quota: run.question.quota, runId: run.id, scope };
    },
  }),
);
