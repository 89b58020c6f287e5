/** What the groups of a ladder come to, size by size. */
import { IntList } from '../market/int-list.js';
import { type Market, NONE } from '../market/market.js';
import { ALWAYS, type Cell, type Outlook, SOMETIMES } from '../market/result.js';
import { SIDES } from '../market/roster.js';
import { visitBand } from './band.js';
import { counter } from './count.js';
import type { Lattice } from './lattice.js';
import { descend, rankWeight } from './optimum.js';
import { outlookByRole, outlookOf, wordsOf } from './outlook.js';
import { byRole, rolesOf } from './roles.js';
import { mirrored, sweep, tourOf, walkThrough } from './tour.js';
import { replay, sumsAlong } from './trace.js';
import type { Walk } from './walk.js';

/** What a rung needs of some groups. */
export interface Summary {
  groups: number;
  count: bigint;
  countIsExact: boolean;
  readonly size: number;
  readonly meritSum: number;
  readonly rankSum: number;
  readonly outlook: Outlook;
}

/** Adds up the groups of each size from `least` to `most`, as they are shown to it. */
class Tally {
  private readonly groups: Float64Array;
  /** Most groups have one matching, and adding big integers is slow. So these are the matchings beyond each first. */
  private readonly further: bigint[];
  private readonly isBound: Uint8Array;
  /** The lowest meritSum, and the rows and columns that have it. */
  private readonly lowest: Float64Array;
  private readonly rivals: IntList[];
  private readonly countAt = counter();

  constructor(
    private readonly market: Market,
    private readonly least: number,
    most: number,
  ) {
    const length = most - least + 1;
    this.groups = new Float64Array(length);
    this.further = new Array<bigint>(length).fill(0n);
    this.isBound = new Uint8Array(length);
    this.lowest = new Float64Array(length).fill(Infinity);
    this.rivals = Array.from({ length }, () => new IntList());
  }

  addGroup(size: number, row: number, column: number, meritSum: number): void {
    const k = size - this.least;
    this.groups[k]++;
    if (meritSum > this.lowest[k]) return;
    const rivals = this.rivals[k];
    if (meritSum < this.lowest[k]) rivals.length = 0;
    rivals.push(row);
    rivals.push(column);
    this.lowest[k] = meritSum;
  }

  addMatchings(size: number, lattice: Lattice): void {
    if (lattice.moving.size === 0) return;
    const { count, countIsExact } = this.countAt(lattice);
    this.further[size - this.least] += count - 1n;
    if (!countIsExact) this.isBound[size - this.least] = 1;
  }

  /** The lowest rankSum among the rivals of each size. They are few, so they are visited again. */
  private rankSums(): Float64Array {
    const { market, least } = this;
    const cells: Cell[] = [];
    for (const { values, length } of this.rivals) {
      for (let i = 0; i < length; i += 2) cells.push(byRole(market, [values[i], values[i + 1]]));
    }
    const tour = tourOf(market, cells);
    const atTop = sumsAlong(tour.trace, rankWeight(market));
    const lowest = new Float64Array(this.rivals.length).fill(Infinity);
    sweep(market, tour, (i, lattice) => {
      const k = tour.sizes[i] - least;
      lowest[k] = Math.min(lowest[k], atTop[i] + descend(market, lattice.poset()).rankSum);
    });
    return lowest;
  }

  /** One for each size that has a group, smallest first. */
  summaries(outlookAt: (size: number) => Outlook): Summary[] {
    const rankSums = this.rankSums();
    return [...this.groups.keys()]
      .filter((k) => this.groups[k] > 0)
      .map((k) => ({
        groups: this.groups[k],
        count: BigInt(this.groups[k]) + this.further[k],
        countIsExact: this.isBound[k] === 0,
        size: this.least + k,
        meritSum: this.lowest[k],
        rankSum: rankSums[k],
        outlook: outlookAt(this.least + k),
      }));
  }
}

/** Of up to four agents, a byte each. What both outlooks say stays, and any difference gives SOMETIMES. */
function widened(ours: number, theirs: number): number {
  const difference = ours ^ theirs;
  return (ours & theirs) | ((difference | (difference >> 1)) & (SOMETIMES * 0x01010101));
}

/** Widens an outlook by that of further groups. */
function widen(outlook: Outlook, further: Outlook): void {
  for (const side of SIDES) {
    const [these, those] = [outlook[side], further[side]];
    const [ours, theirs] = [wordsOf(these), wordsOf(those)];
    for (let word = 0; word < ours.length; word++) ours[word] = widened(ours[word], theirs[word]);
    for (let a = 4 * ours.length; a < these.length; a++) these[a] = widened(these[a], those[a]);
  }
}

function hiredIn(market: Market, entries: Int32Array): Outlook {
  const { proposers, receivers } = rolesOf(market);
  const [ofProposers, ofReceivers] = [new Uint8Array(proposers.size), new Uint8Array(receivers.size)];
  for (let d = 0; d < proposers.size; d++) {
    if (entries[d] !== NONE) ofProposers[d] = ofReceivers[proposers.partner[entries[d]]] = ALWAYS;
  }
  return outlookByRole(market, ofProposers, ofReceivers);
}

/**
 * The full groups of each size from `least` to `most`. Among those of one size, whoever is hired in the first and the
 * last is hired in all. A proposer who is ever hired is hired in the first group that takes them in, and such a
 * receiver is hired in the last group or is the cutoff of one.
 */
export function fullSummaries(market: Market, least: number, most: number): Summary[] {
  const tally = new Tally(market, least, most);
  const length = most - least + 1;
  const outlooks = new Array<Outlook | undefined>(length).fill(undefined);
  const [mostRows, lastRow, lastColumn] = [1, 2, 3].map(() => new Int32Array(length));
  const isLeft = market.single === 'left';
  visitBand(market, least, most, {
    down({ size, proposerCount, receiverCount, meritSum, entry }) {
      tally.addGroup(size, proposerCount, receiverCount, meritSum);
      const k = size - least;
      const { left, right } = (outlooks[k] ??= hiredIn(market, entry));
      for (; mostRows[k] < proposerCount; mostRows[k]++) {
        if (entry[mostRows[k]] !== NONE) (isLeft ? left : right)[mostRows[k]] ||= SOMETIMES;
      }
      (isLeft ? right : left)[receiverCount - 1] ||= SOMETIMES;
      lastRow[k] = proposerCount;
      lastColumn[k] = receiverCount;
    },
    up: (size, lattice) => tally.addMatchings(size, lattice),
  });

  const lastCells = [...outlooks.keys()]
    .filter((k) => outlooks[k])
    .map((k) => byRole(market, [lastRow[k], lastColumn[k]]));
  const { sizes, trace } = walkThrough(market, lastCells);
  replay(trace, market[market.single].size, (i, entries) =>
    widen(outlooks[sizes[i] - least]!, hiredIn(market, entries)),
  );
  return tally.summaries((size) => outlooks[size - least]!);
}

/** The groups of each size in any walk. Under-filled ones lie in no useful order, so their hires are counted. */
export function summariesOf(market: Market, walk: Walk): Summary[] {
  const { rows, columns, sizes, meritSums } = walk;
  if (sizes.length === 0) return [];
  const tally = new Tally(
    market,
    sizes.reduce((a, b) => Math.min(a, b)),
    sizes.reduce((a, b) => Math.max(a, b)),
  );
  sweep(market, mirrored(market, walk), (i, lattice) => {
    tally.addGroup(sizes[i], rows[i], columns[i], meritSums[i]);
    tally.addMatchings(sizes[i], lattice);
  });
  return tally.summaries((size) => outlookOf(market, [walk], size));
}

/** Adds groups with fewer pairs, which leave the recommended matching as it is. */
export function absorb(summary: Summary | undefined, smaller: Summary | undefined): Summary | undefined {
  if (!summary || !smaller) return summary ?? smaller;
  summary.groups += smaller.groups;
  summary.count += smaller.count;
  summary.countIsExact &&= smaller.countIsExact;
  widen(summary.outlook, smaller.outlook);
  return summary;
}
