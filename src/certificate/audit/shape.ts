/** Whether a file that may hold anything has a bundle's fields, and no others. Whether it is true is not asked here. */
import { OBJECTIVES } from '../../market/objectives.js';
import { refuse } from '../../market/problems.js';

export const BUNDLE_FORMAT = 'qstable-bundle';
export const BUNDLE_VERSION = 2;

/** Null if a value has the shape. Otherwise the path to the first part that has not, and what that should be. */
export type Shape = (value: unknown) => [path: string, wanted: string] | null;

const is =
  (wanted: string, test: (value: unknown) => boolean): Shape =>
  (value) =>
    test(value) ? null : ['', wanted];
const matching = (wanted: string, pattern: RegExp): Shape =>
  is(wanted, (value) => typeof value === 'string' && pattern.test(value));
const between = (least: number, most: number): Shape =>
  is(
    `an integer from ${least} to ${most}`,
    (value) => Number.isInteger(value) && least <= Number(value) && Number(value) <= most,
  );
export const oneOf = (...values: readonly unknown[]): Shape =>
  is(values.map((value) => JSON.stringify(value)).join(' or '), (value) => values.includes(value));
const or =
  (other: undefined | null, shape: Shape): Shape =>
  (value) =>
    value === other ? null : shape(value);

export const listOf =
  (item: Shape, length?: number): Shape =>
  (value) => {
    if (!Array.isArray(value) || value.length !== (length ?? value.length))
      return ['', length ? `a list of ${length}` : 'a list'];
    for (let k = 0; k < value.length; k++) {
      const fault = item(value[k]);
      if (fault) return [`[${k}]${fault[0]}`, fault[1]];
    }
    return null;
  };

export const record =
  (fields: Readonly<Record<string, Shape>>): Shape =>
  (value) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return ['', 'an object'];
    for (const key in fields) {
      const fault = fields[key]((value as Record<string, unknown>)[key]);
      if (fault) return [`.${key}${fault[0]}`, fault[1]];
    }
    const stranger = Object.keys(value).find((key) => !Object.hasOwn(fields, key));
    return stranger === undefined ? null : ['', `without the field ${JSON.stringify(stranger.slice(0, 60))}`];
  };

export const sides = (each: Shape): Shape => record({ left: each, right: each });
export const text = is('text', (value) => typeof value === 'string');
const integer = is('an integer', Number.isSafeInteger);
export const [integers, texts, flag] = [listOf(integer), listOf(text), oneOf(true, false)];
const [cell, pairs, quota] = [listOf(integer, 2), listOf(listOf(text, 2)), between(1, 2 ** 31 - 1)];
const count = matching('a decimal count', /^(0|[1-9]\d{0,999999})$/);
const hash = matching('64 hexadecimal digits', /^[0-9a-f]{64}$/);
const tieBreak = or(
  null,
  record({
    rule: oneOf('merit', 'lottery'),
    seed: or(null, text),
    tiesInLists: integer,
    tiesInMerit: integer,
  }),
);
const measured = { pairs, cutoffs: cell, maximalPairs: listOf(cell), meritSum: integer, rankSum: integer };
const optional = (shape: Shape): Shape => or(undefined, shape);
const tier: Shape = (value) => (Array.isArray(value) && value.length > 1 ? texts(value) : text(value));
const people = listOf(
  record({
    id: text,
    prefers: listOf(tier),
    eligible: optional(flag),
    capacity: optional(between(0, 2 ** 31 - 1)),
    refuses: optional(texts),
  }),
);
const claim = record({
  name: text,
  statement: text,
  status: oneOf('PROVED', 'REFUTED', 'UNKNOWN'),
  by: oneOf('Z3', 'CHECKER'),
  version: text,
  leansOn: texts,
  milliseconds: is('a number', Number.isFinite),
  reason: optional(text),
  counterexample: optional(record({ pairs })),
});
const rule = optional(oneOf('mutual', 'left', 'right', 'either', 'any'));
const someSides = is('one side or both', (value) =>
  ['["left"]', '["right"]', '["left","right"]'].includes(JSON.stringify(value)),
);
const reading = record({
  layout: text,
  sides: sides(text),
  merit: sides(text),
  tieBreak,
  acceptable: rule,
  meritLottery: optional(record({ seed: text, sides: someSides })),
  unchosenMerit: optional(someSides),
});

export const RESULT = {
  quota: or(null, quota),
  notion: oneOf('cutoff', 'ordinary'),
  count,
  countIsExact: flag,
  groups: listOf(record({ cutoffs: cell, size: integer, count, countIsExact: oneOf(false, undefined) })),
  matchings: listOf(record(measured)),
  recommended: record(measured),
  alwaysHired: sides(texts),
  neverHired: sides(texts),
  reading,
};

/** The fields that every version has. */
export const COMMON = {
  format: text,
  version: integer,
  hash,
  signature: optional(
    or(null, record({ algorithm: oneOf('Ed25519'), fingerprint: hash, publicKey: text, value: text })),
  ),
  quota: or(null, quota),
  tieBreak,
  marketHash: hash,
  verdict: oneOf('CERTIFIED', 'PARTIAL', 'REFUTED'),
  notes: texts,
  claims: listOf(claim),
  result: record(RESULT),
  market: record({
    name: optional(text),
    quota: optional(quota),
    sides: optional(sides(text)),
    acceptable: rule,
    fixed: optional(pairs),
    forbidden: optional(pairs),
    left: people,
    right: people,
  }),
};

const basis = oneOf('recommended', 'given', 'objective', 'least-disruption');
const reasons = new Map<unknown, Record<string, Shape>>([
  ['objective', { objective: oneOf(...OBJECTIVES) }],
  ['least-disruption', { current: pairs, kept: integer }],
]);
const positions = listOf(between(0, 2 ** 31 - 1));
const route = record({ steps: integers, back: integers, posets: integers });
const cuts = listOf(record({ poset: integer, cheapest: integers, flow: integers }));
const posets = listOf(record({ rotations: listOf(integers), pivots: or(null, integers) }));

export const VERSION_2 = record({
  ...COMMON,
  decision: (value) =>
    record({ basis, ...reasons.get((value as { basis?: unknown } | null)?.basis), ...measured })(value),
  lottery: or(null, record({ seed: text, left: positions, right: positions })),
  erased: sides(texts),
  witnesses: record({
    full: route,
    underFilled: route,
    posets,
    cuts,
    decisionCuts: cuts,
    meritSums: integers,
  }),
});

export function demandShape(shape: Shape, value: unknown, file: string): void {
  const fault = shape(value);
  if (fault) refuse(fault[0] ? `${file}, ${fault[0].slice(1)}` : file, `It must be ${fault[1]}.`);
}
