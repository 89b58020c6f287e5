/** Holds one matching to the definitions. It needs no witness, and time for the pairs at most. */
import type { Cell, Matching, Measured } from '../../market/result.js';
import { idsOf, type Index, NONE, oriented } from './index.js';

export type Stability = 'cutoff' | 'pairwise' | 'ordinary';

export interface Examined {
  readonly measured: Measured;
  /** Its pairs, as left entries. */
  entries(): Int32Array;
  /** Why it is not stable, or null if it is. The ordinary notion reads no quota. */
  objection(notion: Stability, quota: number | null): string | null;
}

type Blocks = (d: number, e: number, rightEntry: number) => boolean;

/** A matching of acceptable pairs, laid out so that a wish is tested in constant time. */
interface Layout extends Pick<Measured, 'size' | 'meritSum' | 'rankSum'> {
  /** Each left agent's entry for its partner, or the end of its list. It wishes for the entries before that. */
  readonly ofLeft: Int32Array;
  /** The same for each right agent: its worst partner's entry, or the end of its list while it has a free seat. */
  readonly ofRight: Int32Array;
  readonly free: Int32Array;
  /** The cutoffs. */
  readonly t: number;
  readonly s: number;
}

function layOut(index: Index, matching: Matching): Layout | string {
  const { left, right } = index;
  const { start, partner, twin } = left;
  if (matching.length !== left.size) return 'It is not a matching of this market.';
  const [ofLeft, ofRight, free] = [start.slice(1), new Int32Array(right.size), right.capacity.slice()];
  let [size, t, s, meritSum, rankSum] = [index.written.fixed.length, 0, 0, 0, 0];
  for (let d = 0; d < matching.length; d++) {
    const e = matching[d];
    if (e === NONE) continue;
    if (e < 0 || e >= free.length) return 'It is not a matching of this market.';
    const end = ofLeft[d];
    let k = start[d];
    while (k < end && partner[k] !== e) k++;
    if (k === end) return `${idsOf(index, d, e).join(' and ')} are not an acceptable pair.`;
    if (free[e]-- === 0)
      return `${idsOf(index, d, e)[index.isSwapped ? 0 : 1]} has more partners than seats.`;
    ofLeft[d] = k;
    ofRight[e] = Math.max(ofRight[e], twin[k]);
    size++;
    t = d + 1;
    s = Math.max(s, e + 1);
    meritSum += d + 1 + e + 1;
    rankSum += left.place[k] + right.place[twin[k]];
  }
  for (let e = 0; e < free.length; e++) if (free[e] > 0) ofRight[e] = right.start[e + 1];
  return { ofLeft, ofRight, free, size, t, s, meritSum, rankSum };
}

/** The pairs who wish for each other, and whom no other such pair beats or equals in merit on both sides. */
function frontierOf(
  { left: { start, partner, twin } }: Index,
  { ofLeft, ofRight }: Layout,
): [number, number][] {
  const frontier: [number, number][] = [];
  for (let d = 0, best = ofRight.length; d < ofLeft.length && best > 0; d++) {
    const before = best;
    for (let k = start[d], end = ofLeft[d]; k < end; k++) {
      if (partner[k] < best && twin[k] < ofRight[partner[k]]) best = partner[k];
    }
    if (best < before) frontier.push([d, best]);
  }
  return frontier;
}

/** The matching's measures and stability, or why it is not a matching of acceptable pairs. */
export function examine(index: Index, matching: Matching): Examined | string {
  const { left, right } = index;
  const layout = layOut(index, matching);
  if (typeof layout === 'string') return layout;
  const { ofLeft, ofRight, free, size, t, s, meritSum, rankSum } = layout;
  const frontier = frontierOf(index, layout);
  // The largest cells that hold the matching and no wish: each stops just short of two neighbours on the frontier.
  const corners: Cell[] = [];
  let columns = right.size;
  for (const [d, e] of [...frontier, [left.size, 0]]) {
    if (d >= t && columns >= s) corners.push(oriented(index, d, columns));
    columns = e;
  }
  if (index.isSwapped) corners.reverse();

  function wishingPair(blocks: Blocks): [number, number] | undefined {
    for (let d = 0; d < left.size; d++) {
      for (let k = left.start[d]; k < ofLeft[d]; k++) {
        const e = left.partner[k];
        if (left.twin[k] < ofRight[e] && blocks(d, e, left.twin[k])) return [d, e];
      }
    }
    return undefined;
  }

  /** Whether two can come together so that both leave somebody, or one leaves somebody whom the newcomer outranks. */
  function displaces(): Blocks {
    // For each right entry, the partner of least merit among those whom its owner likes less.
    const leastAfter = new Int32Array(right.partner.length);
    for (let e = 0; e < right.size; e++) {
      for (let j = right.start[e + 1] - 1, least = NONE; j >= right.start[e]; j--) {
        leastAfter[j] = least;
        if (matching[right.partner[j]] === e) least = Math.max(least, right.partner[j]);
      }
    }
    return (d, e, j) =>
      matching[d] === NONE ? d < leastAfter[j] : leastAfter[j] !== NONE || (free[e] > 0 && e < matching[d]);
  }

  function blockingPair(notion: Stability, hasRoom: boolean): [number, number] | undefined {
    if (notion === 'ordinary') return frontier.at(0);
    const freePair = hasRoom ? wishingPair((d, e) => matching[d] === NONE && free[e] > 0) : undefined;
    const within = frontier.find(([d, e]) => d < t && e < s);
    // Whoever displaces somebody is within the cutoffs.
    return freePair ?? (notion === 'pairwise' && within ? wishingPair(displaces()) : within);
  }

  return {
    measured: { matching, size, cutoffs: oriented(index, t, s), maximalPairs: corners, meritSum, rankSum },
    entries: () => ofLeft.filter((_, d) => matching[d] !== NONE),
    objection(notion, quota) {
      const places = notion === 'ordinary' ? Infinity : (quota ?? Infinity);
      if (size > places) return `It has ${size} pairs, and the quota is ${places}.`;
      const pair = blockingPair(notion, size < places);
      return pair ? `${idsOf(index, ...pair).join(' and ')} block it.` : null;
    },
  };
}

/** Whether a matching's size, cutoffs and sums are as somebody says. */
export function hasMeasures(measured: Measured, said: Measured): boolean {
  const text = ({ size, cutoffs, meritSum, rankSum }: Measured): string =>
    [size, cutoffs, meritSum, rankSum].join();
  return text(measured) === text(said);
}

export function hasMaximalPairs(measured: Measured, said: Measured): boolean {
  return measured.maximalPairs.join(' ') === said.maximalPairs.join(' ');
}
