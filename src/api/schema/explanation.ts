import { checkQuota } from '../../market/quota.js';
import type { ExplainQuestion, ExplainResult } from '../../questions/explain.js';
import type { Scope } from '../backend.js';
import type { Context } from '../context.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, offsetPage, pageArgs } from './connection.js';
import { personArgs } from './inputs.js';
import { marketScope, Matching, ownQuota } from './matching.js';
import { addPersonId } from './node.js';
import { personType } from './person.js';

const ChoiceKind = builder.enumType('ChoiceKind', {
  description: 'Why a person is not paired with somebody whom they ranked higher.',
  values: {
    INELIGIBLE: { value: 'ineligible', description: 'The other is not eligible.' },
    NOT_LISTED_BACK: { value: 'not-listed-back', description: 'The other did not list this person.' },
    HOLDS_PREFERRED: {
      value: 'holds-preferred',
      description: 'The other is with somebody whom they strictly prefer, in every seat that is not fixed.',
    },
    OUTSIDE_CUTOFF: { value: 'outside-cutoff', description: "The other is outside their side's cutoff." },
    OWN_CUTOFF: { value: 'own-cutoff', description: "This person is outside their own side's cutoff." },
    BLOCKING: { value: 'blocking', description: 'There is no good reason: the two block the matching.' },
    UNAVAILABLE: {
      value: 'unavailable',
      description: 'The reason concerns the other, and `discreet` hides it.',
    },
    LOST_TIE: {
      value: 'lost-tie',
      description: 'The other put this person level with a partner, and the tie-break favoured the partner.',
    },
    REFUSED: { value: 'refused', description: 'One of the two refuses the other.' },
    FORBIDDEN: { value: 'forbidden', description: 'The institution forbids the pair.' },
    NO_SEAT: { value: 'no-seat', description: "The other's capacity is 0." },
    SEATS_FIXED: { value: 'seats-fixed', description: "Fixed pairs take all the other's seats." },
  } as const,
});

const Choice = builder.objectRef<ExplainResult['choices'][number]>('Choice').implement({
  description: 'Somebody whom a person strictly preferred to what they got.',
  fields: (t) => ({
    rank: t.exposeInt('rank', { description: "The other's place in the person's list as written." }),
    kind: t.expose('kind', { type: ChoiceKind, description: 'Why they are not a pair.' }),
    reason: t.exposeString('sentence', { description: 'The same in a sentence addressed to the person.' }),
  }),
});
addPersonId(Choice, "The other's id.");

const ChoiceConnection = connectionOf(Choice, 'higher choices');

type Question = ExplainQuestion<number | null> & { readonly matching: Int32Array };

type ExplanationNode = ExplainResult<number | null> & { readonly scope: Scope; readonly question: Question };

export const Explanation = personType<ExplanationNode>(
  'Explanation',
  'What a matching gives one person and why, in words that can be sent to them.',
);

builder.objectFields(Explanation, (t) => ({
  hired: t.boolean({
    description: 'Whether they have a partner.',
    resolve: ({ status }) => status === 'hired',
  }),
  cutoff: t.exposeInt('cutoff', { description: 'The worst merit rank hired on their side.' }),
  partners: t.stringList({
    description: "Their partners' ids, best first, with the fixed ones.",
    resolve: ({ partners }) => partners.map(({ id }) => id),
  }),
  summary: t.exposeString('summary', { description: 'Their outcome, addressed to the person.' }),
  choices: t.field({
    type: ChoiceConnection,
    description: 'Those whom they strictly preferred, best first. With a free seat, the rest of their list.',
    extensions: COSTLY,
    args: pageArgs,
    resolve: ({ scope, question }, args, context) =>
      offsetPage(args, async (range) => {
        const { choices, choiceCount } = await context.ask(scope, 'explanation', question, range);
        return { items: choices, totalCount: choiceCount };
      }),
  }),
}));

export const explainArgs = builder.args((t) => ({
  ...personArgs,
  discreet: t.boolean({
    required: true,
    defaultValue: false,
    description: "True to give away nothing of others' lists or merit.",
  }),
}));

export async function explain(
  scope: Scope,
  { id, side, discreet }: { id: string; side: string; discreet: boolean },
  about: Pick<Question, 'matching' | 'barred' | 'lacking' | 'quota'>,
  context: Context,
): Promise<ExplanationNode> {
  const question = { ...about, person: id, side, discreet };
  return { ...(await context.ask(scope, 'explanation', question, { first: 0, offset: 0 })), scope, question };
}

builder.objectField(Matching, 'explain', (t) =>
  t.field({
    type: Explanation,
    description: 'Why a person is not hired, or did not get each partner whom they ranked higher.',
    extensions: COSTLY,
    args: {
      ...explainArgs,
      quota: t.arg.int({
        description: "Unless given, that of the matching's stable set, or outside one its size.",
      }),
    },
    resolve: (node, args, context) => {
      const quota = args.quota == null ? ownQuota(node) : checkQuota(args.quota, 'quota');
      return explain(marketScope(node), args, { quota, matching: node.matching }, context);
    },
  }),
);
