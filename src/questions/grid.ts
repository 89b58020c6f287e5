/** What is stable when the market is cut at each depth of the two merit lists? */
import type { Market } from '../market/market.js';
import type { Cell, Matching } from '../market/result.js';
import {
  cellMatchings,
  type CellReport,
  type GridLabels,
  type GridWindow,
  gridWindow,
  labelGrid,
  type Staircase,
  staircase,
  type WindowOptions,
} from '../solver/grid.js';
import { type MarketNotes, marketNotes } from './notes.js';

export { MAX_SIDE } from '../solver/grid.js';
export type { CellReport, GridWindow, Staircase };

/** As many columns as a terminal has room for. */
const DEFAULT_SIDE = 16;

export interface GridQuestion extends WindowOptions {
  /** Gives each cell's size alone, even where its matchings are few enough to list. */
  readonly sizes?: boolean;
  /** Asks for one cell's matchings, `limit` of them, in place of a window. */
  readonly cell?: Cell;
  readonly limit?: number;
  /** Asks for the cells where this matching is stable. */
  readonly matching?: Matching;
}

export type LabelledWindow = GridWindow & (GridLabels | { readonly labels: null; readonly matchings: null });
export type StaircaseWindow = GridWindow & { readonly staircase: Staircase };
export type GridResult = (LabelledWindow | StaircaseWindow | CellReport) & MarketNotes;

export function answerGrid(market: Market, question: GridQuestion): GridResult {
  const { from, to, maxSide = DEFAULT_SIDE, sizes, cell, limit, matching } = question;
  const notes = marketNotes(market);
  if (cell) return { ...cellMatchings(market, cell, { first: limit }), ...notes };
  const window = gridWindow(market, { from, to, maxSide });
  if (matching) return { ...window, staircase: staircase(market, matching, { most: Infinity }), ...notes };
  const labels = sizes ? null : labelGrid(market, window);
  return { ...window, ...(labels ?? { labels: null, matchings: null }), ...notes };
}
