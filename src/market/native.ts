import { assemble } from './assemble.js';
import { nativeDraft } from './native-draft.js';
import { Notes } from './notes.js';
import type { Roster, RosterSide, SideName } from './roster.js';
import type { TieOptions } from './ties.js';

export interface NativeAgent {
  readonly id: string;
  /** Best first. A nested array is a tie. */
  readonly prefers: readonly (string | readonly string[])[];
  readonly eligible?: boolean;
  readonly capacity?: number;
}

/** The product's own JSON. Each side is in merit order, best first. */
export interface NativeMarket {
  readonly name?: string;
  readonly quota?: number;
  /** What to call the sides in results, such as "mentor" and "mentee". */
  readonly sides?: Readonly<Record<SideName, string>>;
  readonly left: readonly NativeAgent[];
  readonly right: readonly NativeAgent[];
}

/** Validates a parsed native market. Throws an InputError with every problem that it has. */
export function rosterOf(value: unknown, options: TieOptions = {}): Roster {
  const notes = new Notes();
  return assemble(nativeDraft(value, notes), options, notes);
}

/** The fields of a native market other than its agents, without those that say nothing. */
export function nativeHeading({ name, quota, reading }: Roster): Omit<NativeMarket, SideName> {
  const { sides } = reading;
  return {
    ...(name !== null && { name }),
    ...(quota !== null && { quota }),
    ...((sides.left !== 'left' || sides.right !== 'right') && { sides }),
  };
}

function nativeAgents(
  { ids, start, choices, eligible, capacity }: RosterSide,
  other: RosterSide,
): NativeAgent[] {
  return ids.map((id, p) => ({
    id,
    prefers: Array.from(choices.subarray(start[p], start[p + 1]), (choice) => other.ids[choice]),
    ...(!eligible[p] && { eligible: false }),
    ...(capacity[p] > 1 && { capacity: capacity[p] }),
  }));
}

/** A roster as a native market, ties broken. For a large one, `write/native.ts` streams the text. */
export function nativeOf(roster: Roster): NativeMarket {
  const { left, right } = roster;
  return { ...nativeHeading(roster), left: nativeAgents(left, right), right: nativeAgents(right, left) };
}
