import type { GivenMatching } from '../../market/lookup.js';
import type {
  ChoiceCounts as Counts,
  Fullness as FullnessShape,
  SummaryResult,
} from '../../questions/summary.js';
import type { Scope } from '../backend.js';
import type { Context } from '../context.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, offsetPage, pageArgs } from './connection.js';
import { Side } from './vocabulary.js';

const ChoiceCounts = builder.objectRef<Counts>('ChoiceCounts').implement({
  description: 'What one side got. Somebody with several partners counts once for each, except in `nobody`.',
  fields: (t) => ({
    byPlace: t.intList({
      description:
        'How many got their first choice, their second, and so on to the lowest that anybody got. Places are as written.',
      resolve: ({ byPlace }, _, context) => context.list(byPlace),
    }),
    unlisted: t.exposeInt('unlisted', { description: 'How many got somebody whom they did not list.' }),
    fixed: t.exposeInt('fixed', {
      description: 'How many of the pairs in `byPlace` and `unlisted` are fixed.',
    }),
    nobody: t.exposeInt('nobody', { description: 'How many people have no partner.' }),
    absent: t.exposeInt('absent', {
      description: 'Of those, how many are not eligible or have a capacity of 0.',
    }),
  }),
});

const Fullness = builder.objectRef<FullnessShape>('Fullness').implement({
  description: "How many of one person's seats are taken.",
  fields: (t) => ({
    personId: t.exposeString('id', { description: "The person's id." }),
    filled: t.exposeInt('filled', { description: 'How many partners they have, with the fixed ones.' }),
    capacity: t.exposeInt('capacity', { description: 'How many they could have.' }),
  }),
});

const FullnessConnection = connectionOf(Fullness, 'people with seats');

type SummaryNode = Omit<SummaryResult, 'fullness'> & { readonly scope: Scope; readonly given: GivenMatching };

export const MatchingSummary = builder.objectRef<SummaryNode>('MatchingSummary').implement({
  description: 'How well each side did in a matching, and how full each place is.',
  fields: (t) => ({
    size: t.exposeInt('size', { description: 'How many pairs it has.' }),
    left: t.expose('left', { type: ChoiceCounts, description: 'What the left side got.' }),
    right: t.expose('right', { type: ChoiceCounts, description: 'What the right side got.' }),
    seatedSide: t.expose('seatedSide', {
      type: Side,
      nullable: true,
      description: 'The side on which somebody has several seats. Null if there is none.',
    }),
    fullness: t.field({
      type: FullnessConnection,
      description: 'The people of `seatedSide` in merit order, less the ineligible who have no partner.',
      extensions: COSTLY,
      args: pageArgs,
      resolve: ({ scope, given }, args, context) =>
        offsetPage(args, (range) => context.ask(scope, 'fullness', given, range)),
    }),
  }),
});

export async function summaryOf(scope: Scope, given: GivenMatching, context: Context): Promise<SummaryNode> {
  return { ...(await context.ask(scope, 'summary', given)), scope, given };
}
