import { InputError } from '../../market/problems.js';
import type { BatchItem as BatchItemShape, BatchRecord } from '../../store/records.js';
import { batchRequests } from '../batch-requests.js';
import { found } from '../refusal.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, cursorPage, pageArgs } from './connection.js';
import { MarketInput, proofArgs, proofOf } from './inputs.js';
import { asNode } from './node.js';
import { Run, RunStatus } from './run.js';
import { Notion, Problem } from './vocabulary.js';

const BatchItemInput = builder.inputType('BatchItemInput', {
  description: 'One market of a batch. Each of its quotas becomes an item.',
  fields: (t) => ({
    label: t.string({ description: 'Any text that tells you which it is, such as the name of its file.' }),
    marketId: t.id({ description: 'A stored market. Give this or `market`.' }),
    market: t.field({ type: MarketInput, description: 'A new market.' }),
    quotas: t.intList({ description: "The quotas to solve it at: the market's own unless given." }),
    notion: t.field({
      type: Notion,
      description: '`CUTOFF` unless given, or `ORDINARY` for one item with no quota.',
    }),
  }),
});

const BatchItem = builder.objectRef<BatchItemShape>('BatchItem').implement({
  description: 'One market at one quota, in a batch.',
  fields: (t) => ({
    index: t.exposeInt('index', { description: 'Its place in the batch, from 0.' }),
    label: t.exposeString('label', { nullable: true, description: 'The label that it was given.' }),
    quota: t.int({
      nullable: true,
      description: 'Its quota. Null if it has none, or no run.',
      resolve: ({ run }) => (run && 'quota' in run.question ? run.question.quota : null),
    }),
    status: t.expose('status', {
      type: RunStatus,
      description: "Its run's status, and `FAILED` if it was refused.",
    }),
    problems: t.expose('problems', {
      type: [Problem],
      description: 'Why it was refused. Empty if it was not.',
    }),
    error: t.string({
      nullable: true,
      description: 'Why it was refused or why its run failed, as one text.',
      resolve: ({ run, problems }) =>
        problems.length > 0 ? new InputError(problems).message : run?.failure?.message,
    }),
    run: t.expose('run', {
      type: Run,
      nullable: true,
      description: 'Null if it was refused, or its market deleted.',
    }),
  }),
});

const BatchItemConnection = connectionOf(BatchItem, "a batch's items");

const Batch = builder.objectRef<BatchRecord & { ended?: BatchItemShape[] }>('Batch').implement({
  interfaces: asNode('Batch', (id, { workspace }) => workspace.batch(id)),
  description: 'Many solves, shared out among all workers. Runs that are asked for singly go ahead of them.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The batch's id." }),
    name: t.exposeString('name', { nullable: true, description: 'The name that it was given.' }),
    status: t.expose('status', {
      type: RunStatus,
      description: '`DONE` once every item has ended, failed ones too.',
    }),
    progress: t.exposeFloat('progress', { description: 'From 0 to 1, over all its items.' }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was submitted.' }),
    total: t.exposeInt('total', { description: 'How many items it has.' }),
    done: t.int({ description: 'How many are `DONE`.', resolve: ({ counts }) => counts.DONE }),
    failed: t.int({ description: 'How many are `FAILED`.', resolve: ({ counts }) => counts.FAILED }),
    cancelled: t.int({ description: 'How many are `CANCELLED`.', resolve: ({ counts }) => counts.CANCELLED }),
    items: t.field({
      type: BatchItemConnection,
      description: 'Its items, in the order given.',
      extensions: COSTLY,
      args: pageArgs,
      resolve: ({ id }, args, { workspace }) => cursorPage(args, (page) => workspace.batchItems(id, page)),
    }),
    justEnded: t.field({
      type: [BatchItem],
      description:
        'In a subscription, the items that ended since its last event, so that each comes once. Elsewhere, none.',
      resolve: ({ ended = [] }, _, context) => context.list(ended),
    }),
  }),
});

const BatchConnection = connectionOf(Batch, 'batches');

const idArgs = builder.args((t) => ({ id: t.id({ required: true, description: "The batch's id." }) }));

builder.queryFields((t) => ({
  batch: t.field({
    type: Batch,
    nullable: true,
    description: 'A batch, or null if this workspace has none with that id.',
    extensions: COSTLY,
    args: idArgs,
    resolve: (_, { id }, { workspace }) => workspace.batch(id),
  }),
  batches: t.field({
    type: BatchConnection,
    description: "This workspace's batches, newest first.",
    extensions: COSTLY,
    args: pageArgs,
    resolve: (_, args, { workspace }) => cursorPage(args, (page) => workspace.batches(page)),
  }),
}));

builder.mutationFields((t) => ({
  submitBatch: t.field({
    type: Batch,
    description:
      'Solves many markets, or one at many quotas. A bad item fails alone, and equal items are solved once.',
    args: {
      items: t.arg({ type: [BatchItemInput], required: true, description: 'The markets and their quotas.' }),
      name: t.arg.string({ description: 'A name to show.' }),
      ...proofArgs,
    },
    resolve: async (_, { items, name, proof }, context) =>
      context.workspace.submitBatch(name ?? null, await batchRequests(items, proofOf(proof), context)),
  }),
  deleteBatch: t.id({
    description:
      'Cancels a batch, and forgets its name, labels and problems. Its markets and runs stay. Returns the id.',
    args: idArgs,
    resolve: async (_, { id }, { workspace }) =>
      found((await workspace.deleteBatch(id)) ? id : null, 'batch'),
  }),
  cancelBatch: t.field({
    type: Batch,
    description: "Stops a batch's runs, but for those that were also asked for singly or by another batch.",
    args: idArgs,
    resolve: async (_, { id }, { workspace }) => found(await workspace.cancelBatch(id), 'batch'),
  }),
}));

builder.subscriptionField('batch', (t) =>
  t.field({
    type: Batch,
    description:
      'A batch as it is now, and after each change. The subscription completes when the batch ends.',
    args: idArgs,
    subscribe: async (_, { id }, context) => {
      found(await context.workspace.batch(id), 'batch');
      return context.watch((signal) => context.workspace.watchBatch(id, signal));
    },
    resolve: ({ batch, ended }: { batch: BatchRecord; ended: BatchItemShape[] }) => ({ ...batch, ended }),
  }),
);
