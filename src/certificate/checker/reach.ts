/** What the lists alone say about the pairs that a cell leaves out. */
import type { Side } from '../../market/market.js';
import type { Index } from '../written/index.js';

/** For each agent, the worst merit rank among its acceptable partners, or 0 if it has none. */
export function lastPartners({ size, start, partner }: Side): Int32Array {
  const last = new Int32Array(size);
  for (let a = 0; a < size; a++) {
    for (let k = start[a]; k < start[a + 1]; k++) if (partner[k] >= last[a]) last[a] = partner[k] + 1;
  }
  return last;
}

export interface Reach {
  /** For each s, the worst left merit rank that is acceptable with a right agent past s. */
  readonly lastLeftPast: Int32Array;
  /** For each s, the number of left agents who are acceptable with a right agent past s. */
  readonly leftNeeded: Float64Array;
  /** For each t, the seats of the right agents who are acceptable with a left agent past t. */
  readonly rightNeeded: Float64Array;
  /** The worst left merit rank that is among the best c acceptable partners, by merit, of somebody with c seats. */
  readonly lastIrreplaceable: number;
}

function seatsPast(side: Side, last: Int32Array, cutoffs: number): Float64Array {
  const seats = new Float64Array(cutoffs + 1);
  for (let a = 0; a < side.size; a++) if (last[a] > 0) seats[last[a] - 1] += side.capacity[a];
  for (let cutoff = cutoffs - 1; cutoff >= 0; cutoff--) seats[cutoff] += seats[cutoff + 1];
  return seats;
}

export function reachOf({ left, right }: Index): Reach {
  const lastOfRight = lastPartners(right);
  const lastLeftPast = new Int32Array(right.size + 1);
  for (let e = right.size - 1; e >= 0; e--) lastLeftPast[e] = Math.max(lastLeftPast[e + 1], lastOfRight[e]);
  const seats = right.capacity.slice();
  let lastIrreplaceable = 0;
  for (let d = 0; d < left.size; d++) {
    for (let k = left.start[d]; k < left.start[d + 1]; k++) {
      if (seats[left.partner[k]]-- > 0) lastIrreplaceable = d + 1;
    }
  }
  return {
    lastLeftPast,
    leftNeeded: seatsPast(left, lastPartners(left), right.size),
    rightNeeded: seatsPast(right, lastOfRight, left.size),
    lastIrreplaceable,
  };
}
