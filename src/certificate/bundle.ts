/** Makes an audit bundle, and writes it out. audit/ reads it. */
import { marketHash } from '../market/hash.js';
import type { Market } from '../market/market.js';
import { nativeOf } from '../market/native.js';
import { reportAnswer, reportMatching } from '../market/report.js';
import type { Answer } from '../market/result.js';
import type { Roster } from '../market/roster.js';
import type { Witness } from '../market/witness.js';
import { bundleHash as hashWith } from './audit/canonical.js';
import type { AnyBundle, Bundle, BundledResult, NamedMatching } from './audit/format.js';
import { BUNDLE_FORMAT, BUNDLE_VERSION } from './audit/shape.js';
import type { Decision } from './checker/decision.js';
import { inChunks } from './chunks.js';
import type { Certificate } from './claim.js';
import { nodeSha256, signHash, type SigningKey } from './signing.js';
import { asVersion1 } from './version-1.js';

export interface BundleContents {
  readonly market: Market;
  readonly answer: Answer;
  readonly witness: Witness;
  readonly decision: Decision;
  readonly certificate: Certificate;
}

export const bundleHash = (bundle: object): string => hashWith(bundle, nodeSha256);

export function signBundle<Signed extends AnyBundle>(bundle: Signed, key: SigningKey): Signed {
  return { ...bundle, signature: signHash(bundle.hash, key) };
}

// A report may say more than is proved. These two take the fields that the format has.
function named({ pairs, cutoffs, maximalPairs, meritSum, rankSum }: NamedMatching): NamedMatching {
  return { pairs, cutoffs, maximalPairs, meritSum, rankSum };
}

function resultOf(market: Market, answer: Answer): BundledResult {
  const { stableSet } = answer;
  const { quota } = stableSet;
  const report = reportAnswer(market, {
    ...answer,
    stableSet: { ...stableSet, quota: quota ?? stableSet.recommended.size },
  });
  const { count, countIsExact, groups, alwaysHired, neverHired } = report;
  const { layout, sides, merit, tieBreak, acceptable, meritLottery, unchosenMerit } = report.reading;
  const [matchings, recommended] = [report.matchings.map(named), named(report.recommended)];
  const notion = quota === null ? 'ordinary' : 'cutoff';
  return {
    quota,
    notion,
    count,
    countIsExact,
    groups,
    matchings,
    recommended,
    alwaysHired,
    neverHired,
    // Columns and warnings are about the files, which a bundle does not hold, so nobody could check them.
    reading: { layout, sides, merit, tieBreak, acceptable, meritLottery, unchosenMerit },
  };
}

function decisionOf(market: Market, decision: Decision): Bundle['decision'] {
  const matching = named(reportMatching(market, decision.chosen));
  if (decision.basis === 'objective')
    return { basis: decision.basis, objective: decision.objective, ...matching };
  if (decision.basis !== 'least-disruption') return { basis: decision.basis, ...matching };
  const { left, right } = market.roster;
  const current = decision.current.map(([p, q]) => [left.ids[p], right.ids[q]] as const);
  return { basis: decision.basis, current, kept: decision.kept, ...matching };
}

function drawsOf({ seed, left, right }: Roster): Pick<Bundle, 'lottery' | 'erased'> {
  return {
    lottery: seed === null ? null : { seed, left: [...(left.draw ?? [])], right: [...(right.draw ?? [])] },
    erased: { left: left.erased.map((p) => left.ids[p]), right: right.erased.map((p) => right.ids[p]) },
  };
}

/** Version 2, unless the result or its certificate was made by qstable 0.1, whose claims only version 1 can hold. */
export function makeBundle(contents: BundleContents, key?: SigningKey): AnyBundle {
  const { market, answer, witness, decision, certificate } = contents;
  const { roster } = market;
  const bundle: Bundle = {
    format: BUNDLE_FORMAT,
    version: BUNDLE_VERSION,
    hash: '',
    signature: null,
    quota: answer.stableSet.quota,
    tieBreak: roster.reading.tieBreak,
    marketHash: marketHash(roster),
    verdict: certificate.verdict,
    notes: certificate.notes,
    claims: certificate.claims,
    decision: decisionOf(market, decision),
    result: resultOf(market, answer),
    market: nativeOf(roster, { keepTies: true, details: false }),
    ...drawsOf(roster),
    witnesses: {
      ...witness,
      decisionCuts: decision.cuts,
      meritSums: answer.stableSet.groups.map(({ meritSum }) => meritSum),
    },
  };
  const isReleased = market.isReleased ?? certificate.claims.every(({ name }) => name !== 'decision');
  const draft = isReleased ? asVersion1(bundle, market, answer) : bundle;
  const hashed = { ...draft, hash: bundleHash(draft) };
  return key ? signBundle(hashed, key) : hashed;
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
export function* bundleText(bundle: AnyBundle): Generator<string> {
  yield* inChunks(pieces(bundle, ''));
  yield '\n';
}
