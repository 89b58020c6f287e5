import type { Certificate } from '../../certificate/claim.js';
import { readSigningKey } from '../../certificate/signing.js';
import { type Market, pairsOf } from '../../market/market.js';
import { rankedPair } from '../../market/ranked-pair.js';
import { reportMatching } from '../../market/report.js';
import type { Matching } from '../../market/result.js';
import { csvLines, matchingCsv, matchingsCsv, outlookCsv, stepCsv } from '../../market/write/csv.js';
import { nativeText } from '../../market/write/native.js';
import { eachMatching } from '../../solver/listing.js';
import { measure } from '../../solver/measure.js';
import { bundleText, obligationsText } from '../bundle.js';
import { witnessed } from '../decision.js';
import { type LinkedDecision, linkedProof } from './decision.js';
import { groupSetOf, type SetName } from './groups.js';
import { openKey } from './matchings.js';
import { outlook } from './people.js';
import { stableSetOf, type ViewSource } from './source.js';
import { vouched } from './vouch.js';

export type Format = 'csv' | 'ndjson';

/** What can be downloaded. */
export type Document =
  | { readonly name: 'market' }
  | { readonly name: 'obligations' }
  /** About the recommended matching, with the run's own certificate, or about another decision. */
  | { readonly name: 'bundle'; readonly about: Certificate | LinkedDecision; readonly privateKey: string }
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

/** A document's text, made as it is read. */
export async function textOf(source: ViewSource, document: Document): Promise<Iterable<string>> {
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
    case 'obligations':
      return obligationsText(market, witnessed(market, stableSetOf(source)));
    case 'bundle': {
      // A bundle repeats the whole market, so it is never stored. Every download is the same.
      const { about } = document;
      const proof =
        'verdict' in about
          ? { ...witnessed(market, stableSetOf(source)), certificate: about }
          : await linkedProof(source, about);
      return bundleText(market, proof, readSigningKey(document.privateKey, 'signing key'));
    }
  }
}
