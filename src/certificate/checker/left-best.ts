import { type Index, NONE } from '../written/index.js';
import { demand } from './demands.js';
import { lastPartners } from './reach.js';
import { Undoable } from './undoable.js';

interface Counters {
  /** The cell, and its size. */
  t: number;
  s: number;
  size: number;
  /** The worst merit rank that is acceptable with some single left agent of the cell. */
  reachOfSingles: number;
  /** No left entry from here on names a right agent of the cell who has a free seat. */
  cleared: number;
}

/**
 * One cell, and its best stable matching for the left side, by deferred acceptance.
 *
 * Invariant: a pair that a left agent has passed over, or was displaced from, is in no stable matching of this
 * cell, nor of any with more left agents or fewer right ones (lemmas/refusal.smt2). So a move in either of
 * those directions only continues the run.
 *
 * The values are each left agent's entry for its partner; then each right agent's bar (it takes exactly the
 * entries before that one) and its free seats; then a bit for each right entry, set while that pair is together.
 */
export class LeftBest extends Undoable<Counters> {
  private readonly bars: number;
  private readonly bits: number;
  /** Without seats a bar is the one entry held, and no bits are kept. */
  private readonly hasSeats: boolean;
  private readonly lastPartner: Int32Array;
  /** How many left agents from each one on are known to be refused by everybody, here and at any lower s. */
  private readonly hopeless: Int32Array;

  /** `skips` passes over the hopeless, and then `reachOfSingles` is not kept. */
  constructor(
    private readonly index: Index,
    private readonly skips: boolean,
  ) {
    const { left, right } = index;
    const now = { t: 0, s: right.size, size: 0, reachOfSingles: 0, cleared: left.partner.length };
    super(now, left.size + 2 * right.size + (right.partner.length >> 5) + 1, left.size);
    this.bars = left.size;
    this.bits = left.size + 2 * right.size;
    this.hasSeats = right.capacity.some((seats) => seats > 1);
    this.lastPartner = skips ? new Int32Array(0) : lastPartners(left);
    this.hopeless = new Int32Array(left.size + 1);
    this.values.fill(NONE, 0, left.size);
    for (let e = 0; e < right.size; e++) {
      this.values[this.bars + 2 * e] = right.start[e + 1];
      this.values[this.bars + 2 * e + 1] = right.capacity[e];
    }
  }

  entryOf(d: number): number {
    return this.values[d];
  }

  /** The end of e's list while e has a free seat, its worst partner's entry once full, and 0 outside the cell. */
  barOf(e: number): number {
    return this.values[this.bars + 2 * e];
  }

  /** For a right agent of the cell. */
  partnersOf(e: number): number {
    return this.index.right.capacity[e] - this.values[this.bars + 2 * e + 1];
  }

  wouldTake(entry: number): boolean {
    const { partner, twin } = this.index.left;
    return twin[entry] < this.barOf(partner[entry]);
  }

  /** Whether somebody in the cell with a free seat is acceptable with a left agent outside it. */
  hasSeatForOutsider(): boolean {
    const { left, right } = this.index;
    for (const { now } = this; now.cleared > left.start[now.t]; now.cleared--) {
      const e = left.partner[now.cleared - 1];
      if (this.barOf(e) === right.start[e + 1]) return true;
    }
    return false;
  }

  /** Gives d the partner at an entry who would take it. Returns the left agent who makes room, or NONE. */
  hire(d: number, entry: number): number {
    const { left, right } = this.index;
    const at = this.bars + 2 * left.partner[entry];
    const bar = this.values[at];
    const free = this.values[at + 1];
    this.set(d, entry);
    this.flip(left.twin[entry]);
    if (free <= 1) this.set(at, this.hasSeats ? this.heldBefore(bar) : left.twin[entry]);
    if (free === 0) {
      this.flip(bar);
      return right.partner[bar];
    }
    this.set(at + 1, free - 1);
    this.now.size++;
    return NONE;
  }

  goTo(t: number, s: number): void {
    const { now, hopeless } = this;
    const { left, right } = this.index;
    demand(t >= now.t && s <= now.s, 'step-forward');
    while (now.s > s) {
      const e = --now.s;
      let held = this.hasSeats ? right.start[e + 1] : this.barOf(e);
      this.set(this.bars + 2 * e, 0);
      for (let count = this.partnersOf(e); count > 0; count--) {
        if (this.hasSeats) held = this.heldBefore(held);
        now.size--;
        this.propose(right.partner[held], right.twin[held] + 1);
      }
    }
    for (let d = now.t; d < t;) {
      if (hopeless[d] > 0) d += hopeless[d] += hopeless[d + hopeless[d]];
      else if (this.propose(d, left.start[d]) || !this.skips) d++;
      else hopeless[d++] = 1;
    }
    now.t = t;
  }

  override mark(): void {
    // What is cleared before the mark need not be read again after each undo.
    this.hasSeatForOutsider();
    super.mark();
  }

  override undo(): void {
    const { s } = this.now;
    super.undo();
    if (this.now.s > s) this.hopeless.fill(0);
  }

  /** Follows one chain of displacements. False if the first agent's every offer is refused. */
  private propose(first: number, from: number): boolean {
    const { values, bars } = this;
    const { start, partner, twin } = this.index.left;
    for (let d = first, entry = from, isTaken = false; ; isTaken = true) {
      const end = start[d + 1];
      while (entry < end && twin[entry] >= values[bars + 2 * partner[entry]]) entry++;
      if (entry === end) {
        if (values[d] !== NONE) this.set(d, NONE);
        if (!this.skips) this.now.reachOfSingles = Math.max(this.now.reachOfSingles, this.lastPartner[d]);
        return isTaken;
      }
      d = this.hire(d, entry);
      if (d === NONE) return true;
      entry = this.entryOf(d) + 1;
    }
  }

  private flip(rightEntry: number): void {
    if (!this.hasSeats) return;
    const word = this.bits + (rightEntry >> 5);
    this.set(word, this.values[word] ^ (1 << (rightEntry & 31)));
  }

  /** The last right entry before `end` whose pair is together. There must be one. */
  private heldBefore(end: number): number {
    let word = end >> 5;
    let held = this.values[this.bits + word] & ~(-1 << (end & 31));
    while (held === 0) held = this.values[this.bits + --word];
    return 32 * word + 31 - Math.clz32(held);
  }
}
