/** Why each person did not get more. These are the facts, and sentences.ts has the words. */
import type { GivenMatching } from '../../market/lookup.js';
import { agentOf, type Market, NONE } from '../../market/market.js';
import { otherSide, type SideName, SIDES } from '../../market/roster.js';
import { barredPairs, openSeats, pairKey } from '../../market/rules.js';
import { whyUnacceptable } from '../../market/unacceptable.js';
import { blocksCutoff, type Situation, situationOf } from '../../solver/blocking.js';
import { checkMatching, type CheckReport } from '../../solver/check.js';
import {
  byName,
  listLength,
  type Pairing,
  pairingOf,
  type Partner,
  partnersOf,
  sharesPlace,
} from '../pairing.js';

export type ChoiceKind =
  | 'ineligible'
  | 'forbidden'
  | 'refused'
  | 'no-seat'
  | 'seats-fixed'
  | 'not-listed-back'
  | 'holds-preferred'
  | 'lost-tie'
  | 'outside-cutoff'
  | 'own-cutoff'
  | 'blocking'
  | 'unavailable';

/** A matching that is to be used or explained, stable or not. A quota of null is no quota. */
export interface MatchingAtQuota<Quota extends number | null = number | null> extends GivenMatching {
  readonly quota: Quota;
}

interface ChoiceReason {
  readonly kind: ChoiceKind;
  /** For `refused`: the refusal is the reader's own. */
  readonly isOwn?: boolean;
  /** For `lost-tie`: it was the tie of those whom the other did not list. */
  readonly amongUnlisted?: boolean;
}

/** Somebody on the reader's list whom they would rather have had. */
export interface Missed extends ChoiceReason, Pick<Partner, 'person' | 'id' | 'place' | 'isTied'> {}

interface SideFacts {
  /** For each person: their seats after the fixed pairs, and the worst place that they gave a chosen partner. */
  readonly seats: Int32Array;
  readonly worstPlace: Int32Array;
  /** The fixed partners whom a person does not have. */
  readonly lacks: Map<number, number[]>;
  /** Those in a barred or lacking pair, whose seats stability does not see as they are. */
  readonly misjudged: Set<number>;
  /** Those with a partner who is not acceptable, and so won no tie. */
  readonly mispaired: Set<number>;
}

/** What all the explanations of one matching share. With it, each costs no more than its reader's own list. */
export interface MatchingFacts extends Readonly<Record<SideName, SideFacts>> {
  readonly market: Market;
  readonly quota: number | null;
  readonly pairing: Pairing;
  readonly situation: Situation;
  readonly ruledOut: Set<number>;
  readonly check: CheckReport<number | null>;
  /** Cutoff-stable, or ordinary-stable where there is no quota. */
  readonly isStable: boolean;
}

/** All that is known of one person's result. */
export interface PersonFacts {
  readonly matchingFacts: MatchingFacts;
  readonly side: SideName;
  readonly person: number;
  /** Null for the ineligible. */
  readonly meritRank: number | null;
  readonly partners: readonly Partner[];
  readonly missed: readonly Missed[];
  /** Whether they are in a blocking pair, perhaps with somebody whom they tied or did not list. */
  readonly isBlocking: boolean;
}

export function matchingFactsOf(market: Market, given: MatchingAtQuota): MatchingFacts {
  const { quota, matching, barred, lacking } = given;
  const check = checkMatching(market, quota, matching, { first: 0, barred, lacking });
  const situation = situationOf(market, quota, matching, lacking.length);
  const pairing = pairingOf(market, given);
  const [left, right] = SIDES.map((side, at): SideFacts => {
    const [own, other] = [market[side].person, market[otherSide(side)].person];
    const { person, place } = pairing[side];
    const seats = openSeats(market.roster, side);
    const worstPlace = new Int32Array(seats.length);
    for (let pair = pairing.fixedCount; pair < pairing.size; pair++)
      worstPlace[person[pair]] = Math.max(worstPlace[person[pair]], place[pair]);
    const lacks = new Map<number, number[]>(lacking.map((pair) => [own[pair[at]], []]));
    for (const pair of lacking) lacks.get(own[pair[at]])?.push(other[pair[1 - at]]);
    const misjudged = new Set([...lacks.keys(), ...barred.map((pair) => pair[at])]);
    const mispaired = new Set(situation.unacceptable.map((pair) => own[pair[at]]));
    return { seats, worstPlace, lacks, misjudged, mispaired };
  });
  const isStable = quota === null ? check.ordinaryStable : check.cutoffStable;
  const ruledOut = barredPairs(market.roster);
  return { market, quota, pairing, situation, ruledOut, check, isStable, left, right };
}

/** Why the other in an agent's entry, whom the agent wishes for, is not their partner. */
function reasonAt(matchingFacts: MatchingFacts, side: SideName, agent: number, entry: number): ChoiceReason {
  const { market, situation, quota } = matchingFacts;
  const theirs = otherSide(side);
  const [other, twin] = [market[side].partner[entry], market[side].twin[entry]];
  const person = market[theirs].person[other];
  if (matchingFacts[theirs].misjudged.has(person)) return { kind: 'unavailable' };
  if (twin >= situation[theirs].wishesEnd[other]) {
    const place = market[theirs].place[twin];
    if (market.isReleased || place > matchingFacts[theirs].worstPlace[person])
      return { kind: 'holds-preferred' };
    const amongUnlisted = place > listLength(market.roster[theirs], person);
    if (amongUnlisted && matchingFacts[theirs].mispaired.has(person)) return { kind: 'unavailable' };
    return { kind: 'lost-tie', amongUnlisted };
  }
  const [d, e] = side === 'left' ? [agent, other] : [other, agent];
  if (quota === null || blocksCutoff(situation, d, e)) return { kind: 'blocking' };
  return { kind: agent >= situation[side].cutoff ? 'own-cutoff' : 'outside-cutoff' };
}

/** On the index of a run that qstable 0.1 stored, each seat gives a reason. The later one here counts. */
const BY_WEIGHT: readonly ChoiceKind[] = ['holds-preferred', 'outside-cutoff', 'own-cutoff', 'blocking'];

/** The reason for each acceptable person whom the reader wishes for. */
function wishesOf(matchingFacts: MatchingFacts, side: SideName, person: number): Map<number, ChoiceReason> {
  const { market, situation } = matchingFacts;
  const { start, partner, person: personOf } = market[side];
  const reasons = new Map<number, ChoiceReason>();
  for (let agent = agentOf(market[side], person); personOf[agent] === person; agent++) {
    for (let entry = start[agent]; entry < situation[side].wishesEnd[agent]; entry++) {
      const other = market[otherSide(side)].person[partner[entry]];
      const [reason, earlier] = [reasonAt(matchingFacts, side, agent, entry), reasons.get(other)];
      if (!earlier || BY_WEIGHT.indexOf(earlier.kind) < BY_WEIGHT.indexOf(reason.kind))
        reasons.set(other, reason);
    }
  }
  return reasons;
}

/** Why somebody on the reader's list is no acceptable pair with them. It seldom has to read the other's list. */
function obstacleTo(
  matchingFacts: MatchingFacts,
  side: SideName,
  person: number,
  other: number,
): ChoiceReason {
  const { roster } = matchingFacts.market;
  const { eligible, capacity } = roster[otherSide(side)];
  if (!eligible[other]) return { kind: 'ineligible' };
  if (matchingFacts.ruledOut.has(pairKey(roster, side, person, other))) {
    const why =
      side === 'left' ? whyUnacceptable(roster, person, other) : whyUnacceptable(roster, other, person);
    return why?.kind === 'refused'
      ? { kind: 'refused', isOwn: why.sides.includes(side) }
      : { kind: 'forbidden' };
  }
  if (capacity[other] === 0) return { kind: 'no-seat' };
  return { kind: matchingFacts[otherSide(side)].seats[other] === 0 ? 'seats-fixed' : 'not-listed-back' };
}

/** `discreet` gives every reason but `blocking` as `unavailable`, since each tells something of somebody else. */
export function personFactsOf(
  matchingFacts: MatchingFacts,
  side: SideName,
  person: number,
  discreet = false,
): PersonFacts {
  const { market, pairing } = matchingFacts;
  const { start, choices, tied } = market.roster[side];
  const { ids } = market.roster[otherSide(side)];
  const { seats, worstPlace, lacks, misjudged } = matchingFacts[side];
  const partners = partnersOf(pairing, side, person);
  const hasFreeSeat = partners.filter(({ isFixed }) => !isFixed).length < seats[person];
  const wantsAbove = hasFreeSeat ? Infinity : seats[person] > 0 ? worstPlace[person] : 0;

  const wishes = wishesOf(matchingFacts, side, person);
  const settled = new Set([...partners.map((partner) => partner.person), ...(lacks.get(person) ?? [])]);
  for (const other of settled) wishes.delete(other);
  const missed: Missed[] = [];
  for (let k = start[person], top = k; k < start[person + 1]; k++) {
    if (!tied?.[k]) top = k;
    const [other, place] = [choices[k], top - start[person] + 1];
    if (place >= wantsAbove) break;
    if (settled.has(other)) continue;
    const reason = wishes.get(other) ?? obstacleTo(matchingFacts, side, person, other);
    const told: ChoiceReason = discreet && reason.kind !== 'blocking' ? { kind: 'unavailable' } : reason;
    missed.push({
      ...told,
      person: other,
      id: ids[other],
      place,
      isTied: sharesPlace(market.roster[side], person, k),
    });
  }
  // A tie stands in its broken order, which tells of the others' merit.
  if (tied) missed.sort((a, b) => a.place - b.place || byName(a.id, b.id));

  const agent = agentOf(market[side], person);
  const judged = misjudged.has(person) ? missed : [...wishes.values()];
  const isBlocking = judged.some(({ kind }) => kind === 'blocking');
  return {
    matchingFacts,
    side,
    person,
    meritRank: agent === NONE ? null : agent + 1,
    partners,
    missed,
    isBlocking,
  };
}
