import type { PaperTrace as Trace } from '../../questions/step.js';
import { sliceOf } from '../../questions/views/slice.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, offsetPage, pageArgs } from './connection.js';
import { Step } from './step.js';
import { Cell, NamedPair, Side } from './vocabulary.js';

type TracedStep = Trace['steps'][number];
type Round = TracedStep['rounds'][number];

const PaperMove = builder.objectRef<Round['moves'][number]>('PaperMove').implement({
  description: 'One step out of a cell that is maximal on one side for a matching.',
  fields: (t) => ({
    matching: t.exposeString('matching', { description: "The matching's label." }),
    cell: t.expose('cell', { type: Cell, description: 'The maximal cell.' }),
    side: t.expose('side', { type: Side, description: 'The side that gains an agent.' }),
    into: t.expose('into', { type: Cell, description: 'The cell reached.' }),
    size: t.exposeInt('size', { description: "That cell's size." }),
    collected: t.exposeStringList('collected', {
      description: 'The labels of the matchings collected there.',
    }),
    fresh: t.exposeStringList('fresh', { description: 'Those among them that were new.' }),
  }),
});

const PaperMoveConnection = connectionOf(PaperMove, "a round's moves");

const PaperRound = builder.objectRef<Round>('PaperRound').implement({
  description: 'One round, which starts from what the last one collected.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'Its name in the paper: `H_0`, `H_1` and so on.' }),
    found: t.exposeInt('found', { description: 'How many new matchings it collected.' }),
    moveCount: t.exposeInt('moveCount', { description: 'How many moves it made, recorded or not.' }),
    moves: t.field({
      type: PaperMoveConnection,
      description: 'The moves recorded.',
      args: pageArgs,
      resolve: ({ moves }, args) => offsetPage(args, (range) => sliceOf(moves, range)),
    }),
  }),
});

const PaperStep = builder.objectRef<TracedStep>('PaperStep').implement({
  description: 'The way from one quota to the next above it.',
  fields: (t) => ({
    from: t.exposeInt('from', { description: 'The lower quota.' }),
    to: t.exposeInt('to', { description: 'The quota one above.' }),
    seeds: t.exposeInt('seeds', { description: 'How many matchings the first round starts from.' }),
    kept: t.exposeInt('kept', { description: 'How many matchings stay stable.' }),
    lost: t.exposeInt('lost', { description: 'How many do not.' }),
    gained: t.exposeInt('gained', { description: 'How many the rounds collect.' }),
    rounds: t.field({
      type: [PaperRound],
      description: 'Its rounds, in order.',
      resolve: ({ rounds }, _, context) => context.list(rounds),
    }),
  }),
});

const PaperStepConnection = connectionOf(PaperStep, 'single steps');

const LabelledMatching = builder.objectRef<Trace['matchings'][number]>('LabelledMatching').implement({
  description: 'A matching that a trace mentions.',
  fields: (t) => ({
    label: t.exposeString('label', { description: 'Its label in the trace.' }),
    pairs: t.field({
      type: [NamedPair],
      description: 'Its pairs.',
      resolve: ({ pairs }, _, context) => context.list(pairs),
    }),
    cutoffs: t.expose('cutoffs', { type: Cell, description: 'The worst merit rank hired on each side.' }),
    maximalPairs: t.expose('maximalPairs', { type: [Cell], description: 'Its maximal pairs.' }),
  }),
});

const LabelledMatchingConnection = connectionOf(LabelledMatching, 'labelled matchings');

const PaperTrace = builder.objectRef<Trace>('PaperTrace').implement({
  description: "How the paper's method reached its result.",
  fields: (t) => ({
    notes: t.exposeStringList('notes', { description: 'What a reader should know to follow it.' }),
    isComplete: t.exposeBoolean('isComplete', {
      description: 'False if it grew too long, and moves were left out.',
    }),
    steps: t.field({
      type: PaperStepConnection,
      description: 'One for each quota passed, upward.',
      args: pageArgs,
      resolve: ({ steps }, args) => offsetPage(args, (range) => sliceOf(steps, range)),
    }),
    matchings: t.field({
      type: LabelledMatchingConnection,
      description: 'What the labels stand for.',
      args: pageArgs,
      resolve: ({ matchings }, args) => offsetPage(args, (range) => sliceOf(matchings, range)),
    }),
  }),
});

builder.objectField(Step, 'trace', (t) =>
  t.field({
    type: PaperTrace,
    nullable: true,
    description: 'The trace of the method `PAPER`. Null for `WALK`.',
    extensions: COSTLY,
    resolve: ({ scope }, _, context) => context.ask(scope, 'trace'),
  }),
);
