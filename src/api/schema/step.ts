import type { Question } from '../../store/records.js';
import type { Scope } from '../backend.js';
import type { Context } from '../context.js';
import { runUrl } from '../http/links.js';
import type { OutlookChange as OutlookChangeShape } from '../../questions/views/people.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, offsetPage, pageArgs } from './connection.js';
import { type GroupSetNode, groupSetType } from './group.js';
import { peopleArgs } from './inputs.js';
import { personType } from './person.js';
import { Run, scopeOf } from './run.js';
import { formatArgs, Outlook } from './vocabulary.js';

export const StepMethod = builder.enumType('StepMethod', {
  description: 'How a step is worked out. Both give the same result.',
  values: {
    WALK: { value: 'walk', description: 'By a walk along the grid at each quota. For markets of any size.' },
    PAPER: {
      value: 'paper',
      description: "By the paper's rounds, corrected, with a trace. For small markets.",
    },
  } as const,
});

const StepPart = groupSetType(
  'StepPart',
  'The matchings that a step keeps, loses or gains. Groups go whole.',
);

const OutlookChangeKind = builder.enumType('OutlookChangeKind', {
  description: "How a step changes a person's outlook.",
  values: {
    ENTERS_ALWAYS: { value: 'entersAlways', description: 'They are now always hired.' },
    LEAVES_ALWAYS: { value: 'leavesAlways', description: 'They are no longer always hired.' },
    ENTERS_NEVER: { value: 'entersNever', description: 'They are now never hired.' },
    LEAVES_NEVER: { value: 'leavesNever', description: 'They now have a chance.' },
  } as const,
});

const OutlookChange = personType<OutlookChangeShape>(
  'OutlookChange',
  'A person whose outlook a step changes.',
);

builder.objectFields(OutlookChange, (t) => ({
  from: t.expose('from', { type: Outlook, description: 'Its outlook at the old quota.' }),
  to: t.expose('to', { type: Outlook, description: 'Its outlook at the new quota.' }),
}));

const OutlookChangeConnection = connectionOf(OutlookChange, 'changes of outlook');

type StepNode = Extract<Question, { kind: 'step' }> & { readonly runId: string; readonly scope: Scope };

async function partOf(
  { scope, from, to }: StepNode,
  name: 'kept' | 'lost' | 'gained',
  context: Context,
): Promise<GroupSetNode> {
  return {
    ...(await context.ask(scope, 'totals', name)),
    name,
    origin: { scope, quota: name === 'lost' ? from : to },
  };
}

export const Step = builder.objectRef<StepNode>('Step').implement({
  description: 'What a change of quota does to the stable set.',
  fields: (t) => ({
    from: t.exposeInt('from', { description: 'The old quota.' }),
    to: t.exposeInt('to', { description: 'The new quota.' }),
    method: t.expose('method', { type: StepMethod, description: 'How it was worked out.' }),
    kept: t.field({
      type: StepPart,
      description: 'The matchings that are stable at both quotas.',
      extensions: COSTLY,
      resolve: (step, _, context) => partOf(step, 'kept', context),
    }),
    lost: t.field({
      type: StepPart,
      description: 'Those stable at the old quota alone. `Matching.lossReason` says why.',
      extensions: COSTLY,
      resolve: (step, _, context) => partOf(step, 'lost', context),
    }),
    gained: t.field({
      type: StepPart,
      description: 'Those stable at the new quota alone.',
      extensions: COSTLY,
      resolve: (step, _, context) => partOf(step, 'gained', context),
    }),
    outlookChanges: t.field({
      type: OutlookChangeConnection,
      description: 'Who enters or leaves "always hired" and "never hired", in merit order.',
      extensions: COSTLY,
      args: {
        change: t.arg({ type: OutlookChangeKind, description: 'Only changes of this kind.' }),
        ...peopleArgs,
        ...pageArgs,
      },
      resolve: ({ scope }, args, context) =>
        offsetPage(args, (range) => context.ask(scope, 'outlookChanges', args, range)),
    }),
    downloadUrl: t.string({
      description: 'The path of a file of all three parts. Add `?limit=N` for the first N matchings of each.',
      args: formatArgs,
      resolve: ({ runId }, { format }, context) => runUrl(context, runId, `step.${format}`),
    }),
  }),
});

builder.objectField(Run, 'step', (t) =>
  t.field({
    type: Step,
    nullable: true,
    description: "A step's result, once it is there.",
    resolve: (run) =>
      run.hasResult && run.question.kind === 'step'
        ? { ...run.question, runId: run.id, scope: scopeOf(run) }
        : null,
  }),
);
