/**
 * What the solver hands over so that its answer can be confirmed without a search. Plain JSON, and never trusted.
 *
 * A witness sees the market with its single side (the one without capacities) as the left. So t counts agents of
 * `market.single`, and s those of the other side.
 */
import type { Cell } from './result.js';

/**
 * A step is stored as its place in this list, so names are only ever added at the end. All after the first three
 * are the checker's rules.
 */
export const STEPS = [
  'group',
  'mark',
  'undo',
  'too-small',
  'too-large',
  'idle-column',
  'last-left-idle',
  'last-right-idle',
  'no-partners',
  'no-room',
  'left-looks-out',
  'right-looks-out',
  'both-outside',
  'too-many-left-needed',
  'too-many-right-needed',
  'too-few-inside',
] as const;
export type StepName = (typeof STEPS)[number];

/** A way through the grid of cells. Each step is three numbers: its name, and the t and s of its cell. */
export interface Route {
  /** With the left side proposing, from the cell (0, m). Short of an undo, t never falls and s never rises. */
  readonly steps: readonly number[];
  /** With the right side proposing, from the cell (n, 0), through the same groups, the last first. */
  readonly back: readonly number[];
  /** For each group in `steps`, its place in the witness's `posets`, or -1 if it has only one matching. */
  readonly posets: readonly number[];
}

/** The rotations of a group. Groups in a row that have the same ones share them. */
export interface WitnessedPoset {
  /** Cycles of left agents, in an order that can be applied: each agent takes the next one's partner. */
  readonly rotations: readonly (readonly number[])[];
  /** The case splits that count the matchings (see `certificate/checker/count.ts`), or null for no count. */
  readonly pivots: readonly number[] | null;
}

/** The cheapest matching of a poset under some cost, and the flow that shows that none is cheaper. */
export interface WitnessedCut {
  readonly poset: number;
  /** The rotations that lead to it, in ascending order. */
  readonly cheapest: readonly number[];
  /** Three numbers for each edge that carries flow: the earlier rotation, the later, and the amount. */
  readonly flow: readonly number[];
}

export interface Witness {
  /** Accounts for the full groups. Under the ordinary notion it visits the whole market, and nothing else. */
  readonly full: Route;
  readonly underFilled: Route;
  readonly posets: readonly WitnessedPoset[];
  /** By rankSum, for the groups with the most pairs and the lowest meritSum. */
  readonly cuts: readonly WitnessedCut[];
}

/**
 * One group, spelt out without listing it. Its matchings are the base with any closed set of rotations applied
 * in the order given. A set is closed if it holds `a` whenever it holds `b`, for every `[a, b]` of `precedes`.
 * `certificate/lattices.ts` makes these from a witness.
 */
export interface Lattice {
  /** Left and right, whichever side is single. */
  readonly cutoffs: Cell;
  /**
   * The base, which is the group's best matching for the single side, as changes to the previous lattice's base
   * (to the empty matching for the first): a single agent, then their new partner or NONE, and so on.
   */
  readonly changes: readonly number[];
  /** Cycles of single agents: each takes the next one's partner, and the last takes the first one's. */
  readonly rotations: readonly (readonly number[])[];
  /** Indexes into `rotations`, the lower first. */
  readonly precedes: readonly (readonly [number, number])[];
}
