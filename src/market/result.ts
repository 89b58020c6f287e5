/** Results in agents, not names. `report.ts` has the same with names. */

/** The market cut to the best `left` left agents and the best `right` right agents. */
export type Cell = readonly [left: number, right: number];

/** For each agent of the market's single side, their partner or NONE. The fixed pairs are not in it. */
export type Matching = Int32Array;

/** A left agent and a right agent. */
export type Pair = readonly [left: number, right: number];

export type Notion = 'cutoff' | 'pairwise' | 'ordinary';

/** All matchings of the stable set with the same cutoffs: the stable matchings of one tight cell. */
export interface Group {
  readonly cutoffs: Cell;
  /** The ordinary notion's one group is the stable matchings of this cell, the whole market, and not of a tight one. */
  readonly cell?: Cell;
  /** With the fixed pairs. */
  readonly size: number;
  readonly meritSum: number;
  /** A lower bound when `countIsExact` is false. */
  readonly count: bigint;
  readonly countIsExact: boolean;
}

/** The cell whose stable matchings a group is. */
export const cellOf = ({ cell, cutoffs }: Pick<Group, 'cell' | 'cutoffs'>): Cell => cell ?? cutoffs;

/** Some groups, by left cutoff and then right, with the number of matchings in them. */
export interface GroupSet {
  readonly groups: readonly Group[];
  readonly count: bigint;
  readonly countIsExact: boolean;
}

export const NEVER = 0;
export const SOMETIMES = 1;
export const ALWAYS = 2;

/** NEVER, SOMETIMES or ALWAYS for each agent. */
export interface Outlook {
  readonly left: Uint8Array;
  readonly right: Uint8Array;
}

/** Each agent's outlook, from how many of `all` groups or matchings hire them. */
export function classify(hired: Int32Array, all: number): Uint8Array {
  const outlook = new Uint8Array(hired.length);
  for (let a = 0; a < hired.length; a++)
    outlook[a] = hired[a] === 0 ? NEVER : hired[a] === all ? ALWAYS : SOMETIMES;
  return outlook;
}

/** A matching with its measures. */
export interface Measured {
  readonly matching: Matching;
  /** With the fixed pairs, which count in no other measure. */
  readonly size: number;
  readonly cutoffs: Cell;
  /** By left merit rank. */
  readonly maximalPairs: readonly Cell[];
  readonly meritSum: number;
  readonly rankSum: number;
}

export interface StableSet<Quota extends number | null = number | null> extends GroupSet {
  /** With the fixed pairs. Null for the ordinary notion. */
  readonly quota: Quota;
  readonly outlook: Outlook;
  readonly recommended: Measured;
}

/** What a solve tells its user, and so what a certificate is about. */
export interface Answer<Quota extends number | null = number | null> {
  readonly stableSet: StableSet<Quota>;
  /** The matchings shown: any distinct members of the stable set. */
  readonly listed: readonly Measured[];
}

/** A change of quota. Groups are kept, lost or gained whole. */
export interface Step {
  readonly from: StableSet<number>;
  readonly to: StableSet<number>;
  readonly kept: GroupSet;
  readonly lost: GroupSet;
  readonly gained: GroupSet;
}
