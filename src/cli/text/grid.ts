import type { Market } from '../../market/market.js';
import { namePair } from '../../market/names.js';
import type { MatchingReport } from '../../market/report.js';
import type { CellReport, GridResult, GridWindow, LabelledWindow, Staircase } from '../../questions/grid.js';
import { heading, type Line } from './line.js';
import { readingLines } from './reading.js';
import { table, type TableCell, tableOf, theRest, unlistedLines } from './table.js';
import { briefly, cellText, matchingsText, pairText, several } from './words.js';

function* cellTable(
  { roster }: Market,
  window: GridWindow,
  cellAt: (i: number, j: number) => TableCell,
): Generator<Line> {
  const { left, right } = roster.reading.sides;
  yield `Row t and column s hold the market cut to the best t of the ${left} side and the best s of the ${right} side.`;
  yield* table([
    ['t \\ s', '', ...window.rights],
    ...window.lefts.map((t, i) => [t, window.leftIds[i] ?? '', ...window.rights.map((_, j) => cellAt(i, j))]),
  ]);
  if (window.thinned)
    yield 'Rows or columns are left out. Narrow the window with --from and --to, or raise --max-side.';
}

function matchingTable(
  matchings: readonly MatchingReport[],
  labelAt: (i: number) => TableCell,
  rows: number,
): string[] {
  return table([
    ['', 'cutoffs', 'maximal pairs', 'pairs'],
    ...matchings.map(({ cutoffs, maximalPairs, pairs }, i) => [
      ...[labelAt(i), cellText(cutoffs)],
      ...[briefly(maximalPairs, rows, cellText), briefly(pairs, rows, pairText)],
    ]),
  ]);
}

function* windowLines(market: Market, window: LabelledWindow, rows: number): Generator<Line> {
  if (!window.labels) {
    yield heading('The number of pairs in each cell');
    yield* cellTable(market, window, (i, j) => window.sizes[i][j]);
    return;
  }
  const { labels, matchings } = window;
  yield heading('The stable matchings of each cell');
  yield* cellTable(market, window, (i, j) => labels[i][j].join(','));
  yield '';
  yield* matchingTable(matchings.slice(0, rows), (i) => matchings[i].label, rows);
  yield* theRest(matchings.length, rows);
}

function* cellLines(solved: CellReport, rows: number): Generator<Line> {
  const { cell, size, matchings } = solved;
  yield heading(`Cell ${cellText(cell)}: ${matchingsText(solved, 'stable')} of ${several(size, 'pair')}`);
  if (matchings.length > 0) yield* matchingTable(matchings, (i) => i + 1, rows);
  yield* unlistedLines(solved, matchings.length);
}

function markOf({ cutoffs, maximalPairs }: Staircase, t: number, s: number): string {
  if (t < cutoffs[0] || s < cutoffs[1]) return '.';
  // Maximal pairs ascend on the left, so the first that reaches this row reaches furthest along it.
  const [left, right] = maximalPairs.find(([rows]) => rows >= t) ?? [-1, -1];
  if (t === left && s === right) return 'M';
  return s <= right ? '#' : '.';
}

function* staircaseLines(
  market: Market,
  window: GridWindow,
  stairs: Staircase,
  rows: number,
): Generator<Line> {
  const { cutoffs, cellCount, maximalPairs, frontier } = stairs;
  const { left, right } = market.roster.reading.sides;
  yield heading(
    `The matching has cutoffs ${cellText(cutoffs)}, and is stable in ${several(cellCount, 'cell')}`,
  );
  yield* cellTable(market, window, (i, j) => ({ right: markOf(stairs, window.lefts[i], window.rights[j]) }));
  yield '# stable here; M stable here, and a maximal pair';
  yield '';
  yield `Maximal pairs: ${briefly(maximalPairs, rows, cellText)}`;
  yield '';
  yield heading(
    `Frontier: ${several(frontier.length, 'wishing pair')} that no other beats in merit on both sides`,
  );
  if (frontier.length === 0) return;
  yield* tableOf([left, 'merit', right, 'merit'], frontier, rows, ({ pair, cell }) => [
    pair[0],
    cell[0],
    pair[1],
    cell[1],
  ]);
}

export function* gridLines(market: Market, result: GridResult, rows: number): Generator<Line> {
  yield* readingLines(market.roster);
  yield '';
  if ('cell' in result) yield* cellLines(result, rows);
  else if ('staircase' in result) yield* staircaseLines(market, result, result.staircase, rows);
  else yield* windowLines(market, result, rows);
  if (market.fixed.length === 0) return;
  const fixed = briefly(market.fixed, rows, (pair) => pairText(namePair(market, pair)));
  yield '';
  yield `Fixed, and so in every cell's matchings but not in its size or in the claim of stability: ${fixed}`;
}
