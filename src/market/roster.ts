import type { Warning } from './problems.js';

export type SideName = 'left' | 'right';

/** One side's people in merit order, with their lists as written and every tie broken. */
export interface RosterSide {
  readonly ids: readonly string[];
  /** Person p's list is `choices[start[p]]` up to, not including, `choices[start[p + 1]]`. */
  readonly start: Int32Array;
  /** Indexes into the other side's `ids`, best first, none twice in a list. One-sided entries are kept. */
  readonly choices: Int32Array;
  /** 1, or 0 for a person whom the institution will not hire. */
  readonly eligible: Uint8Array;
  /** Seats, at least 1. Above 1 on one side at most. */
  readonly capacity: Int32Array;
}

/** How ties were broken. A certificate is for the market after this. */
export interface TieBreak {
  /** `merit`: ties in lists by merit, ties in merit by file order. `lottery`: both by a seeded draw. */
  readonly rule: 'merit' | 'lottery';
  readonly seed: string | null;
  readonly tiesInLists: number;
  readonly tiesInMerit: number;
}

/** What was understood of the input. Every result repeats it. */
export interface Reading {
  readonly layout: string;
  /** The sides' own names, such as "mentor"; "left" and "right" where the input gives none. */
  readonly sides: Readonly<Record<SideName, string>>;
  /** Where each side's merit came from, in words: "the order in the file", "the column 'rank'". */
  readonly merit: Readonly<Record<SideName, string>>;
  /** Null when the input had no tie. */
  readonly tieBreak: TieBreak | null;
}

/** A market as people gave it, validated: what every reader returns, and what is stored and hashed. */
export interface Roster {
  readonly name: string | null;
  readonly quota: number | null;
  readonly left: RosterSide;
  readonly right: RosterSide;
  readonly reading: Reading;
  readonly warnings: readonly Warning[];
}
