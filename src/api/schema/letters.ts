import type { ObjectRef } from '@pothos/core';
import { asGiven } from '../../market/lookup.js';
import type { MatchingAtQuota } from '../../questions/explain/reasons.js';
import type { Letter as LetterShape, Wording } from '../../questions/letters.js';
import { CANDID_WARNING } from '../../questions/letters/candid.js';
import { DEFAULT_TEMPLATE } from '../../questions/letters/template.js';
import type { Scope } from '../backend.js';
import type { Context } from '../context.js';
import { marketUrl, type Query, runUrl, withQuery } from '../http/links.js';
import { builder, COSTLY, type Types } from './builder.js';
import { Check } from './check.js';
import { connectionOf, offsetPage, pageArgs } from './connection.js';
import { peopleArgs } from './inputs.js';
import { Market } from './market.js';
import { decisionQuery } from './matching-proof.js';
import { keyOf, Matching, ownQuota } from './matching.js';
import { MatchingSummary, summaryOf } from './summary.js';
import { Detail, Side, Warning } from './vocabulary.js';

const Letter = builder.objectRef<LetterShape>('Letter').implement({
  description: 'What one person is told of a matching.',
  fields: (t) => ({
    side: t.expose('side', { type: Side, description: "The person's side." }),
    personId: t.exposeString('id', { description: "The person's id." }),
    details: t.field({
      type: [Detail],
      description: 'Their own details, such as the address to send it to.',
      resolve: ({ details }, _, context) => context.list(Object.entries(details)),
    }),
    partners: t.stringList({
      description: "Their partners' ids: best first, and by name within a tie.",
      resolve: ({ partners }, _, context) => context.list(partners),
    }),
    text: t.exposeString('text', { description: 'The letter, as plain text with line breaks.' }),
  }),
});

const LetterConnection = connectionOf(Letter, 'letters');

const LetterPlaceholder = builder
  .objectRef<{ name: string; description: string }>('LetterPlaceholder')
  .implement({
    description: 'Something that a template can name in braces, such as `{result}`.',
    fields: (t) => ({
      name: t.exposeString('name', { description: 'Its name, without the braces.' }),
      description: t.exposeString('description', { description: 'What takes its place.' }),
    }),
  });

const LetterTemplate = builder.objectRef<Scope>('LetterTemplate').implement({
  description: "What a form needs to let somebody edit a market's letters.",
  fields: (t) => ({
    text: t.string({
      description: 'The template that is used unless another is given.',
      resolve: () => DEFAULT_TEMPLATE,
    }),
    placeholders: t.field({
      type: [LetterPlaceholder],
      description: 'All that a template may use.',
      extensions: COSTLY,
      resolve: async (scope, _, context) => context.list(await context.ask(scope, 'placeholders')),
    }),
    candidWarning: t.string({
      description: 'What candid letters reveal. Show it to whoever asks for them.',
      resolve: () => CANDID_WARNING.message,
    }),
  }),
});

builder.objectField(Market, 'letterTemplate', (t) =>
  t.field({
    type: LetterTemplate,
    description: 'The wording of its letters.',
    resolve: ({ id }) => ({ marketId: id }),
  }),
);

export const wordingArgs = builder.args((t) => ({
  candid: t.boolean({
    required: true,
    defaultValue: false,
    description:
      "True adds the reasons, which tell of other people. Otherwise a letter depends only on its reader's own list and partners.",
  }),
  template: t.string({ description: 'Your own wording, with the placeholders of `Market.letterTemplate`.' }),
}));

export const wordingOf = ({ candid, template }: { candid: boolean; template?: string | null }): Wording => ({
  candid,
  template: template ?? undefined,
});

/** The parameters that ask a download for a wording. */
export const wordingQuery = ({ candid, template }: Wording): Query => ({
  candid: candid ? 'true' : undefined,
  template: template === undefined ? undefined : Buffer.from(template).toString('base64url'),
});

type About = [Scope, MatchingAtQuota];

/** Gives a type that holds a matching its letters and its summary. */
export function addLetterFields<T>(
  type: ObjectRef<Types, T>,
  aboutOf: (node: T, context: Context) => About | Promise<About>,
  summaryField = 'summary',
): void {
  builder.objectFields(type, (t) => ({
    letters: t.field({
      type: LetterConnection,
      description: 'A letter for everybody, in merit order.',
      extensions: COSTLY,
      args: { ...wordingArgs, ...peopleArgs, ...pageArgs },
      resolve: async (node, args, context) => {
        const [scope, about] = await aboutOf(node, context);
        const { side, search } = args;
        return offsetPage(args, (range) =>
          context.ask(scope, 'letters', { ...about, ...wordingOf(args) }, { side, search }, range),
        );
      },
    }),
    letterWarnings: t.field({
      type: [Warning],
      description:
        "What to know before sending the letters: the market's warnings, `NOT_STABLE` and `CANDID_LETTERS`.",
      extensions: COSTLY,
      args: { candid: wordingArgs.candid },
      resolve: async (node, { candid }, context) => {
        const [scope, about] = await aboutOf(node, context);
        return context.ask(scope, 'warningsOfLetters', { ...about, candid });
      },
    }),
    [summaryField]: t.field({
      type: MatchingSummary,
      description: 'How many got their first, second and later choices, and how full each place is.',
      extensions: COSTLY,
      resolve: async (node, _, context) => summaryOf(...(await aboutOf(node, context)), context),
    }),
  }));
}

addLetterFields(Matching, (node) => [
  node.origin.scope,
  { ...asGiven(node.matching), quota: ownQuota(node) },
]);

// Its `summary` is the verdict in words.
addLetterFields(
  Check,
  ({ scope, matching, barred, lacking, quota }) => [scope, { matching, barred, lacking, quota }],
  'matchingSummary',
);

builder.objectFields(Matching, (t) => ({
  lettersUrl: t.string({
    description: 'The path of all its letters as CSV, for a mail merge.',
    extensions: COSTLY,
    args: wordingArgs,
    resolve: async (node, args, context) => {
      const { scope } = node.origin;
      await context.ask(scope, 'checkTemplate', wordingOf(args));
      const query = { quota: ownQuota(node)?.toString(), ...wordingQuery(wordingOf(args)) };
      return marketUrl(
        context,
        scope.marketId,
        withQuery(`matchings/${await keyOf(node, context)}/letters.csv`, query),
      );
    },
  }),
  workbookUrl: t.string({
    description:
      'The path of its .xlsx workbook, for a committee. It quotes the verdict and the hash of the bundle at `bundleUrl`, and says that it is not certified while there is none.',
    extensions: COSTLY,
    resolve: async (node, _, context) => {
      const { scope, isSolve } = node.origin;
      if (isSolve && scope.runId)
        return runUrl(context, scope.runId, withQuery('workbook.xlsx', await decisionQuery(node, context)));
      const query = { quota: ownQuota(node)?.toString() };
      return marketUrl(
        context,
        scope.marketId,
        withQuery(`matchings/${await keyOf(node, context)}/workbook.xlsx`, query),
      );
    },
  }),
}));
