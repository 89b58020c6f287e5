import { entryOf, type Market, NONE } from '../market/market.js';
import { type NamedPair, nameOf } from '../market/names.js';
import { refuse } from '../market/problems.js';
import { type MatchingReport, reportMatching } from '../market/report.js';
import type { Cell, Matching, Measured } from '../market/result.js';
import type { SideName } from '../market/roster.js';
import { cellSizes, solveCell } from './cell.js';
import { eachMatching, listMatchings } from './listing.js';
import { frontier, measure } from './measure.js';
import { checkCount } from './page.js';

/** The most rows, and the most columns, of a window. */
export const MAX_SIDE = 200;
/** A labelled table has at most this many matchings, and costs a solve of at most this many agents in all. */
const MAX_LABELS = 500;
const MAX_AGENTS_SOLVED = 2_000_000;

export interface WindowOptions {
  /** The corners, both included. By default, the whole grid from (1, 1). */
  readonly from?: Cell;
  readonly to?: Cell;
  /** A window with more rows or columns than this shows evenly spaced ones, the first and last among them. */
  readonly maxSide?: number;
}

export interface GridWindow {
  /** The last cell of the grid: the whole market. */
  readonly extent: Cell;
  readonly lefts: readonly number[];
  readonly rights: readonly number[];
  /** Who has each of those merit ranks; null at 0. */
  readonly leftIds: readonly (string | null)[];
  readonly rightIds: readonly (string | null)[];
  /** The size of cell (lefts[i], rights[j]) at [i][j]. */
  readonly sizes: readonly (readonly number[])[];
  readonly thinned: boolean;
}

export interface GridLabels {
  /** The stable matchings of cell (lefts[i], rights[j]) at [i][j]. */
  readonly labels: readonly (readonly (readonly string[])[])[];
  readonly matchings: readonly (MatchingReport & { readonly label: string })[];
}

export interface CellReport {
  readonly cell: Cell;
  readonly size: number;
  readonly count: string;
  readonly countIsExact: boolean;
  readonly matchings: readonly (MatchingReport & { readonly cursor: string })[];
  readonly hasMore: boolean;
}

/** A matching is stable in exactly the cells that lie between its cutoffs and one of its maximal pairs. */
export interface Staircase {
  readonly cutoffs: Cell;
  readonly cellCount: number;
  readonly frontierCount: number;
  /** Each pair with its two merit ranks: the first cell that holds it. */
  readonly frontier: readonly { readonly pair: NamedPair; readonly cell: Cell }[];
  readonly maximalPairCount: number;
  readonly maximalPairs: readonly Cell[];
  readonly thinned: boolean;
}

export function checkCell({ left, right }: Market, [t, s]: Cell, place: string): Cell {
  const isWithin = (rank: number, size: number): boolean =>
    Number.isInteger(rank) && rank >= 0 && rank <= size;
  if (isWithin(t, left.size) && isWithin(s, right.size)) return [t, s];
  refuse(
    place,
    `The cell (${t}, ${s}) is off the grid, which runs from (0, 0) to (${left.size}, ${right.size}).`,
  );
}

/** At most `most` evenly spaced whole numbers from `first` to `last`, with both of them. */
function spaced(first: number, last: number, most: number): number[] {
  const length = Math.min(last - first + 1, most);
  return Array.from({ length }, (_, i) => first + Math.round((i * (last - first)) / Math.max(length - 1, 1)));
}

export function gridWindow(market: Market, options: WindowOptions = {}): GridWindow {
  const extent: Cell = [market.left.size, market.right.size];
  const to = checkCell(market, options.to ?? extent, 'to');
  const from = checkCell(market, options.from ?? [Math.min(1, to[0]), Math.min(1, to[1])], 'from');
  if (from[0] > to[0] || from[1] > to[1]) {
    refuse('from', `The window starts at (${from.join(', ')}), which is past its end at (${to.join(', ')}).`);
  }
  const { maxSide = 60 } = options;
  if (checkCount(maxSide, 'maxSide', 2) > MAX_SIDE) {
    refuse('maxSide', `A window shows at most ${MAX_SIDE} rows and columns, not ${maxSide}.`);
  }

  const [lefts, rights] = [spaced(from[0], to[0], maxSide), spaced(from[1], to[1], maxSide)];
  const idsAt = (side: SideName, ranks: number[]): (string | null)[] =>
    ranks.map((rank) => (rank === 0 ? null : nameOf(market, side, rank - 1)));
  return {
    extent,
    lefts,
    rights,
    leftIds: idsAt('left', lefts),
    rightIds: idsAt('right', rights),
    sizes: cellSizes(market, lefts, rights),
    thinned: Math.max(to[0] - from[0], to[1] - from[1]) >= maxSide,
  };
}

/** Smaller matchings first, then those that reach less far down the merit lists. This numbers them as the paper does. */
function inLabelOrder({ size, cutoffs: [t, s] }: Measured, other: Measured): number {
  return size - other.size || t + s - other.cutoffs[0] - other.cutoffs[1] || t - other.cutoffs[0];
}

/** Names each stable matching of each cell in a window, as in the paper's Example 14. Null if there are too many. */
export function labelGrid(market: Market, { lefts, rights }: GridWindow): GridLabels | null {
  if (lefts.length * rights.length * (market.left.size + market.right.size) > MAX_AGENTS_SOLVED) return null;

  const found = new Map<string, Measured>();
  const keys = lefts.map(() => rights.map((): string[] => []));
  for (const [i, t] of lefts.entries()) {
    for (const [j, s] of rights.entries()) {
      for (const matching of eachMatching(market, [{ cutoffs: [t, s] }])) {
        const key = matching.subarray(0, matching.findLastIndex((e) => e !== NONE) + 1).join();
        if (!found.has(key)) found.set(key, measure(market, matching));
        if (found.size > MAX_LABELS) return null;
        keys[i][j].push(key);
      }
    }
  }

  found.delete('');
  const ordered = [...found].sort(([, a], [, b]) => inLabelOrder(a, b));
  const numberOf = new Map(ordered.map(([key], index) => [key, index + 1]));
  const labelsOf = (inCell: string[]): string[] =>
    inCell
      .map((key) => numberOf.get(key) ?? 0)
      .sort((a, b) => a - b)
      .map((number) => (number === 0 ? '∅' : `μ${number}`));
  return {
    labels: keys.map((row) => row.map(labelsOf)),
    matchings: ordered.map(([, each], index) => ({
      label: `μ${index + 1}`,
      ...reportMatching(market, each),
    })),
  };
}

/** The size of any cell, and a page of its stable matchings, from the left side's best. */
export function cellMatchings(
  market: Market,
  cell: Cell,
  { first = 20, after = null }: { readonly first?: number; readonly after?: string | null } = {},
): CellReport {
  checkCount(first, 'first');
  const group = solveCell(market, checkCell(market, cell, 'cell'));
  const { items, hasMore } = listMatchings(market, [group], { first, after });
  return {
    cell: group.cutoffs,
    size: group.size,
    count: String(group.count),
    countIsExact: group.countIsExact,
    matchings: items.map(({ matching, cursor }) => ({
      ...reportMatching(market, measure(market, matching)),
      cursor,
    })),
    hasMore,
  };
}

/** Where on the grid a matching is stable, and the pairs that bound it. Lists longer than `most` are thinned. */
export function staircase(
  market: Market,
  matching: Matching,
  { most = 1000 }: { readonly most?: number } = {},
): Staircase {
  checkCount(most, 'most', 2);
  const thin = <T>(items: readonly T[]): T[] => spaced(0, items.length - 1, most).map((i) => items[i]);
  const pairs = frontier(market, matching);
  const { cutoffs, ...measured } = measure(market, matching);
  const isAcceptable = matching.every((e, d) => e === NONE || entryOf(market[market.single], d, e) !== NONE);
  const maximalPairs = isAcceptable ? measured.maximalPairs : [];
  const cellsUpTo = ([t, s]: Cell, i: number): number =>
    (t - (i === 0 ? cutoffs[0] - 1 : maximalPairs[i - 1][0])) * (s - cutoffs[1] + 1);
  return {
    cutoffs,
    cellCount: maximalPairs.reduce((sum, corner, i) => sum + cellsUpTo(corner, i), 0),
    frontierCount: pairs.length,
    frontier: thin(pairs).map(([d, e]) => ({
      pair: [nameOf(market, 'left', d), nameOf(market, 'right', e)],
      cell: [d + 1, e + 1],
    })),
    maximalPairCount: maximalPairs.length,
    maximalPairs: thin(maximalPairs),
    thinned: Math.max(pairs.length, maximalPairs.length) > most,
  };
}
