import type { Certificate } from '../../certificate/claim.js';
import { readSigningKey } from '../../certificate/signing.js';
import { asGiven } from '../../market/lookup.js';
import { type Market, pairsOf } from '../../market/market.js';
import { rankedPair } from '../../market/ranked-pair.js';
import { reportMatching } from '../../market/report.js';
import type { Matching } from '../../market/result.js';
import { csvLines, matchingCsv, matchingsCsv, outlookCsv, stepCsv } from '../../market/write/csv.js';
import { nativeText } from '../../market/write/native.js';
import { eachMatching } from '../../solver/listing.js';
import { measure } from '../../solver/measure.js';
import { bundleOf, bundleText, obligationsText } from '../bundle.js';
import { type Proof, witnessed } from '../decision.js';
import type { MatchingAtQuota } from '../explain/reasons.js';
import { answerLetters, lettersCsv } from '../letters.js';
import { checkWorkbookFits, workbookBytes } from '../workbook.js';
import { groupSetOf, type SetName } from './groups.js';
import { type LinkedDecision, linkedProof } from './matching-proof.js';
import { matchingByKey, openKey } from './matchings.js';
import { outlook } from './people.js';
import { asPeople, releasedAnswerWarnings } from './released.js';
import { stableSetOf, type ViewSource } from './source.js';
import { vouched } from './vouch.js';

export type Format = 'csv' | 'ndjson';

interface KeyAtQuota {
  readonly key: string;
  readonly quota: number | null;
}

/** What can be downloaded. */
export type Document =
  | { readonly name: 'market' }
  | { readonly name: 'obligations' }
  /** About the recommended matching, with the run's own certificate, or about another decision. */
  | { readonly name: 'bundle'; readonly about: Certificate | LinkedDecision; readonly privateKey: string }
  /** The same, or with null about the recommended matching of a run that has no certificate. */
  | { readonly name: 'workbook'; readonly about: Certificate | LinkedDecision | null }
  | ({ readonly name: 'workbook' } & KeyAtQuota)
  | ({ readonly name: 'letters' | 'candid-letters'; readonly template?: string } & KeyAtQuota)
  | { readonly name: 'matching'; readonly format: Format; readonly key: string }
  | { readonly name: 'groups' | 'outlook'; readonly format: Format }
  | { readonly name: 'matchings' | 'step'; readonly format: Format; readonly limit: number };

const STEP_PARTS = ['kept', 'lost', 'gained'] as const;

function* jsonLines<T>(items: Iterable<T>, shape: (item: T) => object): Generator<string> {
  for (const item of items) yield `${JSON.stringify(shape(item))}\n`;
}

function* listed(source: ViewSource, set: SetName, limit: number): Generator<Matching> {
  for (const matching of eachMatching(source.market, groupSetOf(source, set).groups)) {
    yield vouched(source, set, matching);
    if (--limit === 0) return;
  }
}

const reportOf = (market: Market, matching: Matching): object =>
  reportMatching(market, measure(market, matching));

function pairText(market: Market, matching: Matching, format: Format): Iterable<string> {
  if (format === 'csv') return matchingCsv(market, matching);
  return jsonLines(pairsOf(market, matching), (pair) => rankedPair(market, pair));
}

function matchingsText(source: ViewSource, format: Format, limit: number): Iterable<string> {
  const { market } = source;
  const all = listed(source, 'stable', limit);
  return format === 'csv' ? matchingsCsv(market, all) : jsonLines(all, (each) => reportOf(market, each));
}

function* stepText(source: ViewSource, format: Format, limit: number): Generator<string> {
  const { market } = source;
  const [kept, lost, gained] = STEP_PARTS.map((part) => listed(source, part, limit));
  const parts = { kept, lost, gained };
  if (format === 'csv') yield* stepCsv(market, parts);
  else {
    for (const change of STEP_PARTS)
      yield* jsonLines(parts[change], (each) => ({ change, ...reportOf(market, each) }));
  }
}

function groupsText(source: ViewSource, format: Format): Iterable<string> {
  const { groups } = stableSetOf(source);
  if (format === 'ndjson') return jsonLines(groups, (group) => ({ ...group, count: String(group.count) }));
  const { left, right } = source.market.roster.reading.sides;
  return csvLines(
    [`${left} cutoff`, `${right} cutoff`, 'pairs', 'merit sum', 'matchings', 'count is exact'],
    groups.map((g) => [...g.cutoffs, g.size, g.meritSum, String(g.count), g.countIsExact ? 'yes' : 'no']),
  );
}

function outlookText(source: ViewSource, format: Format): Iterable<string> {
  if (format === 'csv') return outlookCsv(source.market, stableSetOf(source).outlook);
  const { items } = outlook(source, {}, { first: Infinity, offset: 0 });
  return jsonLines(items, (person) => ({ ...person, hired: ['never', 'sometimes', 'always'][person.hired] }));
}

async function proofAbout(source: ViewSource, about: Certificate | LinkedDecision): Promise<Proof> {
  if ('verdict' in about) return { ...witnessed(source.market, stableSetOf(source)), certificate: about };
  return linkedProof(source, about);
}

async function runWorkbook(
  source: ViewSource,
  about: Certificate | LinkedDecision | null,
): Promise<Uint8Array> {
  const { roster, isReleased } = source.market;
  checkWorkbookFits(roster, 'workbook');
  const { quota, recommended } = stableSetOf(source);
  const proof = about && (await proofAbout(source, about));
  const { market, matching } = asPeople(source, (proof?.decision.chosen ?? recommended).matching);
  const corrections = isReleased ? releasedAnswerWarnings(roster).map(({ message }) => message) : [];
  const certificate = proof && { ...proof.certificate, notes: [...proof.certificate.notes, ...corrections] };
  // A signature is no part of the hash.
  const bundleHash = proof && bundleOf(source.market, proof).hash;
  return workbookBytes(market, { ...asGiven(matching), quota, certificate, bundleHash });
}

const keyedAt = (source: ViewSource, { key, quota }: KeyAtQuota): MatchingAtQuota => ({
  ...asGiven(matchingByKey(source, key, 'key')),
  quota,
});

/** A document's text, made as it is read, or a workbook's bytes. */
export async function contentOf(
  source: ViewSource,
  document: Document,
): Promise<Iterable<string> | Uint8Array> {
  const { market } = source;
  switch (document.name) {
    case 'market':
      return nativeText(market.roster);
    case 'matching':
      return pairText(...openKey(source, document.key, 'key'), document.format);
    case 'matchings':
      return matchingsText(source, document.format, document.limit);
    case 'step':
      return stepText(source, document.format, document.limit);
    case 'groups':
      return groupsText(source, document.format);
    case 'outlook':
      return outlookText(source, document.format);
    case 'letters':
    case 'candid-letters': {
      const wording = { candid: document.name === 'candid-letters', template: document.template };
      return lettersCsv(answerLetters(market, { ...keyedAt(source, document), ...wording }));
    }
    case 'workbook':
      return 'about' in document
        ? runWorkbook(source, document.about)
        : workbookBytes(market, keyedAt(source, document));
    case 'obligations':
      return obligationsText(market, witnessed(market, stableSetOf(source)));
    case 'bundle': {
      // A bundle repeats the whole market, so it is never stored. Every download is the same.
      return bundleText(
        market,
        await proofAbout(source, document.about),
        readSigningKey(document.privateKey, 'signing key'),
      );
    }
  }
}
