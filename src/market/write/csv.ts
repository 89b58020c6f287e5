import { agentOf, type Market, NONE, pairsOf } from '../market.js';
import { type RankedPair, rankedPair } from '../ranked-pair.js';
import { personalOutlook } from '../report.js';
import type { Matching, Outlook } from '../result.js';
import { SIDES } from '../roster.js';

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

type Column = readonly [header: string, cell: (pair: RankedPair) => CsvCell];

/** The columns after the first six are there only in a market that has a use for them. */
function pairColumns({ roster }: Market): Column[] {
  const { sides } = roster.reading;
  const isStrict =
    roster.acceptable === 'mutual' && roster.fixed.length === 0 && !roster.left.tied && !roster.right.tied;
  const remarks = (pair: RankedPair): string[] =>
    SIDES.flatMap((side) => {
      const listing = pair[`${side}Listing`];
      return listing === 'alone'
        ? []
        : `${listing === 'tied' ? 'in a tie for' : 'not listed by'} ${sides[side]}`;
    });
  return [
    ...SIDES.map((side): Column => [sides[side], (pair) => pair[side]]),
    ...SIDES.map((side): Column => [`${sides[side]} merit rank`, (pair) => pair[`${side}Merit`]]),
    ...SIDES.map((side): Column => [`rank given by ${sides[side]}`, (pair) => pair[`${side}Rank`]]),
    ...(isStrict
      ? []
      : [
          [
            'note',
            (pair) => [...(pair.isFixed ? ['fixed pair'] : []), ...remarks(pair)].join(' / '),
          ] satisfies Column,
        ]),
    ...SIDES.flatMap((side) =>
      (roster[side].details?.columns ?? []).map((column): Column => [
        `${column} of ${sides[side]}`,
        (pair) => (Object.hasOwn(pair[`${side}Details`], column) ? pair[`${side}Details`][column] : null),
      ]),
    ),
  ];
}

const pairHeader = (market: Market): string[] => pairColumns(market).map(([header]) => header);

function* pairRows(market: Market, matching: Matching): Generator<CsvCell[]> {
  const columns = pairColumns(market);
  for (const pair of pairsOf(market, matching)) {
    const ranked = rankedPair(market, pair);
    yield columns.map(([, cell]) => cell(ranked));
  }
}

/** Numbers the matchings from 1. The empty matching has one row, with no names. */
function* numberedRows(market: Market, matchings: Iterable<Matching>, lead: CsvCell[]): Generator<CsvCell[]> {
  let number = 0;
  for (const matching of matchings) {
    number++;
    if (market.fixed.length === 0 && matching.every((e) => e === NONE))
      yield [...lead, number, ...pairHeader(market).map(() => null)];
    for (const row of pairRows(market, matching)) yield [...lead, number, ...row];
  }
}

/** A row a pair. `readPairs` reads it back. */
export function matchingCsv(market: Market, matching: Matching): Generator<string> {
  return csvLines(pairHeader(market), pairRows(market, matching));
}

/** The same for pairs that need not be a matching of the market. */
export function rankedPairsCsv(market: Market, pairs: readonly RankedPair[]): Generator<string> {
  const columns = pairColumns(market);
  return csvLines(
    pairHeader(market),
    pairs.map((pair) => columns.map(([, cell]) => cell(pair))),
  );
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

/** A row a person, in merit order. The ineligible have no merit rank. */
export function outlookCsv(market: Market, outlook: Outlook): Generator<string> {
  function* rows(): Generator<CsvCell[]> {
    for (const side of SIDES) {
      const { ids, eligible } = market.roster[side];
      const hired = personalOutlook(market, outlook, side);
      for (let p = 0; p < ids.length; p++) {
        const word = ['never', 'sometimes', 'always'][hired[p]];
        yield [
          market.roster.reading.sides[side],
          ids[p],
          eligible[p] ? agentOf(market[side], p) + 1 : null,
          word,
        ];
      }
    }
  }
  return csvLines(['side', 'name', 'merit rank', 'hired'], rows());
}
