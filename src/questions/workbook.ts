/** What does a committee need to see of its decision? docs/letters.md describes the sheets. */
import type { Certificate } from '../certificate/claim.js';
import { figure } from '../market/limits.js';
import type { Market } from '../market/market.js';
import { refuse } from '../market/problems.js';
import type { Roster } from '../market/roster.js';
import { type MatchingAtQuota, matchingFactsOf } from './explain/reasons.js';
import { summaryOf } from './summary.js';
import { leftOutHeader, leftOutSheet, pairsHeader, pairsSheet } from './workbook/people.js';
import { readingSheet, summarySheet, verdictSheet } from './workbook/round.js';

export interface WorkbookQuestion extends MatchingAtQuota {
  /** A certificate whose decision is this matching, and the hash of the bundle that holds it. */
  readonly certificate?: Certificate | null;
  readonly bundleHash?: string | null;
}

/** A workbook is made in memory. With 8 columns or more, this also keeps it within the format's 1,048,576 rows. */
const MOST_CELLS = 2_000_000;
const MOST_COLUMNS = 16_384;

/** Needs no matching, so it can be asked before solving: no matching has more rows than there are people. */
export function checkWorkbookFits(roster: Roster, place: string): void {
  const people = roster.left.ids.length + roster.right.ids.length;
  const columns = Math.max(pairsHeader(roster).length, leftOutHeader(roster).length);
  if (columns <= MOST_COLUMNS && people * columns <= MOST_CELLS) return;
  const excess =
    columns > MOST_COLUMNS
      ? `it needs ${figure(columns)} columns, and a sheet has ${figure(MOST_COLUMNS)}`
      : `it has ${figure(people)} people, and with ${figure(columns)} columns the limit is ${figure(Math.floor(MOST_CELLS / columns))}`;
  refuse(place, `This market is too large for a workbook: ${excess}. Take the pairs as CSV.`);
}

/** The .xlsx file of any matching, stable or not. */
export async function workbookBytes(market: Market, question: WorkbookQuestion): Promise<Uint8Array> {
  checkWorkbookFits(market.roster, 'workbook');
  const matchingFacts = matchingFactsOf(market, question);
  const { xlsxBytes } = await import('../market/write/xlsx.js');
  return xlsxBytes([
    pairsSheet(matchingFacts),
    leftOutSheet(matchingFacts),
    summarySheet(market.roster, summaryOf(matchingFacts.pairing)),
    readingSheet(matchingFacts),
    verdictSheet(matchingFacts, question.certificate, question.bundleHash),
  ]);
}
