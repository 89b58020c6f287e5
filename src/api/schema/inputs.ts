import { refuse } from '../../market/problems.js';
import { quotaUnder } from '../../market/quota.js';
import type { ProofEffort } from '../../store/records.js';
import type { GridCorners } from '../../questions/views/groups.js';
import { builder } from './builder.js';
import { AcceptableRule, Notion, Side } from './vocabulary.js';

export const PairInput = builder.inputType('PairInput', {
  description: 'Two people, one of each side.',
  fields: (t) => ({
    left: t.string({ required: true, description: "The left person's id." }),
    right: t.string({ required: true, description: "The right person's id." }),
  }),
});

export const DetailInput = builder.inputType('DetailInput', {
  description: 'Something about a person that is carried along to tables and letters.',
  fields: (t) => ({
    column: t.string({ required: true, description: "The column's header, such as `Email`." }),
    value: t.string({ required: true, description: "The person's value." }),
  }),
});

const AgentInput = builder.inputType('AgentInput', {
  description: 'One person of a market.',
  fields: (t) => ({
    id: t.string({ required: true, description: 'Unique on its side.' }),
    prefers: t.stringList({
      required: true,
      description: 'The ids that they list on the other side, best first. It may be empty.',
    }),
    eligible: t.boolean({ description: 'False for somebody whom the institution will not hire.' }),
    capacity: t.int({
      description: 'How many partners they take: 1 unless given. Above 1 on one side only.',
    }),
    refuses: t.stringList({ description: 'The ids that they will not be paired with, under any rule.' }),
    details: t.field({ type: [DetailInput], description: 'These play no part in any answer.' }),
  }),
});

export const MarketInput = builder.inputType('MarketInput', {
  description: 'A market with strict lists. For ties, use `readMarket` or the upload.',
  fields: (t) => ({
    name: t.string({ description: 'A name to show.' }),
    quota: t.int({ description: "The market's own quota, which a batch uses where it is given none." }),
    acceptable: t.field({ type: AcceptableRule, description: '`MUTUAL` unless given.' }),
    fixed: t.field({ type: [PairInput], description: 'Pairs that every matching must hold.' }),
    forbidden: t.field({ type: [PairInput], description: 'Pairs that no matching may hold.' }),
    left: t.field({
      type: [AgentInput],
      required: true,
      description: 'The left side in merit order, best first.',
    }),
    right: t.field({
      type: [AgentInput],
      required: true,
      description: 'The right side in merit order, best first.',
    }),
  }),
});

export const FileInput = builder.inputType('FileInput', {
  description: 'A file inside a request, with exactly one of `text` and `base64`.',
  fields: (t) => ({
    name: t.string({ required: true, description: "The file's name, which errors repeat." }),
    text: t.string({ description: 'Its content, if that is text.' }),
    base64: t.string({ description: 'Its bytes, for a workbook, gzip, or an encoding other than UTF-8.' }),
  }),
});

export const MatchingInput = builder.inputType('MatchingInput', {
  description: 'A matching.',
  fields: (t) => ({
    pairs: t.field({ type: [PairInput], required: true, description: 'Its pairs, in any order.' }),
  }),
});

export const givenMatchingArgs = builder.args((t) => ({
  key: t.string({
    description: 'The matching, as its `Matching.key`. Give one of `key`, `pairs` and `file`.',
  }),
  pairs: t.field({ type: [PairInput], description: 'The matching, as its pairs.' }),
  file: t.field({ type: FileInput, description: 'The matching, as a CSV, JSON or Excel file of pairs.' }),
}));

export const quotaArgs = builder.args((t) => ({
  quota: t.int({
    description: 'The most pairs that can be hired. It is required, unless `notion` is `ORDINARY`.',
  }),
  notion: t.field({ type: Notion, description: '`CUTOFF` unless given, or `ORDINARY` for no quota.' }),
}));

export function quotaOf({ quota, notion }: { quota?: number | null; notion?: string | null }): number | null {
  if (notion === 'pairwise') refuse('notion', 'Give CUTOFF or ORDINARY.');
  return quotaUnder(notion, quota);
}

export function requireOneOf(alternatives: Record<string, unknown>): void {
  const names = Object.keys(alternatives);
  if (names.filter((name) => alternatives[name] != null).length === 1) return;
  refuse(names.join(', '), 'Give exactly one of these.');
}

export const peopleArgs = builder.args((t) => ({
  side: t.field({ type: Side, description: 'Only this side. Otherwise the left side comes first.' }),
  search: t.string({ description: 'Only ids that hold this text, whatever its case and accents.' }),
}));

export const personArgs = builder.args((t) => ({
  side: t.field({ type: Side, required: true, description: "The person's side." }),
  id: t.string({ required: true, description: "The person's id." }),
}));

const CellInput = builder.inputType('CellInput', {
  description: 'A merit rank on each side.',
  fields: (t) => ({
    left: t.int({ required: true, description: 'The left merit rank.' }),
    right: t.int({ required: true, description: 'The right merit rank.' }),
  }),
});

export const WindowInput = builder.inputType('WindowInput', {
  description: 'A rectangle of the grid, with both corners in it.',
  fields: (t) => ({
    from: t.field({ type: CellInput, description: "The smallest cell: the grid's first unless given." }),
    to: t.field({ type: CellInput, description: 'The largest cell: the whole market unless given.' }),
  }),
});

export function cornersOf(window: typeof WindowInput.$inferInput | null | undefined): GridCorners {
  const { from, to } = window ?? {};
  return { ...(from && { from: [from.left, from.right] }), ...(to && { to: [to.left, to.right] }) };
}

const Z3Use = builder.enumType('Z3Use', {
  description: 'When Z3 makes a proof beside the witness checker.',
  values: {
    AUTO: { value: 'auto', description: 'Where the size of the market says that it will finish.' },
    ALWAYS: { value: 'always', description: 'Whatever the size, until its time runs out.' },
    NEVER: { value: 'never', description: 'Not at all.' },
  } as const,
});

const ProofInput = builder.inputType('ProofInput', {
  description: 'How hard to try for a proof.',
  fields: (t) => ({
    z3: t.field({ type: Z3Use, description: '`AUTO` unless given.' }),
    seconds: t.float({ description: "Z3's time: 60 unless given. What is left undecided is `UNKNOWN`." }),
    skip: t.boolean({ description: 'True for no certificate at all.' }),
  }),
});

export const proofArgs = builder.args((t) => ({
  proof: t.field({ type: ProofInput, description: 'Changes the effort spent on the certificate.' }),
}));

export function proofOf(input: typeof ProofInput.$inferInput | null | undefined): {
  proof: ProofEffort | false;
} {
  const { z3, seconds, skip } = input ?? {};
  if (skip) return { proof: false };
  if (seconds != null && seconds <= 0) refuse('proof.seconds', `This must be above 0, but it is ${seconds}.`);
  return { proof: { z3: z3 ?? undefined, seconds: seconds ?? undefined } };
}

export function checkWithin(value: number, least: number, most: number, place: string): number {
  if (value >= least && value <= most) return value;
  refuse(place, `This must be from ${least} to ${most}, but it is ${value}.`);
}
