import type { NamedPair as NamedPairShape } from '../../market/names.js';
import type {
  Problem as ProblemShape,
  ReadRemedy as ReadRemedyShape,
  Warning as WarningShape,
} from '../../market/problems.js';
import { ALWAYS, type Cell as CellShape, NEVER, SOMETIMES } from '../../market/result.js';
import { builder } from './builder.js';
import { connectionOf } from './connection.js';

export const Side = builder.enumType('Side', {
  description: 'One of the two sides of a market. `Market.left` and `Market.right` give their own names.',
  values: {
    LEFT: { value: 'left', description: 'The side that the input gave first.' },
    RIGHT: { value: 'right', description: 'The other side.' },
  } as const,
});

const hired: Record<'ALWAYS' | 'SOMETIMES' | 'NEVER', number> = { ALWAYS, SOMETIMES, NEVER };

export const Outlook = builder.enumType('Outlook', {
  description: "In how many of a stable set's matchings a person is hired.",
  values: {
    ALWAYS: { value: hired.ALWAYS, description: 'In all of them.' },
    SOMETIMES: { value: hired.SOMETIMES, description: 'In some, but not in all.' },
    NEVER: { value: hired.NEVER, description: 'In none.' },
  },
});

export const Format = builder.enumType('Format', {
  description: 'The format of a download.',
  values: {
    CSV: { value: 'csv', description: 'A table that is safe to open in a spreadsheet.' },
    NDJSON: { value: 'ndjson', description: 'One JSON object a line.' },
  } as const,
});

export const formatArgs = builder.args((t) => ({
  format: t.field({ type: Format, description: "The file's format.", required: true, defaultValue: 'csv' }),
}));

export const Cell = builder.objectRef<CellShape>('Cell').implement({
  description:
    'A merit rank on each side. As a cell, it is the market cut to the agents with that rank or a better one.',
  fields: (t) => ({
    left: t.int({
      description: 'The left merit rank: 1 is the best agent, and 0 is nobody.',
      resolve: ([left]) => left,
    }),
    right: t.int({ description: 'The right merit rank.', resolve: ([, right]) => right }),
  }),
});

export const NamedPair = builder.objectRef<NamedPairShape>('NamedPair').implement({
  description: 'Two people, one of each side.',
  fields: (t) => ({
    left: t.string({ description: "The left person's id.", resolve: ([left]) => left }),
    right: t.string({ description: "The right person's id.", resolve: ([, right]) => right }),
  }),
});

export const NamedPairConnection = connectionOf(NamedPair, 'pairs of people');

export const PairList = builder.objectRef<{ pairs: readonly NamedPairShape[] }>('PairList').implement({
  description: 'A matching that need not be in a stable set, as its pairs alone.',
  fields: (t) => ({
    pairs: t.field({
      type: [NamedPair],
      description: 'The pairs, by left merit rank.',
      resolve: ({ pairs }, _, context) => context.list(pairs),
    }),
  }),
});

const ReadSetting = builder.objectRef<readonly [string, string]>('ReadSetting').implement({
  description: 'One option for reading files, with a value. An option that is a list may come several times.',
  fields: (t) => ({
    key: t.string({
      description: 'Its name in `ReadOptionsInput` and in an upload.',
      resolve: ([key]) => key,
    }),
    value: t.string({ description: 'Its value, or one item of its list.', resolve: ([, value]) => value }),
  }),
});

const ReadRemedy = builder.objectRef<ReadRemedyShape>('ReadRemedy').implement({
  description: 'One way to settle a problem or a warning: read the same files again with more options.',
  fields: (t) => ({
    label: t.exposeString('label', { description: 'For a button, such as "Did you mean Ravi?".' }),
    options: t.field({
      type: [ReadSetting],
      description: 'The options to add. A list grows, and any other value is replaced.',
      resolve: ({ options }) =>
        Object.entries(options).flatMap(([key, value]: [string, unknown]) =>
          [value].flat().map((each) => [key, String(each)] as const),
        ),
    }),
  }),
});

const REMEDIES = 'The ways to settle it without editing a file. Often there are none.';

export const Warning = builder.objectRef<WarningShape>('Warning').implement({
  description: 'Something that did not stop the work, but that its user should know.',
  fields: (t) => ({
    code: t.exposeString('code', {
      description: 'For programs, such as `ONE_SIDED` or `QUOTA_ABOVE_MARKET`.',
    }),
    message: t.exposeString('message', { description: 'For people.' }),
    remedies: t.field({
      type: [ReadRemedy],
      description: REMEDIES,
      resolve: ({ remedies = [] }) => remedies,
    }),
  }),
});

export const Problem = builder.objectRef<ProblemShape>('Problem').implement({
  description: 'One thing wrong with the input.',
  fields: (t) => ({
    place: t.exposeString('place', { description: 'Where it is, such as `left[2].prefers[0]`.' }),
    message: t.exposeString('message', { description: 'What is wrong there.' }),
    remedies: t.field({
      type: [ReadRemedy],
      description: REMEDIES,
      resolve: ({ remedies = [] }) => remedies,
    }),
  }),
});

export const Notion = builder.enumType('Notion', {
  description: 'A notion of stability. Every cutoff-stable matching is pairwise-stable.',
  values: {
    CUTOFF: {
      value: 'cutoff',
      description:
        'Two who wish for each other block if both are within the cutoffs, or both are free and a place is too.',
    },
    PAIRWISE: {
      value: 'pairwise',
      description:
        'They block if both are hired, if one is and the other outranks their partner, or if both are free and a place is too.',
    },
    ORDINARY: { value: 'ordinary', description: 'The textbook notion: no quota, and no part for merit.' },
  } as const,
});

export const AcceptableRule = builder.enumType('AcceptableRule', {
  description: 'Who can be paired. Those whom a person did not list form one tie at the end of their list.',
  values: {
    MUTUAL: { value: 'mutual', description: 'Two people who listed each other.' },
    LEFT: { value: 'left', description: 'A left person, and anybody whom they listed.' },
    RIGHT: { value: 'right', description: 'A right person, and anybody whom they listed.' },
    EITHER: { value: 'either', description: 'Two people of whom at least one listed the other.' },
    ANY: { value: 'any', description: 'Any two people.' },
  } as const,
});

/** Resolve it with `Object.entries` of a person's details. */
export const Detail = builder.objectRef<[column: string, value: string]>('Detail').implement({
  description: 'Something about a person that is carried along, such as an email address.',
  fields: (t) => ({
    column: t.string({ description: "The column's header.", resolve: ([column]) => column }),
    value: t.string({ description: "The person's value.", resolve: ([, value]) => value }),
  }),
});
