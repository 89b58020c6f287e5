import type { Certificate } from '../../certificate/claim.js';
import { type Market, NONE } from '../../market/market.js';
import { reportMatching } from '../../market/report.js';
import type { Matching } from '../../market/result.js';
import { csvLines, matchingCsv, matchingsCsv, outlookCsv, stepCsv } from '../../market/write/csv.js';
import { nativeText } from '../../market/write/native.js';
import { eachMatching } from '../../solver/listing.js';
import { measure } from '../../solver/measure.js';
import { groupSetOf, type SetName } from './groups.js';
import { matchingByKey, rankedPair } from './matchings.js';
import { outlook } from './people.js';
import { marketOf, stableSetOf, type Subject } from './subject.js';

export type Format = 'csv' | 'ndjson';

/** What can be downloaded. */
export type Document =
  | { readonly name: 'market' }
  | { readonly name: 'obligations' }
  | { readonly name: 'bundle'; readonly certificate: Certificate; readonly privateKey: string }
  | { readonly name: 'matching'; readonly format: Format; readonly key: string }
  | { readonly name: 'groups' | 'outlook'; readonly format: Format }
  | { readonly name: 'matchings' | 'step'; readonly format: Format; readonly limit: number };

const STEP_PARTS = ['kept', 'lost', 'gained'] as const;

function* jsonLines<T>(items: Iterable<T>, shape: (item: T) => object): Generator<string> {
  for (const item of items) yield `${JSON.stringify(shape(item))}\n`;
}

function* listed(subject: Subject, set: SetName, limit: number): Generator<Matching> {
  for (const matching of eachMatching(marketOf(subject), groupSetOf(subject, set).groups)) {
    yield matching;
    if (--limit === 0) return;
  }
}

const reportOf = (market: Market, matching: Matching): object =>
  reportMatching(market, measure(market, matching));

function pairText(market: Market, matching: Matching, format: Format): Iterable<string> {
  if (format === 'csv') return matchingCsv(market, matching);
  const hired = [...matching.keys()].filter((d) => matching[d] !== NONE);
  return jsonLines(hired, (d) => rankedPair(market, d, matching[d]));
}

function matchingsText(subject: Subject, format: Format, limit: number): Iterable<string> {
  const market = marketOf(subject);
  const all = listed(subject, 'stable', limit);
  return format === 'csv' ? matchingsCsv(market, all) : jsonLines(all, (each) => reportOf(market, each));
}

function* stepText(subject: Subject, format: Format, limit: number): Generator<string> {
  const market = marketOf(subject);
  const [kept, lost, gained] = STEP_PARTS.map((part) => listed(subject, part, limit));
  const parts = { kept, lost, gained };
  if (format === 'csv') yield* stepCsv(market, parts);
  else {
    for (const change of STEP_PARTS)
      yield* jsonLines(parts[change], (each) => ({ change, ...reportOf(market, each) }));
  }
}

function groupsText(subject: Subject, format: Format): Iterable<string> {
  const { groups } = stableSetOf(subject);
  if (format === 'ndjson') return jsonLines(groups, (group) => ({ ...group, count: String(group.count) }));
  const { left, right } = marketOf(subject).roster.reading.sides;
  return csvLines(
    [`${left} cutoff`, `${right} cutoff`, 'pairs', 'merit sum', 'matchings', 'count is exact'],
    groups.map((g) => [...g.cutoffs, g.size, g.meritSum, String(g.count), g.countIsExact ? 'yes' : 'no']),
  );
}

function outlookText(subject: Subject, format: Format): Iterable<string> {
  if (format === 'csv') return outlookCsv(marketOf(subject), stableSetOf(subject).outlook);
  const { items } = outlook(subject, {}, { first: Infinity, offset: 0 });
  return jsonLines(items, (person) => ({ ...person, hired: ['never', 'sometimes', 'always'][person.hired] }));
}

async function obligationsText(subject: Subject): Promise<Iterable<string>> {
  const { exportObligations } = await import('../../certificate/obligations.js');
  const { answerOf, witnessOf } = await import('../../worker/pipeline/solve.js');
  const [market, stableSet] = [marketOf(subject), stableSetOf(subject)];
  return exportObligations(market, answerOf(market, stableSet), witnessOf(market, stableSet.quota));
}

/** A document's text, made as it is read. */
export async function textOf(subject: Subject, document: Document): Promise<Iterable<string>> {
  const market = marketOf(subject);
  switch (document.name) {
    case 'market':
      return nativeText(market.roster);
    case 'matching':
      return pairText(market, matchingByKey(market, document.key, 'key'), document.format);
    case 'matchings':
      return matchingsText(subject, document.format, document.limit);
    case 'step':
      return stepText(subject, document.format, document.limit);
    case 'groups':
      return groupsText(subject, document.format);
    case 'outlook':
      return outlookText(subject, document.format);
    case 'obligations':
      return obligationsText(subject);
    case 'bundle': {
      const { bundleText } = await import('../../worker/bundle.js');
      return bundleText(market, stableSetOf(subject), document.certificate, document.privateKey);
    }
  }
}
