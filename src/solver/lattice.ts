import type { Market } from '../market/market.js';
import { type Poset, type PosetFinder, posetFinder } from './rotations.js';

/**
 * The stable matchings of a cell that changes, held as the two between which they all lie. Whoever changes those
 * two reviews the proposers concerned, so nothing here takes time for people who keep their partner.
 */
export class Lattice {
  /** The proposers whose partner is not the same in all of the cell's stable matchings. */
  readonly moving = new Set<number>();
  /** The same as `moving`, and much quicker to ask. */
  private readonly isMoving: Uint8Array;
  private findPoset: PosetFinder | null = null;
  private found: Poset | null = null;

  /** Each proposer's entry in the best matching for the proposers, and in the best for the receivers. */
  constructor(
    private readonly market: Market,
    readonly top: Int32Array,
    readonly bottom: Int32Array,
  ) {
    this.isMoving = new Uint8Array(top.length);
  }

  /** Takes note of the proposers from `first` up to `end` in a list. Both matchings must be those of one cell. */
  review(proposers: Int32Array, first: number, end: number): void {
    const { top, bottom, isMoving } = this;
    for (let i = first; i < end; i++) {
      const d = proposers[i];
      if (top[d] === bottom[d] && isMoving[d] === 0) continue;
      const moves = top[d] !== bottom[d];
      if (moves) this.moving.add(d);
      else this.moving.delete(d);
      isMoving[d] = Number(moves);
      this.found = null;
    }
  }

  /** Found on demand, and the same object for as long as the moving proposers and their bounds stay the same. */
  poset(): Poset {
    this.findPoset ??= posetFinder(this.market);
    return (this.found ??= this.findPoset(this.moving, this.top, this.bottom));
  }
}
