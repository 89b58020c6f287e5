import type {
  Ladder as LadderShape,
  LadderPerson as LadderPersonShape,
  Rung as RungShape,
} from '../../questions/ladder.js';
import type { Scope } from '../backend.js';
import { sliceOf } from '../../questions/views/slice.js';
import type { Ranked } from '../../questions/views/people.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, offsetPage, pageArgs } from './connection.js';
import { IS_EXACT } from './group.js';
import { peopleArgs } from './inputs.js';
import { personType } from './person.js';
import { Run, scopeOf } from './run.js';

const Rung = builder.objectRef<RungShape>('Rung').implement({
  description: 'The stable set at one quota, in numbers.',
  fields: (t) => ({
    quota: t.exposeInt('quota', { description: 'The quota.' }),
    groups: t.exposeInt('groups', { description: 'How many groups it has.' }),
    count: t.expose('count', { type: 'BigCount', description: 'How many matchings it has.' }),
    countIsExact: t.exposeBoolean('countIsExact', { description: IS_EXACT }),
    size: t.exposeInt('size', { description: 'How many pairs the recommended matching fills.' }),
    meritSum: t.exposeFloat('meritSum', { description: "The recommended matching's `meritSum`." }),
    rankSum: t.exposeFloat('rankSum', { description: "The recommended matching's `rankSum`." }),
  }),
});

const RungConnection = connectionOf(Rung, 'rungs');

const QuotaRange = builder.objectRef<[number, number]>('QuotaRange').implement({
  description: 'Consecutive quotas, both ends included.',
  fields: (t) => ({
    from: t.int({ description: 'The lowest.', resolve: ([from]) => from }),
    to: t.int({ description: 'The highest.', resolve: ([, to]) => to }),
  }),
});

const LadderPerson = personType<LadderPersonShape & Ranked>(
  'LadderPerson',
  "One person's outlook along a ladder.",
);

builder.objectFields(LadderPerson, (t) => ({
  sometimes: t.expose('sometimes', {
    type: [QuotaRange],
    description: 'Where it is hired in some matchings, but not in all.',
  }),
  always: t.expose('always', { type: [QuotaRange], description: 'Where it is hired in every matching.' }),
}));

const LadderPersonConnection = connectionOf(LadderPerson, 'people along a ladder');

const Ladder = builder.objectRef<Omit<LadderShape, 'people'> & { scope: Scope }>('Ladder').implement({
  description: 'The stable set at every quota of a range.',
  fields: (t) => ({
    from: t.exposeInt('from', { description: 'The lowest quota.' }),
    to: t.exposeInt('to', { description: 'The highest quota.' }),
    saturatesAt: t.exposeInt('saturatesAt', {
      description: 'From this quota on, more money changes nothing. It may lie outside the range.',
    }),
    rungs: t.field({
      type: RungConnection,
      description: 'One for each quota, ascending.',
      args: pageArgs,
      resolve: ({ rungs }, args) => offsetPage(args, (range) => sliceOf(rungs, range)),
    }),
    people: t.field({
      type: LadderPersonConnection,
      description: 'The quotas at which each person is hired, in merit order.',
      extensions: COSTLY,
      args: { ...peopleArgs, ...pageArgs },
      resolve: ({ scope }, args, context) =>
        offsetPage(args, (range) => context.ask(scope, 'ladderPeople', args, range)),
    }),
  }),
});

builder.objectField(Run, 'ladder', (t) =>
  t.field({
    type: Ladder,
    nullable: true,
    description: "A ladder's result, once it is there.",
    extensions: COSTLY,
    resolve: async (run, _, context) => {
      if (!run.hasResult || run.question.kind !== 'ladder') return null;
      return { ...(await context.ask(scopeOf(run), 'ladder')), scope: scopeOf(run) };
    },
  }),
);
