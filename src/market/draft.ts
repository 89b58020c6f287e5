import type { ColumnReading } from './columns.js';
import type { Directory } from './directory.js';
import type { AcceptableRule, Details, Lists, SideName } from './roster.js';

/** Takes one choice of a list. Equal levels are a tie. `at` is whatever `placeOfChoice` needs to find it again. */
export type TakeChoice = (id: string, level: number, at: number) => void;

/** Room for one list at a time, in which each id is a number. */
export interface CodedList {
  readonly codes: Int32Array;
  readonly levels: Float64Array;
}

/** A side's ids, and a code that stands for each, or NONE. */
export interface CodedIds {
  readonly ids: readonly string[];
  readonly codes: Int32Array;
}

/** Lists for which a reader has numbered its texts, so that each is looked up once for the whole side. */
export interface CodedLists {
  readonly longest: number;
  /** Empty for a code that names nobody, and null for one that needs more than to be looked up. */
  readonly idOf: (code: number) => string | null;
  /** Of the other side. It counts only while its ids are that side's `soundIds`. */
  readonly known?: CodedIds;
  /** Writes a person's list, and returns its length, or null if it has to be handed over choice by choice. */
  readonly write: (person: number, into: CodedList) => number | null;
}

/** Hands over a person's choices, best first. `coded` gives the same faster, and is lost if the function is wrapped. */
export type Lister = ((person: number, take: TakeChoice) => void) & { readonly coded?: CodedLists };

export type NumberedLists = Lists;

export type Capacities = readonly (number | undefined)[];

export interface Merit {
  /** Lower is better. */
  readonly keys: readonly number[];
  readonly source: string;
  /** The merit again for other capacities on the other side, if it depends on them. */
  readonly withSeats?: (capacity: Capacities) => Merit;
}

/** One side as a layout's reader found it: people in file order, choices still names, ties unbroken. */
export interface DraftSide {
  readonly name: string;
  readonly ids: readonly string[];
  /** The very array `ids`, if a reader knows that each is a valid id and that none is there twice. */
  readonly soundIds?: readonly string[];
  /** One that a reader has made already. It counts only while its ids are the very array `ids`. */
  readonly directory?: Directory;
  /** Without it, merit is the order of `ids`. */
  readonly merit?: Merit;
  readonly eligible?: readonly boolean[];
  /** Undefined for somebody who has none of their own. */
  readonly capacity?: Capacities;
  readonly list: Lister;
  /** The same lists as places in the other side's `ids`, where they are known to be strict and free of repeats. */
  readonly numbered?: NumberedLists;
  readonly placeOf: (person: number) => string;
  readonly placeOfChoice: (person: number, at: number) => string;
  /** Hands over those whom a person will not work with. Levels mean nothing here. */
  readonly refuses?: (person: number, take: TakeChoice) => void;
  readonly placeOfRefusal?: (person: number, at: number) => string;
  /** With its rows in the order of `ids`. */
  readonly details?: Details;
}

/** A fixed or a forbidden pair, by name, and where it stood. */
export interface DraftPair extends Readonly<Record<SideName, string>> {
  readonly place: string;
}

/** What every layout's reader gives to `assemble`. */
export interface Draft extends Readonly<Record<SideName, DraftSide>> {
  readonly layout: string;
  readonly columns?: readonly ColumnReading[];
  readonly name?: string | null;
  readonly quota?: number | null;
  readonly acceptable?: AcceptableRule;
  readonly fixed?: readonly DraftPair[];
  readonly forbidden?: readonly DraftPair[];
}
