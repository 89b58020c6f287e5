import { type Index, NONE } from '../written/index.js';
import { demand } from './demands.js';
import { Undoable } from './undoable.js';

/**
 * One cell, and its best stable matching for the right side: `LeftBest` with the roles exchanged. A move adds
 * right agents and removes left ones.
 *
 * The values are each left agent's bar (its entry for its partner, the end of its list if it has none, and 0
 * outside the cell), and then each right agent's next entry to offer to.
 */
export class RightBest extends Undoable<{ t: number; s: number }> {
  constructor(private readonly index: Index) {
    const { left, right } = index;
    super({ t: left.size, s: 0 }, left.size + right.size, left.size);
    this.values.set(left.start.subarray(1));
    this.values.set(right.start.subarray(0, right.size), left.size);
  }

  entryOf(d: number): number {
    return d < this.now.t && this.values[d] < this.index.left.start[d + 1] ? this.values[d] : NONE;
  }

  goTo(t: number, s: number): void {
    const { now } = this;
    const { left, right } = this.index;
    demand(t <= now.t && s >= now.s, 'step-forward');
    while (now.t > t) {
      const entry = this.entryOf(now.t - 1);
      this.set(--now.t, 0);
      if (entry !== NONE) this.offerSeat(left.partner[entry]);
    }
    for (; now.s < s; now.s++) {
      const seats = Math.min(right.capacity[now.s], right.start[now.s + 1] - right.start[now.s]);
      for (let seat = 0; seat < seats; seat++) this.offerSeat(now.s);
    }
  }

  /** Follows one free seat from right agent to right agent, until a single takes it or a list runs out. */
  private offerSeat(first: number): void {
    const { values } = this;
    const { left, right } = this.index;
    for (let e = first; ;) {
      const end = right.start[e + 1];
      let offer = values[left.size + e];
      while (offer < end && right.twin[offer] >= values[right.partner[offer]]) offer++;
      this.set(left.size + e, Math.min(offer + 1, end));
      if (offer === end) return;
      const given = this.entryOf(right.partner[offer]);
      this.set(right.partner[offer], right.twin[offer]);
      if (given === NONE) return;
      e = left.partner[given];
    }
  }
}
