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

/** The matching's measures and stability, or why it is not a matching of acceptable pairs. */
export function examine(index: Index, matching: Matching): Examined | string {
  const { left, right } = index;
  if (matching.length !== left.size) return 'It is not a matching of this market.';
  // Each left agent's entry for its partner, or the end of its list. It wishes for the entries before that.
  const ofLeft = left.start.slice(1);
  // Each right agent's free seats, and its worst partner's entry.
  const [free, worst] = [right.capacity.slice(), new Int32Array(right.size)];
  let [size, t, s, meritSum, rankSum] = [index.written.fixed.length, 0, 0, 0, 0];
  for (let d = 0; d < left.size; d++) {
    const e = matching[d];
    if (e === NONE) continue;
    if (!(e >= 0 && e < right.size)) return 'It is not a matching of this market.';
    let k = left.start[d];
    while (k < ofLeft[d] && left.partner[k] !== e) k++;
    if (k === ofLeft[d]) return `${idsOf(index, d, e).join(' and ')} are not an acceptable pair.`;
    if (free[e]-- === 0)
      return `${idsOf(index, d, e)[index.isSwapped ? 0 : 1]} has more partners than seats.`;
    ofLeft[d] = k;
    worst[e] = Math.max(worst[e], left.twin[k]);
    size++;
    t = d + 1;
    s = Math.max(s, e + 1);
    meritSum += d + 1 + e + 1;
    rankSum += left.place[k] + right.place[left.twin[k]];
  }
  const isWanted = (k: number): boolean => free[left.partner[k]] > 0 || left.twin[k] < worst[left.partner[k]];

  // With the first d left agents, no two wish for each other among the first `columns` right agents.
  const frontier: [number, number][] = [];
  const corners: Cell[] = [];
  let columns = right.size;
  for (let d = 0; d < left.size && columns > 0; d++) {
    const before = columns;
    for (let k = left.start[d]; k < ofLeft[d]; k++) {
      if (left.partner[k] < columns && isWanted(k)) columns = left.partner[k];
    }
    if (columns === before) continue;
    frontier.push([d, columns]);
    if (d >= t && before >= s) corners.push(oriented(index, d, before));
  }
  if (columns >= s) corners.push(oriented(index, left.size, columns));
  if (index.isSwapped) corners.reverse();

  function wishingPair(blocks: Blocks): [number, number] | undefined {
    for (let d = 0; d < left.size; d++) {
      for (let k = left.start[d]; k < ofLeft[d]; k++) {
        if (isWanted(k) && blocks(d, left.partner[k], left.twin[k])) return [d, left.partner[k]];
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
