import { marketHash } from '../market/hash.js';
import type { Market } from '../market/market.js';
import { type NativeMarket, nativeOf } from '../market/native.js';
import type { SolveReport } from '../market/report.js';
import type { TieBreak } from '../market/roster.js';
import type { Witness } from '../market/witness.js';
import { canonicalHash } from './canonical.js';
import { inChunks } from './chunks.js';
import type { Certificate } from './claim.js';
import { type Signature, signHash, type SigningKey } from './signing.js';
import { type Supplement, supplementOf } from './supplement.js';

export const BUNDLE_FORMAT = 'qstable-bundle';
export const BUNDLE_VERSION = 1;

/** All that an auditor needs to prove a result again. docs/auditing.md describes each field. */
export interface Bundle extends Certificate {
  readonly format: typeof BUNDLE_FORMAT;
  readonly version: typeof BUNDLE_VERSION;
  readonly hash: string;
  readonly signature: Signature | null;
  readonly quota: number;
  readonly tieBreak: TieBreak | null;
  readonly marketHash: string;
  readonly result: SolveReport;
  readonly market: NativeMarket;
  readonly witnesses: Witness & Supplement;
}

export interface BundleContents {
  readonly market: Market;
  readonly result: SolveReport;
  readonly witness: Witness;
  readonly certificate: Certificate;
}

/** The hash covers every field but itself and the signature. */
export function bundleHash(bundle: object): string {
  return canonicalHash({ ...bundle, hash: undefined, signature: undefined });
}

export function signBundle(bundle: Bundle, key: SigningKey): Bundle {
  return { ...bundle, signature: signHash(bundle.hash, key) };
}

export function makeBundle(
  { market, result, witness, certificate }: BundleContents,
  key?: SigningKey,
): Bundle {
  const draft: Bundle = {
    format: BUNDLE_FORMAT,
    version: BUNDLE_VERSION,
    hash: '',
    signature: null,
    quota: result.quota,
    tieBreak: market.roster.reading.tieBreak,
    marketHash: marketHash(market.roster),
    verdict: certificate.verdict,
    notes: certificate.notes,
    claims: certificate.claims,
    result,
    market: nativeOf(market.roster),
    witnesses: { ...witness, ...supplementOf(market, result, witness) },
  };
  const bundle = { ...draft, hash: bundleHash(draft) };
  return key ? signBundle(bundle, key) : bundle;
}

const isRecord = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A field to a line, and an agent, a group or a matching to a line. Claims, which people read, are spread out. */
function* pieces(value: unknown, indent: string, spread = false): Generator<string> {
  const inner = `${indent}  `;
  if (Array.isArray(value) && isRecord(value[0])) {
    for (const [k, item] of value.entries()) {
      yield `${k === 0 ? '[' : ','}\n${inner}`;
      if (spread) yield* pieces(item, inner);
      else yield JSON.stringify(item);
    }
    yield `\n${indent}]`;
  } else if (isRecord(value)) {
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    yield '{';
    for (const [k, [key, field]] of fields.entries()) {
      yield `${k === 0 ? '' : ','}\n${inner}${JSON.stringify(key)}: `;
      yield* pieces(field, inner, key === 'claims');
    }
    yield `\n${indent}}`;
  } else {
    yield JSON.stringify(value);
  }
}

/** The bundle's file, in chunks. */
export function* bundleText(bundle: Bundle): Generator<string> {
  yield* inChunks(pieces(bundle, ''));
  yield '\n';
}
