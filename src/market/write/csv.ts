import { type Market, NONE } from '../market.js';
import { personalOutlook } from '../report.js';
import type { Matching, Outlook } from '../result.js';
import type { RosterSide } from '../roster.js';

export type CsvCell = string | number | null;

/** Text that a spreadsheet would run as a formula, or that would read back as the escape of such text. */
const FORMULA = /^'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

function field(cell: CsvCell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  // Excel splits on semicolons in much of the world, so those are quoted too.
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Takes off the apostrophe that `csvLines` puts before a formula. */
export function unescapeFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** The lines of a CSV file as Excel wants it: a byte-order mark, CRLF line ends, and no cell that is a formula. */
export function* csvLines(header: readonly string[], rows: Iterable<readonly CsvCell[]>): Generator<string> {
  yield `\ufeff${header.map(field).join(',')}\r\n`;
  for (const row of rows) yield `${row.map(field).join(',')}\r\n`;
}

function pairHeader({ roster }: Market): string[] {
  const { left, right } = roster.reading.sides;
  return [
    left,
    right,
    `${left} merit rank`,
    `${right} merit rank`,
    `rank given by ${left}`,
    `rank given by ${right}`,
  ];
}

/** Where a person put another in its own list, from 1. It counts people, not seats. */
function placeGiven({ start, choices }: RosterSide, person: number, partner: number): number | null {
  for (let k = start[person]; k < start[person + 1]; k++)
    if (choices[k] === partner) return k - start[person] + 1;
  return null;
}

function* pairRows(market: Market, matching: Matching): Generator<CsvCell[]> {
  const { left, right } = market.roster;
  for (let d = 0; d < matching.length; d++) {
    const e = matching[d];
    if (e === NONE) continue;
    const [p, q] = [market.left.person[d], market.right.person[e]];
    yield [left.ids[p], right.ids[q], d + 1, e + 1, placeGiven(left, p, q), placeGiven(right, q, p)];
  }
}

/** Numbers the matchings from 1. The empty matching has one row, with no names. */
function* numberedRows(market: Market, matchings: Iterable<Matching>, lead: CsvCell[]): Generator<CsvCell[]> {
  let number = 0;
  for (const matching of matchings) {
    number++;
    if (matching.every((e) => e === NONE)) yield [...lead, number, ...pairHeader(market).map(() => null)];
    for (const row of pairRows(market, matching)) yield [...lead, number, ...row];
  }
}

/** A row a pair. `readPairs` reads it back. */
export function matchingCsv(market: Market, matching: Matching): Generator<string> {
  return csvLines(pairHeader(market), pairRows(market, matching));
}

/** A row a pair, under its matching's number. `readClaimed` reads it back. */
export function matchingsCsv(market: Market, matchings: Iterable<Matching>): Generator<string> {
  return csvLines(['matching', ...pairHeader(market)], numberedRows(market, matchings, []));
}

export function stepCsv(
  market: Market,
  step: Readonly<Record<'kept' | 'lost' | 'gained', Iterable<Matching>>>,
): Generator<string> {
  function* rows(): Generator<CsvCell[]> {
    for (const change of ['kept', 'lost', 'gained'] as const)
      yield* numberedRows(market, step[change], [change]);
  }
  return csvLines(['change', 'matching', ...pairHeader(market)], rows());
}

/** A row a person, in merit order. The ineligible have no merit rank; with seats, it is the first one's. */
export function outlookCsv(market: Market, outlook: Outlook): Generator<string> {
  function* rows(): Generator<CsvCell[]> {
    for (const side of ['left', 'right'] as const) {
      const { ids, eligible, capacity } = market.roster[side];
      const hired = personalOutlook(market, outlook, side);
      for (let p = 0, rank = 1; p < ids.length; rank += eligible[p] * capacity[p], p++) {
        const word = ['never', 'sometimes', 'always'][hired[p]];
        yield [market.roster.reading.sides[side], ids[p], eligible[p] ? rank : null, word];
      }
    }
  }
  return csvLines(['side', 'name', 'merit rank', 'hired'], rows());
}
