import type { Cell } from './result.js';

/**
 * One group, spelt out without listing it. Its matchings are the base with any closed set of rotations applied
 * in the order given. A set is closed if it holds `a` whenever it holds `b`, for every `[a, b]` of `precedes`.
 */
export interface Lattice {
  readonly cutoffs: Cell;
  /**
   * The base, which is the group's best matching for the left side, as changes to the previous lattice's base
   * (to the empty matching for the first): a left agent, then its new partner or NONE, and so on.
   */
  readonly changes: readonly number[];
  /** Cycles of left agents: each takes the next one's partner, and the last takes the first one's. */
  readonly rotations: readonly (readonly number[])[];
  /** Indexes into `rotations`, the lower first, in ascending order. */
  readonly precedes: readonly (readonly [number, number])[];
  /** The case splits that count the closed sets. See `certificate/checker/count.ts`. */
  readonly pivots: readonly number[];
  /**
   * For a group with the most pairs and the lowest meritSum, the closed set with the lowest rankSum, and the
   * flow along each edge of `precedes` that shows it to be the lowest. Both are empty for other groups.
   */
  readonly cheapest: readonly number[];
  readonly flow: readonly number[];
}

/** What the solver hands over so that its answer can be confirmed without a search. Plain JSON. */
export interface Witness {
  /** Every group, in the order of the walk: the full ones, then the under-filled ones. */
  readonly lattices: readonly Lattice[];
  /** The offers of the walk and of its mirror. See `certificate/checker/offers.ts`. */
  readonly leftOffers: readonly number[];
  readonly rightOffers: readonly number[];
}
