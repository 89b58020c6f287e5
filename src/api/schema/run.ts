import { notionAt } from '../../market/quota.js';
import { isFinished, isReleasedMarket, type RunRecord } from '../../store/records.js';
import type { Scope } from '../backend.js';
import { found } from '../refusal.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, cursorPage, pageArgs } from './connection.js';
import { Market } from './market.js';
import { asNode } from './node.js';
import { Notion, Warning } from './vocabulary.js';

export const RunStatus = builder.enumType('RunStatus', {
  description: 'How far a run has come.',
  values: {
    QUEUED: { description: 'Stored, and waiting for a worker.' },
    RUNNING: { description: 'Being solved or certified.' },
    DONE: { description: 'Solved, and certified unless the proof was skipped. See the verdict.' },
    FAILED: { description: 'Ended by an error.' },
    CANCELLED: { description: 'Stopped on request.' },
  } as const,
});

const RunKind = builder.enumType('RunKind', {
  description: 'What a run is asked.',
  values: {
    SOLVE: { value: 'solve', description: 'The stable set at a quota: see `Run.stableSet`.' },
    STEP: { value: 'step', description: 'What a change of quota does: see `Run.step`.' },
    LADDER: { value: 'ladder', description: 'A summary at each quota of a range: see `Run.ladder`.' },
    PAIRWISE: { value: 'pairwise', description: 'The pairwise-stable matchings: see `Run.pairwise`.' },
    DECISION: { value: 'decision', description: 'The proof of an adopted matching: see `Decision.run`.' },
    CLAIMED: {
      value: 'certify',
      description: "Whether somebody else's list is the stable set: see `Run.certificate`.",
    },
  } as const,
});

export const scopeOf = ({ marketId, id }: RunRecord): Scope => ({ marketId, runId: id });

export const Run = builder.objectRef<RunRecord>('Run').implement({
  interfaces: asNode('Run', (id, { workspace }) => workspace.run(id)),
  description:
    'One question about a market, answered by a worker. Its result can be read while its proof runs.',
  fields: (t) => ({
    id: t.exposeID('id', {
      description: 'Asking again gives the same run, unless it failed or was cancelled.',
    }),
    kind: t.field({
      type: RunKind,
      description: 'What it is asked.',
      resolve: ({ question }) => question.kind,
    }),
    market: t.field({
      type: Market,
      description: 'The market that it is about.',
      extensions: COSTLY,
      resolve: ({ marketId }, _, context) => context.market(marketId),
    }),
    status: t.expose('status', { type: RunStatus, description: 'How far it has come.' }),
    hasEnded: t.boolean({
      description: 'Whether it is `DONE`, `FAILED` or `CANCELLED`.',
      resolve: ({ status }) => isFinished(status),
    }),
    progress: t.exposeFloat('progress', {
      description: 'From 0 to 1, over solving and certifying together.',
    }),
    error: t.string({
      nullable: true,
      description: 'Why it failed.',
      resolve: ({ failure }) => failure?.message,
    }),
    errorCode: t.string({
      nullable: true,
      description: 'The same for programs: `BAD_USER_INPUT`, `TIME_LIMIT`, `MEMORY_LIMIT` or `CRASHED`.',
      resolve: ({ failure }) => failure?.code,
    }),
    quota: t.int({
      nullable: true,
      description: 'Its quota. Null for a step, a ladder and the ordinary notion.',
      resolve: ({ question }) => ('quota' in question ? question.quota : null),
    }),
    notion: t.field({
      type: Notion,
      description: 'The notion of stability that it is about.',
      resolve: ({ question }) =>
        question.kind === 'pairwise'
          ? 'pairwise'
          : notionAt('quota' in question ? question.quota : question.to),
    }),
    corrections: t.field({
      type: [Warning],
      description:
        'Why its answer is out of date, if qstable 0.1 worked it out or stored its market. Otherwise empty.',
      extensions: COSTLY,
      resolve: async (run, _, context) => {
        const { marketId, question, hasResult } = run;
        if (!isReleasedMarket(await context.market(marketId))) return [];
        if (hasResult && question.kind !== 'certify') return context.ask(scopeOf(run), 'corrections');
        return context.ask({ marketId }, 'corrections', question.kind === 'certify' && !question.isCorrected);
      },
    }),
    from: t.int({
      nullable: true,
      description: 'The first quota of a step or a ladder.',
      resolve: ({ question }) => ('from' in question ? question.from : null),
    }),
    to: t.int({
      nullable: true,
      description: 'The last quota of a step or a ladder.',
      resolve: ({ question }) => ('to' in question ? question.to : null),
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was asked for.' }),
    startedAt: t.expose('startedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When a worker took it up.',
    }),
    finishedAt: t.expose('finishedAt', { type: 'DateTime', nullable: true, description: 'When it ended.' }),
  }),
});

const RunConnection = connectionOf(Run, 'runs');

const listArgs = builder.args((t) => ({
  kind: t.field({ type: RunKind, description: 'Only runs of this kind.' }),
  quota: t.int({ description: 'Only runs at this quota.' }),
  ordinary: t.boolean({ description: 'True for only runs under the ordinary notion, which have no quota.' }),
  status: t.field({ type: RunStatus, description: 'Only runs with this status.' }),
  ...pageArgs,
}));

const idArgs = builder.args((t) => ({ id: t.id({ required: true, description: "The run's id." }) }));

builder.objectField(Market, 'runs', (t) =>
  t.field({
    type: RunConnection,
    description: 'Its runs, newest first.',
    extensions: COSTLY,
    args: listArgs,
    resolve: ({ id }, args, { workspace }) =>
      cursorPage(args, (page) => workspace.runs({ ...args, marketId: id }, page)),
  }),
);

builder.queryFields((t) => ({
  run: t.field({
    type: Run,
    nullable: true,
    description: 'A run, or null if this workspace has none with that id.',
    extensions: COSTLY,
    args: idArgs,
    resolve: (_, { id }, { workspace }) => workspace.run(id),
  }),
  runs: t.field({
    type: RunConnection,
    description: "This workspace's runs, newest first.",
    extensions: COSTLY,
    args: listArgs,
    resolve: (_, args, { workspace }) => cursorPage(args, (page) => workspace.runs(args, page)),
  }),
}));

builder.mutationField('cancelRun', (t) =>
  t.field({
    type: Run,
    description: 'Stops a run, queued or running. One that has ended is left as it is.',
    args: idArgs,
    resolve: async (_, { id }, { workspace }) => found(await workspace.cancelRun(id), 'run'),
  }),
);

builder.subscriptionField('run', (t) =>
  t.field({
    type: Run,
    description: 'A run as it is now, and after each change. The subscription completes when the run ends.',
    args: idArgs,
    subscribe: async (_, { id }, context) => {
      found(await context.workspace.run(id), 'run');
      return context.watch((signal) => context.workspace.watchRun(id, signal));
    },
    resolve: (run: RunRecord) => run,
  }),
);
