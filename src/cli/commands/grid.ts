import type { Market } from '../../market/market.js';
import { refuse } from '../../market/problems.js';
import type { Cell } from '../../market/result.js';
import { cellMatchings, gridWindow, labelGrid, staircase } from '../../solver/grid.js';
import { printAnswer } from '../answer.js';
import { loadMarket, loadMatching } from '../io/market.js';
import type { MarketFlags } from '../options.js';
import { DONE } from '../status.js';
import { cellLines, staircaseLines, windowLines } from '../text/grid.js';
import type { Line } from '../text/line.js';
import { readingLines } from '../text/reading.js';

interface GridFlags extends MarketFlags {
  readonly from?: Cell;
  readonly to?: Cell;
  readonly maxSide?: number;
  readonly sizes?: boolean;
  readonly cell?: Cell;
  readonly limit?: number;
  readonly matching?: string;
}

/** As many columns as a terminal has room for. */
const MAX_SIDE = 16;

type View = [document: object, lines: (rows: number) => Iterable<Line>];

async function viewOf(market: Market, flags: GridFlags): Promise<View> {
  if (flags.cell) {
    const solved = cellMatchings(market, flags.cell, { first: flags.limit });
    return [solved, (rows) => cellLines(solved, rows)];
  }
  const window = gridWindow(market, { from: flags.from, to: flags.to, maxSide: flags.maxSide ?? MAX_SIDE });
  if (flags.matching !== undefined) {
    const matching = await loadMatching(market, flags.matching, flags);
    const stairs = staircase(market, matching, { most: Number.MAX_SAFE_INTEGER });
    return [{ ...window, staircase: stairs }, (rows) => staircaseLines(market, window, stairs, rows)];
  }
  const labelled = flags.sizes ? null : labelGrid(market, window);
  const document = { ...window, labels: labelled?.labels ?? null, matchings: labelled?.matchings ?? null };
  return [document, (rows) => windowLines(market, window, labelled, rows)];
}

export async function run(files: string[], flags: GridFlags): Promise<number> {
  if (flags.limit !== undefined && !flags.cell) refuse('--limit', 'This needs --cell.');
  const market = await loadMarket(files, flags);
  const { roster } = market;
  const [document, lines] = await viewOf(market, flags);
  await printAnswer(
    flags,
    () => ({ ...document, reading: roster.reading, warnings: roster.warnings }),
    (rows) => Promise.resolve([...readingLines(roster), '', ...lines(rows)]),
  );
  return DONE;
}
