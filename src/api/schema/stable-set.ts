import type { Objective as ObjectiveName } from '../../market/objectives.js';
import { notionAt } from '../../market/quota.js';
import type { Remedy as RemedyShape, Unfilled as UnfilledShape } from '../../questions/unfilled.js';
import type { RunRecord } from '../../store/records.js';
import type { Context } from '../context.js';
import { runUrl } from '../http/links.js';
import { builder, COSTLY } from './builder.js';
import { Group, type GroupSetNode, groupSetType } from './group.js';
import { checkWithin, cornersOf, WindowInput } from './inputs.js';
import { keyArgs, Matching, type MatchingNode, nodeOf } from './matching.js';
import { asNode } from './node.js';
import { Run, scopeOf } from './run.js';
import { AcceptableRule, formatArgs, Notion, Warning } from './vocabulary.js';

const MAX_SAMPLE = 2000;

export const Objective = builder.enumType('Objective', {
  description: 'How to choose among the matchings with the most pairs. Ties fall as for `RECOMMENDED`.',
  values: {
    RECOMMENDED: { value: 'recommended', description: 'The lowest `meritSum`, then the lowest `rankSum`.' },
    RANK_SUM: { value: 'rank-sum', description: 'The lowest `rankSum`.' },
    BEST_FOR_LEFT: { value: 'best-for-left', description: "The lowest sum of the left side's ranks." },
    BEST_FOR_RIGHT: { value: 'best-for-right', description: "The lowest sum of the right side's ranks." },
    WORST_RANK: { value: 'worst-rank', description: 'The lowest `worstRank`.' },
  } as const,
});

const Remedy = builder.objectRef<RemedyShape>('Remedy').implement({
  description: 'A looser rule of who can be paired, which fills more places.',
  fields: (t) => ({
    acceptable: t.expose('acceptable', { type: AcceptableRule, description: 'The rule.' }),
    size: t.exposeInt('size', { description: 'The pairs in the matching that is recommended under it.' }),
  }),
});

const Unfilled = builder.objectRef<UnfilledShape>('Unfilled').implement({
  description: 'The places that the recommended matching leaves empty.',
  fields: (t) => ({
    places: t.exposeInt('places', { description: 'How many there are.' }),
    reason: t.exposeString('reason', { description: 'Why, in a few sentences.' }),
    remedies: t.expose('remedies', { type: [Remedy], description: 'Strictest first.' }),
    untried: t.expose('untried', {
      type: [AcceptableRule],
      description: 'The looser rules that make too many pairs to be tried in passing.',
    }),
  }),
});

interface StableSetNode extends GroupSetNode {
  readonly id: string;
  readonly runId: string;
  readonly quota: number | null;
  readonly size: number;
}

/** A stable set's id is its run's, with this after it. */
const ID_ENDING = '.stable-set';

function stableSetOf(run: RunRecord): StableSetNode | null {
  const { id, question, headline } = run;
  if (question.kind !== 'solve' || !headline) return null;
  const { quota } = question;
  const origin = { scope: scopeOf(run), quota, isSolve: true };
  return { ...headline, name: 'stable', id: id + ID_ENDING, runId: id, quota, origin };
}

export const StableSet = groupSetType<StableSetNode>(
  'StableSet',
  'All cutoff-stable matchings at a quota, or all ordinary stable ones with none. It is never empty.',
  asNode('StableSet', async (id, { workspace }) => {
    const run = id.endsWith(ID_ENDING) ? await workspace.run(id.slice(0, -ID_ENDING.length)) : null;
    return run && stableSetOf(run);
  }),
);

async function best(
  { origin }: StableSetNode,
  objective: ObjectiveName,
  context: Context,
): Promise<MatchingNode> {
  return {
    ...nodeOf(await context.ask(origin.scope, 'best', objective), origin, context),
    reason: { objective },
  };
}

builder.objectFields(StableSet, (t) => ({
  quota: t.int({
    description: 'The most pairs that can be hired. Under `ORDINARY`, the number of pairs in each matching.',
    resolve: ({ quota, size }) => quota ?? size,
  }),
  notion: t.field({
    type: Notion,
    description: '`CUTOFF`, or `ORDINARY` with no quota.',
    resolve: ({ quota }) => notionAt(quota),
  }),
  unfilled: t.field({
    type: Unfilled,
    nullable: true,
    description: "Null if the recommended matching fills the quota or, with none, the smaller side's seats.",
    extensions: COSTLY,
    resolve: ({ origin }, _, context) => context.ask(origin.scope, 'unfilled'),
  }),
  notes: t.field({
    type: [Warning],
    description: 'What it does and does not claim: `FIXED_PAIRS`, `THIS_TIE_BREAK` and `ROOM_FOR_EVERYBODY`.',
    extensions: COSTLY,
    resolve: ({ origin }, _, context) => context.ask(origin.scope, 'notes'),
  }),
  warnings: t.field({
    type: [Warning],
    description: "The market's warnings, and those about this quota.",
    extensions: COSTLY,
    resolve: ({ origin, quota }, _, context) => context.ask(origin.scope, 'warnings', quota),
  }),
  recommended: t.field({
    type: Matching,
    description:
      'The matching with the most pairs, then the lowest `meritSum`, `rankSum`, left cutoff and right cutoff, then the best for the left side.',
    extensions: COSTLY,
    resolve: (set, _, context) => best(set, 'recommended', context),
  }),
  best: t.field({
    type: Matching,
    description:
      "The best matching for an objective, found without listing them. Its own `certificate` proves that, and the run's does not.",
    extensions: COSTLY,
    args: { objective: t.arg({ type: Objective, required: true, description: 'What to choose by.' }) },
    resolve: (set, { objective }, context) => best(set, objective, context),
  }),
  matching: t.field({
    type: Matching,
    description: 'The matching with a key. One that is not in this set is an error.',
    extensions: COSTLY,
    args: keyArgs,
    resolve: async ({ origin }, { key }, context) =>
      nodeOf(await context.ask(origin.scope, 'stableMatching', key), origin, context),
  }),
  groupSample: t.field({
    type: [Group],
    description: 'Its groups, thinned evenly, to draw on the grid.',
    extensions: COSTLY,
    args: {
      max: t.arg.int({
        required: true,
        defaultValue: 500,
        description: `The most to return, up to ${MAX_SAMPLE}.`,
      }),
      window: t.arg({ type: WindowInput, description: 'Only groups whose cutoffs lie here.' }),
    },
    resolve: async ({ origin }, { max, window }, context) => {
      const groups = await context.ask(
        origin.scope,
        'groupSample',
        cornersOf(window),
        checkWithin(max, 1, MAX_SAMPLE, 'max'),
      );
      return context.list(groups.map((group) => ({ ...group, origin })));
    },
  }),
  matchingsUrl: t.string({
    description: 'The path of a file of all its matchings. Add `?limit=N` for the first N.',
    args: formatArgs,
    resolve: ({ runId }, { format }, context) => runUrl(context, runId, `matchings.${format}`),
  }),
  groupsUrl: t.string({
    description: 'The path of a file of its groups.',
    args: formatArgs,
    resolve: ({ runId }, { format }, context) => runUrl(context, runId, `groups.${format}`),
  }),
}));

builder.objectField(Run, 'stableSet', (t) =>
  t.field({
    type: StableSet,
    nullable: true,
    description: "A solve's result, once it is there.",
    resolve: stableSetOf,
  }),
);
