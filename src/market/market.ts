import { linkSides } from './link.js';
import type { Matching, Pair } from './result.js';
import type { PersonPair, Preferences, Roster, RosterSide, SideName } from './roster.js';
import { agentLists, agentsOf } from './rules.js';

/**
 * One side, as the algorithms see it. An *agent* is an eligible person, named by their merit rank less one. An
 * *entry* is one acceptable pair in an agent's strict list, so a lower entry is a better partner.
 */
export interface Side {
  readonly size: number;
  /** Each agent's index in the roster. */
  readonly person: Int32Array;
  /** Each agent's seats, less those that fixed pairs use. An agent with none has no entries. */
  readonly capacity: Int32Array;
  /** Agent a's entries are `start[a]` up to, not including, `start[a + 1]`. */
  readonly start: Int32Array;
  /** The agent of the other side that each entry names. */
  readonly partner: Int32Array;
  /** The same pair's entry on the other side. */
  readonly twin: Int32Array;
  /** Each entry's place in the list as written, from 1. Stability goes by entries; sums and words by places. */
  readonly place: Int32Array | Uint16Array;
}

export interface Market {
  readonly roster: Roster;
  readonly left: Side;
  readonly right: Side;
  /** The side on which nobody has more than one seat; left if that is true of both. */
  readonly single: SideName;
  /** By left merit rank. They are in no `Matching`, and are no acceptable pair. */
  readonly fixed: readonly Pair[];
  /** Set on the index that `releasedIndex` makes for what qstable 0.1 stored. */
  readonly isReleased?: true;
}

/** Stands for no agent and for no entry. */
export const NONE = -1;

type Index = Omit<Market, 'roster'>;

/** A reader indexes its roster to find the one-sided entries, and its caller should not pay again. */
const indexed = new WeakMap<RosterSide, { of: Preferences; index: Index }>();
const INDEXED_BY = ['right', 'acceptable', 'fixed', 'forbidden'] as const;

/** Takes out the ineligible, applies the rules, and keeps the acceptable pairs. Linear in their number. */
export function indexPreferences(preferences: Preferences): Index {
  const { left, right, fixed } = preferences;
  const known = indexed.get(left);
  if (known && INDEXED_BY.every((part) => known.of[part] === preferences[part])) return known.index;
  const [leftAgents, rightAgents] = fixed.length > 0 ? [agentsOf(left), agentsOf(right)] : [[], []];
  const index: Index = {
    ...linkSides(agentLists(preferences, 'left'), agentLists(preferences, 'right')),
    single: left.capacity.some((seats) => seats > 1) ? 'right' : 'left',
    fixed: fixed.map(([p, q]) => [leftAgents[p], rightAgents[q]]),
  };
  indexed.set(left, { of: preferences, index });
  return index;
}

export function indexMarket(roster: Roster): Market {
  return { roster, ...indexPreferences(roster) };
}

/** Lets go of the index that is remembered for this roster. */
export function forgetIndex({ left }: Roster): void {
  indexed.delete(left);
}

/** Visits a matching's pairs, in the single side's merit order. */
export function eachPair(
  { single }: Market,
  matching: Matching,
  visit: (left: number, right: number) => void,
): void {
  for (let a = 0; a < matching.length; a++) {
    if (matching[a] === NONE) continue;
    if (single === 'left') visit(a, matching[a]);
    else visit(matching[a], a);
  }
}

/** A person's agent, or NONE if they are not eligible. Agents ascend with the roster, so bisection finds it. */
export function agentOf({ person }: Side, wanted: number): number {
  let low = 0;
  for (let high = person.length; low < high;) {
    const middle = (low + high) >> 1;
    if (person[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return person[low] === wanted ? low : NONE;
}

export const personPair = ({ left, right }: Market, [d, e]: Pair): PersonPair => [
  left.person[d],
  right.person[e],
];

/** All of a matching's pairs, the fixed ones too: by left merit rank, and then down that person's list. */
export function pairsOf(market: Market, matching: Matching, fixed = market.fixed): Pair[] {
  const pairs: Pair[] = [];
  eachPair(market, matching, (d, e) => pairs.push([d, e]));
  if (market.single === 'right') {
    const position = matching.map((d, e) =>
      d === NONE ? NONE : (market.right.twin[entryOf(market.right, e, d)] ?? NONE),
    );
    pairs.sort((a, b) => a[0] - b[0] || position[a[1]] - position[b[1]]);
  }
  return fixed.length === 0 ? pairs : [...fixed, ...pairs].sort((a, b) => a[0] - b[0]);
}

/** The entry of `agent` that names `partner`, or NONE if the two are no acceptable pair. */
export function entryOf(side: Side, agent: number, partner: number): number {
  for (let entry = side.start[agent]; entry < side.start[agent + 1]; entry++) {
    if (side.partner[entry] === partner) return entry;
  }
  return NONE;
}
