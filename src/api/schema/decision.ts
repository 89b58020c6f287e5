import type { GivenMatching } from '../../market/lookup.js';
import { notionAt } from '../../market/quota.js';
import type { DecisionRecord } from '../../store/decisions.js';
import type { MarketRecord } from '../../store/records.js';
import type { Context } from '../context.js';
import { decisionUrl, withQuery } from '../http/links.js';
import { found } from '../refusal.js';
import { builder, COSTLY } from './builder.js';
import { Certificate } from './certificate.js';
import { Check, checkOf } from './check.js';
import { connectionOf, cursorPage, offsetPage, pageArgs } from './connection.js';
import { addLetterFields, wordingArgs, wordingOf, wordingQuery } from './letters.js';
import { Market } from './market.js';
import { Matching, nodeOf, PairConnection, pairPageArgs } from './matching.js';
import { asNode } from './node.js';
import { Run } from './run.js';
import { Objective } from './stable-set.js';
import { formatArgs, NamedPairConnection, Notion } from './vocabulary.js';

const DecisionBasis = builder.enumType('DecisionBasis', {
  description: 'Why a matching was adopted.',
  values: {
    RECOMMENDED: { value: 'recommended', description: 'It is the recommended matching.' },
    OBJECTIVE: { value: 'objective', description: 'It is the best for `Decision.objective`.' },
    ALTERNATIVE: { value: 'alternative', description: 'It was picked from the stable set by its key.' },
    LEAST_DISRUPTION: {
      value: 'least-disruption',
      description: 'Of the stable matchings with the most pairs, it keeps the most of an earlier decision.',
    },
    FILLED_GAPS: {
      value: 'filled-gaps',
      description:
        "It is the recommended matching of a revision in which an earlier decision's pairs are fixed.",
    },
    OWN: { value: 'own', description: "It is the committee's own, and may not be stable." },
  } as const,
});

const Adopter = builder.objectRef<NonNullable<DecisionRecord['adoptedBy']>>('Adopter').implement({
  description: 'The API key that adopted a matching.',
  fields: (t) => ({
    keyId: t.exposeString('keyId', { description: 'Its id, as in the audit trail.' }),
    name: t.exposeString('name', { nullable: true, description: 'Its name, if it was given one.' }),
  }),
});

export const bytesOf = async ({ id }: DecisionRecord, { workspace }: Context): Promise<Uint8Array> =>
  found(await workspace.rounds.decisionBytes(id), 'decision');

const opened = new WeakMap<DecisionRecord, Promise<GivenMatching>>();

/** A decision's matching, read once however many fields need it. */
function givenOf(decision: DecisionRecord, context: Context): Promise<GivenMatching> {
  const { marketId } = decision;
  const given =
    opened.get(decision) ??
    bytesOf(decision, context).then((bytes) => context.ask({ marketId }, 'adoptedMatching', bytes));
  opened.set(decision, given);
  return given;
}

export const Decision = builder.objectRef<DecisionRecord>('Decision').implement({
  interfaces: asNode('Decision', (id, { workspace }) => workspace.rounds.decision(id)),
  description: 'A matching that was adopted, to be used. It stays when a later one is adopted.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Every adoption has its own.' }),
    market: t.field({
      type: Market,
      description: 'The revision that it is a matching of.',
      extensions: COSTLY,
      resolve: ({ marketId }, _, context) => context.market(marketId),
    }),
    quota: t.exposeInt('quota', { nullable: true, description: 'Null under the ordinary notion.' }),
    notion: t.field({
      type: Notion,
      description: '`CUTOFF`, or `ORDINARY` with no quota.',
      resolve: ({ quota }) => notionAt(quota),
    }),
    basis: t.expose('basis', { type: DecisionBasis, description: 'Why it was adopted.' }),
    objective: t.expose('objective', {
      type: Objective,
      nullable: true,
      description: 'For the basis `OBJECTIVE`.',
    }),
    adoptedAt: t.expose('adoptedAt', { type: 'DateTime', description: 'When it was adopted.' }),
    adoptedBy: t.expose('adoptedBy', {
      type: Adopter,
      nullable: true,
      description: 'Null if the server asked for no key.',
    }),
    size: t.exposeInt('size', { description: 'How many pairs it has, with the fixed ones.' }),
    isStable: t.exposeBoolean('isStable', {
      description: "Whether it is in its market's stable set. Fixed pairs are outside that claim.",
    }),
    check: t.field({
      type: Check,
      description: 'Who would object to it, and what it gives each person.',
      extensions: COSTLY,
      resolve: async (decision, _, context) =>
        checkOf({ marketId: decision.marketId }, decision.quota, await givenOf(decision, context), context),
    }),
    matching: t.field({
      type: Matching,
      nullable: true,
      description: 'Null if it is not stable.',
      extensions: COSTLY,
      resolve: async (decision, _, context) => {
        const { marketId, quota, isStable } = decision;
        if (!isStable) return null;
        const keyed = await context.ask({ marketId }, 'measured', await givenOf(decision, context));
        return nodeOf(keyed, { scope: { marketId }, quota }, context);
      },
    }),
    pairs: t.field({
      type: PairConnection,
      description: 'Its pairs, in merit order. Somebody who is not eligible has the merit rank 0.',
      extensions: COSTLY,
      args: pairPageArgs,
      resolve: (decision, args, context) =>
        offsetPage(args, async (range) =>
          context.ask(
            { marketId: decision.marketId },
            'givenPairs',
            await givenOf(decision, context),
            args.search,
            range,
          ),
        ),
    }),
    changedPairs: t.field({
      type: NamedPairConnection,
      description:
        'Its pairs that the recommended matching does not have. Fix them to solve the rest around them.',
      extensions: COSTLY,
      args: pageArgs,
      resolve: (decision, args, context) =>
        offsetPage(args, async (range) =>
          context.ask(
            { marketId: decision.marketId },
            'changedPairs',
            decision.quota,
            await givenOf(decision, context),
            range,
          ),
        ),
    }),
    run: t.field({
      type: Run,
      nullable: true,
      description:
        'The run that proves it. Null if it is not stable. If the run fails or is cancelled, adopt again.',
      extensions: COSTLY,
      resolve: ({ runId }, _, { workspace }) => (runId === null ? null : workspace.run(runId)),
    }),
    certificate: t.field({
      type: Certificate,
      nullable: true,
      description:
        'About this matching and its basis. Null until the proof has ended, and always if it is not stable.',
      extensions: COSTLY,
      resolve: ({ runId }, _, { workspace }) => (runId === null ? null : workspace.certificate(runId)),
    }),
    pairsUrl: t.string({
      description: 'The path of a file of its pairs.',
      args: formatArgs,
      resolve: ({ id }, { format }, context) => decisionUrl(context, id, `pairs.${format}`),
    }),
    lettersUrl: t.string({
      description: 'The path of a CSV file with a letter for everybody, for a mail merge.',
      extensions: COSTLY,
      args: wordingArgs,
      resolve: async ({ id, marketId }, args, context) => {
        await context.ask({ marketId }, 'checkTemplate', wordingOf(args));
        return decisionUrl(context, id, withQuery('letters.csv', wordingQuery(wordingOf(args))));
      },
    }),
    workbookUrl: t.string({
      description:
        "The path of a workbook for the committee, with the verdict and the bundle's hash. It answers `NOT_READY` while the proof runs.",
      resolve: ({ id }, _, context) => decisionUrl(context, id, 'workbook.xlsx'),
    }),
    bundleUrl: t.string({
      nullable: true,
      description: 'The path of its signed audit bundle. Null while it has no certificate.',
      extensions: COSTLY,
      resolve: async ({ id, runId }, _, context) =>
        runId !== null && (await context.workspace.run(runId))?.verdict
          ? decisionUrl(context, id, 'bundle.json')
          : null,
    }),
  }),
});

addLetterFields(Decision, async (decision, context) => [
  { marketId: decision.marketId },
  { ...(await givenOf(decision, context)), quota: decision.quota },
]);

const DecisionConnection = connectionOf(Decision, 'decisions');

export async function currentDecision(
  { roundId }: MarketRecord,
  { workspace }: Context,
): Promise<DecisionRecord | null> {
  return (await workspace.rounds.decisions(roundId, { first: 1 })).items.at(0)?.node ?? null;
}

builder.objectFields(Market, (t) => ({
  decision: t.field({
    type: Decision,
    nullable: true,
    description: "Its round's current decision: the last that was adopted, which may be on another revision.",
    extensions: COSTLY,
    resolve: (market, _, context) => currentDecision(market, context),
  }),
  decisions: t.field({
    type: DecisionConnection,
    description: "All its round's decisions, newest first.",
    extensions: COSTLY,
    args: pageArgs,
    resolve: ({ roundId }, args, { workspace }) =>
      cursorPage(args, (page) => workspace.rounds.decisions(roundId, page)),
  }),
}));

builder.queryField('decision', (t) =>
  t.field({
    type: Decision,
    nullable: true,
    description: 'A decision, or null if this workspace has none with that id.',
    extensions: COSTLY,
    args: { id: t.arg.id({ required: true, description: "The decision's id." }) },
    resolve: (_, { id }, { workspace }) => workspace.rounds.decision(id),
  }),
);
