/** From a file that may hold anything to a value of the bundle's type. Whether it is true is not asked here. */
import { z } from 'zod';
import { indexMarket, type Market } from '../market/market.js';
import { rosterOf } from '../market/native.js';
import { InputError, refuse } from '../market/problems.js';
import { MAX_QUOTA } from '../market/quota.js';
import { describe } from '../market/wording.js';
import { type Bundle, BUNDLE_FORMAT, BUNDLE_VERSION } from './bundle.js';
import { parseBundleJson } from './bundle-json.js';
import { isIntegers } from './witness-shape.js';

const MOST_PROBLEMS = 20;

// The long arrays are checked in place: zod would copy them, and note every bad item.
const integers = z.custom<number[]>(isIntegers, 'Expected an array of integers');
const isStrings = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');
const strings = z.custom<string[]>(isStrings, 'Expected an array of strings');
const pairs = z.custom<[string, string][]>(
  (value) => Array.isArray(value) && value.every((pair) => isStrings(pair) && pair.length === 2),
  'Expected an array of [left id, right id]',
);
const sides = <T extends z.ZodType>(each: T): z.ZodObject<{ left: T; right: T }, z.core.$strict> =>
  z.strictObject({ left: each, right: each });

const two = z.tuple([z.int(), z.int()]);
const quota = z.int().min(1).max(MAX_QUOTA);
const count = z
  .string()
  .max(1_000_000)
  .regex(/^(0|[1-9]\d*)$/, 'Expected a decimal count');
const sha256 = z.string().regex(/^[0-9a-f]{64}$/, 'Expected 64 hexadecimal digits');
const tieBreak = z
  .strictObject({
    rule: z.enum(['merit', 'lottery']),
    seed: z.string().nullable(),
    tiesInLists: z.int(),
    tiesInMerit: z.int(),
  })
  .nullable();
const agents = z.array(
  z.strictObject({
    id: z.string(),
    prefers: strings,
    eligible: z.boolean().optional(),
    capacity: z.int().optional(),
  }),
);
const matching = z.strictObject({
  pairs,
  cutoffs: two,
  maximalPairs: z.array(two),
  meritSum: z.int(),
  rankSum: z.int(),
});

const claim = z.strictObject({
  name: z.string(),
  statement: z.string(),
  status: z.enum(['PROVED', 'REFUTED', 'UNKNOWN']),
  by: z.enum(['Z3', 'CHECKER']),
  version: z.string(),
  leansOn: strings,
  milliseconds: z.number(),
  reason: z.string().optional(),
  counterexample: z.strictObject({ pairs }).optional(),
});

const result = z.strictObject({
  quota,
  notion: z.literal('cutoff'),
  count,
  countIsExact: z.boolean(),
  groups: z.array(
    z.strictObject({ cutoffs: two, size: z.int(), count, countIsExact: z.literal(false).optional() }),
  ),
  matchings: z.array(matching),
  recommended: matching,
  alwaysHired: sides(strings),
  neverHired: sides(strings),
  reading: z.looseObject({
    layout: z.string(),
    sides: sides(z.string()),
    merit: sides(z.string()),
    tieBreak,
  }),
  warnings: z.array(z.looseObject({ code: z.string(), message: z.string() })),
});

const lattice = z.strictObject({
  cutoffs: two,
  changes: integers,
  rotations: z.array(integers),
  precedes: z.array(two),
  pivots: integers,
  cheapest: integers,
  flow: integers,
});

/** Strict, so that a bundle holds no statement that goes unread. */
const schema: z.ZodType<Bundle> = z.strictObject({
  format: z.literal(BUNDLE_FORMAT),
  version: z.literal(BUNDLE_VERSION),
  hash: sha256,
  signature: z
    .strictObject({
      algorithm: z.literal('Ed25519'),
      fingerprint: sha256,
      publicKey: z.string(),
      value: z.string(),
    })
    .nullable()
    .default(null),
  quota,
  tieBreak,
  marketHash: sha256,
  verdict: z.enum(['CERTIFIED', 'PARTIAL', 'REFUTED']),
  notes: strings,
  claims: z.array(claim),
  result,
  market: z.strictObject({
    name: z.string().optional(),
    quota: quota.optional(),
    sides: sides(z.string()).optional(),
    left: agents,
    right: agents,
  }),
  witnesses: z.strictObject({
    lattices: z.array(lattice),
    leftOffers: integers,
    rightOffers: integers,
    meritSums: integers,
    laterSeats: sides(integers),
  }),
});

function placeOf(file: string, path: readonly PropertyKey[]): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  return path.length === 0 ? file : `${file}, ${steps.join('').slice(1)}`;
}

function marketOf({ market, result }: Bundle, place: string): Market {
  try {
    const roster = rosterOf(market);
    return indexMarket({ ...roster, reading: { ...roster.reading, tieBreak: result.reading.tieBreak } });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.problems.map((each) => ({ ...each, place: `${place}, market.${each.place}` })),
    );
  }
}

/** A file that says it is a bundle of this version. Any other field may hold anything. */
export type Unread = Partial<Record<keyof Bundle, unknown>>;

export function openBundle(file: Uint8Array | string, place: string): Unread {
  const value = parseBundleJson(file, place) as Unread | null;
  if (value?.format !== BUNDLE_FORMAT) {
    refuse(
      place,
      `This is not an audit bundle: its "format" is not "${BUNDLE_FORMAT}". "solve --bundle" makes one.`,
    );
  }
  if (value.version !== BUNDLE_VERSION) {
    const known = `This qstable reads version ${BUNDLE_VERSION}; a later one may read it.`;
    refuse(place, `The bundle's version is ${describe(value.version)}. ${known}`);
  }
  return value;
}

export function readBundle(value: Unread, place: string): { bundle: Bundle; market: Market } {
  const { error } = schema.safeParse(value);
  if (error) {
    const issues = error.issues.slice(0, MOST_PROBLEMS);
    throw new InputError(
      issues.map(({ path, message }) => ({ place: placeOf(place, path), message: `${message}.` })),
    );
  }
  // The hash is of what the file holds, so that is kept, and not zod's copy.
  const bundle = { signature: null, ...value } as Bundle;
  return { bundle, market: marketOf(bundle, place) };
}
