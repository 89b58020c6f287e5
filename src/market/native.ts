import { assemble, type AssembleOptions } from './assemble.js';
import { nativeDraft } from './native-draft.js';
import { Notes } from './notes.js';
import {
  type AcceptableRule,
  detailsOf,
  otherSide,
  type PersonPair,
  type Roster,
  type SideName,
  tiersOf,
} from './roster.js';

export interface NativeAgent {
  readonly id: string;
  /** Best first. A nested array is a tie. */
  readonly prefers: readonly (string | readonly string[])[];
  readonly eligible?: boolean;
  readonly capacity?: number;
  /** Those whom this person is never paired with, whatever the rule. */
  readonly refuses?: readonly string[];
  /** Carried along to tables and letters. */
  readonly details?: Readonly<Record<string, string>>;
}

/** The product's own JSON. Each side is in merit order, best first. */
export interface NativeMarket {
  readonly name?: string;
  readonly quota?: number;
  /** What to call the sides in results, such as "mentor" and "mentee". */
  readonly sides?: Readonly<Record<SideName, string>>;
  /** Who must have listed the other. The default is `mutual`. */
  readonly acceptable?: AcceptableRule;
  readonly fixed?: readonly (readonly [left: string, right: string])[];
  readonly forbidden?: readonly (readonly [left: string, right: string])[];
  readonly left: readonly NativeAgent[];
  readonly right: readonly NativeAgent[];
}

/** Validates a parsed native market. Throws an InputError with every problem that it has. */
export function rosterOf(value: unknown, options: AssembleOptions = {}): Roster {
  const notes = new Notes(false);
  return assemble(nativeDraft(value, notes), options, notes);
}

export interface NativeOptions {
  /** Gives the lists as written. Otherwise every tie stands in its broken order. */
  readonly keepTies?: boolean;
  /** False leaves out people's details. */
  readonly details?: boolean;
}

/** The rules of a native market, in alphabetical order, without those that say nothing. */
export function nativeRules(roster: Roster): Pick<NativeMarket, 'acceptable' | 'fixed' | 'forbidden'> {
  const { acceptable, fixed, forbidden, left, right } = roster;
  const named = ([p, q]: PersonPair): [string, string] => [left.ids[p], right.ids[q]];
  return {
    ...(acceptable !== 'mutual' && { acceptable }),
    ...(fixed.length > 0 && { fixed: fixed.map(named) }),
    ...(forbidden.length > 0 && { forbidden: forbidden.map(named) }),
  };
}

/** The fields of a native market other than its agents, without those that say nothing. */
export function nativeHeading(roster: Roster): Omit<NativeMarket, SideName> {
  const { name, quota, reading } = roster;
  const { sides } = reading;
  return {
    ...(name !== null && { name }),
    ...(quota !== null && { quota }),
    ...((sides.left !== 'left' || sides.right !== 'right') && { sides }),
    ...nativeRules(roster),
  };
}

/** One person, without the fields that say nothing. */
export function nativeAgent(roster: Roster, side: SideName, p: number, options: NativeOptions): NativeAgent {
  const own = roster[side];
  const { ids, start, choices, tied, eligible, capacity, refuses } = own;
  const otherIds = roster[otherSide(side)].ids;
  const names = (people: ArrayLike<number>, from = 0, to = people.length): string[] => {
    const list: string[] = [];
    for (let k = from; k < to; k++) list.push(otherIds[people[k]]);
    return list;
  };
  const agent: { -readonly [Field in keyof NativeAgent]: NativeAgent[Field] } = {
    id: ids[p],
    prefers:
      options.keepTies && tied
        ? tiersOf(own, p).map((tier) => (tier.length > 1 ? names(tier) : otherIds[tier[0]]))
        : names(choices, start[p], start[p + 1]),
  };
  if (!eligible[p]) agent.eligible = false;
  if (capacity[p] !== 1) agent.capacity = capacity[p];
  if (refuses && refuses.start[p] < refuses.start[p + 1]) {
    agent.refuses = names(refuses.choices, refuses.start[p], refuses.start[p + 1]);
  }
  if (options.details !== false && own.details?.rows[p].some((cell) => cell !== null)) {
    agent.details = detailsOf(own, p);
  }
  return agent;
}

/** A roster as a native market. For a large one, `write/native.ts` streams the text. */
export function nativeOf(roster: Roster, options: NativeOptions = {}): NativeMarket {
  const agents = (side: SideName): NativeAgent[] =>
    roster[side].ids.map((_, p) => nativeAgent(roster, side, p, options));
  return { ...nativeHeading(roster), left: agents('left'), right: agents('right') };
}
