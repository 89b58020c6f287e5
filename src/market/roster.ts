import type { ColumnReading } from './columns.js';
import type { Warning } from './problems.js';

export type SideName = 'left' | 'right';

export const SIDES = ['left', 'right'] as const;

export const otherSide = (side: SideName): SideName => (side === 'left' ? 'right' : 'left');

/** Who must have listed the other for two people to be an acceptable pair. */
export const ACCEPTABLE_RULES = ['mutual', 'left', 'right', 'either', 'any'] as const;
export type AcceptableRule = (typeof ACCEPTABLE_RULES)[number];

/** A list for each person. Person p's is `choices[start[p]]` up to, not including, `choices[start[p + 1]]`. */
export interface Lists {
  readonly start: Int32Array;
  /** Indexes into the other side, none twice in a list. */
  readonly choices: Int32Array;
}

/** Two people, as indexes in the roster. */
export type PersonPair = readonly [left: number, right: number];

/** Columns that are carried along to tables and letters. They are in no hash and no bundle. */
export interface Details {
  readonly columns: readonly string[];
  /** A row for each person, with null where they have no value. */
  readonly rows: readonly (readonly (string | null)[])[];
}

/** One side's people in merit order. Their lists are best first, as written, and keep one-sided entries. */
export interface RosterSide extends Lists {
  readonly ids: readonly string[];
  /** 1 for a choice that ties with the one before it. A tie stands in its broken order. Null without ties. */
  readonly tied: Uint8Array | null;
  /** 1, or 0 for a person whom the institution will not hire. */
  readonly eligible: Uint8Array;
  /** Seats, 0 or more. Above 1 on one side at most. */
  readonly capacity: Int32Array;
  readonly refuses: Lists | null;
  readonly details: Details | null;
  /** Each person's position, from 0, in the lottery that breaks ties. Null when ties go by merit. */
  readonly draw: Int32Array | null;
  /** The people whose id is a pseudonym. Their lottery tickets cannot be drawn again from it. */
  readonly erased: readonly number[];
}

/** How ties were broken. A certificate is for the market after this. */
export interface TieBreak {
  /** `merit`: ties in lists by merit, ties in merit by file order. `lottery`: both by a seeded draw. */
  readonly rule: 'merit' | 'lottery';
  readonly seed: string | null;
  /** Those whom a person did not list, but can be paired with, count as one tie. */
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
  /** Present unless it is `mutual`. */
  readonly acceptable?: AcceptableRule;
  /** Present if some side's merit order was drawn. */
  readonly meritLottery?: { readonly seed: string; readonly sides: readonly SideName[] };
  /** Present if some side's merit is the order of a spreadsheet's rows, and nobody asked for that. */
  readonly unchosenMerit?: readonly SideName[];
  /** Present if there were tables: what became of each of their columns. It is in no hash and no bundle. */
  readonly columns?: readonly ColumnReading[];
}

/** The lists and the rules: all that decides who can be paired, and whom they prefer. */
export interface Preferences extends Readonly<Record<SideName, RosterSide>> {
  readonly acceptable: AcceptableRule;
  /** Both are in ascending order, without repeats. */
  readonly fixed: readonly PersonPair[];
  readonly forbidden: readonly PersonPair[];
}

/** A market as people gave it, validated: what every reader returns, and what is stored and hashed. */
export interface Roster extends Preferences {
  readonly name: string | null;
  readonly quota: number | null;
  /** The seed of the lottery that breaks ties, even if there is no tie. Null when ties go by merit. */
  readonly seed: string | null;
  readonly reading: Reading;
  readonly warnings: readonly Warning[];
}

export const hasCapacities = (roster: Roster): boolean =>
  SIDES.some((side) => roster[side].capacity.some((seats) => seats > 1));

/** A person's details by column. */
export function detailsOf({ details }: RosterSide, person: number): Record<string, string> {
  const cells = details?.columns.map((column, c) => [column, details.rows[person][c] ?? null] as const);
  return Object.fromEntries((cells ?? []).filter((cell): cell is [string, string] => cell[1] !== null));
}

/** A person's list as they wrote it: one array of people for each place, with several in a tie. */
export function tiersOf({ start, choices, tied }: RosterSide, person: number): number[][] {
  const tiers: number[][] = [];
  for (let k = start[person]; k < start[person + 1]; k++) {
    if (tied?.[k]) tiers[tiers.length - 1].push(choices[k]);
    else tiers.push([choices[k]]);
  }
  return tiers;
}

/** 1 plus the number of people whom `person` strictly preferred to `other`, listed or not. */
export function placeIn({ start, choices, tied }: RosterSide, person: number, other: number): number {
  let k = start[person];
  while (k < start[person + 1] && choices[k] !== other) k++;
  if (k < start[person + 1]) while (tied?.[k]) k--;
  return k - start[person] + 1;
}
