/** What does a committee need to see of its decision? docs/letters.md describes the sheets. */
import type { Certificate } from '../certificate/claim.js';
import { figure } from '../market/limits.js';
import type { Market } from '../market/market.js';
import { refuse } from '../market/problems.js';
import { type Grounds, groundsOf, type MatchingAtQuota } from './explain/reasons.js';
import { summaryOf, type SummaryResult } from './summary.js';
import { leftOutHeader, leftOutSheet, pairsHeader, pairsSheet } from './workbook/people.js';
import { readingSheet, summarySheet, verdictSheet } from './workbook/round.js';

export interface WorkbookQuestion extends MatchingAtQuota {
  /** A certificate whose decision is this matching, and the hash of the bundle that holds it. */
  readonly certificate?: Certificate | null;
  readonly bundleHash?: string | null;
}

/** The first two are the format's, for one sheet. The last is ours, for all: a workbook is made in memory. */
export const WORKBOOK_LIMITS = { rows: 1_048_576, columns: 16_384, cells: 2_000_000 } as const;

function checkFits({ market: { roster }, pairing }: Grounds, summary: SummaryResult, place: string): void {
  const leftOut = summary.left.nobody + summary.right.nobody;
  const places = Math.max(summary.left.byPlace.length, summary.right.byPlace.length);
  const sheets = [
    { rows: pairing.size + 1, columns: pairsHeader(roster).length },
    { rows: leftOut + 1, columns: leftOutHeader(roster).length },
    { rows: places + summary.fullness.length + 10, columns: 4 },
  ];
  const needs = {
    rows: Math.max(...sheets.map(({ rows }) => rows)),
    columns: Math.max(...sheets.map(({ columns }) => columns)),
    cells: sheets.reduce((sum, { rows, columns }) => sum + rows * columns, 0),
  };
  for (const what of ['rows', 'columns', 'cells'] as const) {
    if (needs[what] <= WORKBOOK_LIMITS[what]) continue;
    const most = `${what === 'cells' ? 'a workbook' : 'a sheet'} may have ${figure(WORKBOOK_LIMITS[what])}`;
    refuse(place, `This is too large for a workbook: it needs ${figure(needs[what])} ${what}, and ${most}. Take the pairs as CSV.`);
  }
}

/** The .xlsx file of any matching, stable or not. `place` is what the caller calls it, for its errors. */
export async function workbookBytes(market: Market, question: WorkbookQuestion, place = 'workbook'): Promise<Uint8Array> {
  const grounds = groundsOf(market, question);
  const summary = summaryOf(grounds.pairing);
  checkFits(grounds, summary, place);
  const { xlsxBytes } = await import('../market/write/xlsx.js');
  return xlsxBytes([
    pairsSheet(grounds),
    leftOutSheet(grounds),
    summarySheet(market.roster, summary),
    readingSheet(grounds),
    verdictSheet(grounds, question.certificate, question.bundleHash),
  ]);
}
