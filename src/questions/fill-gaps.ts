/** What if every pair in force stays together, and only the empty places are filled? */
import type { Change } from '../market/changes.js';
import { givenOfPeople, peopleOf } from '../market/in-force.js';
import { asGiven, type GivenMatching } from '../market/lookup.js';
import { agentOf, indexMarket, type Market } from '../market/market.js';
import { type NamedPair, namePeople } from '../market/names.js';
import { notionAt, openPlaces } from '../market/quota.js';
import { type MatchingReport, reportMatching } from '../market/report.js';
import type { Measured } from '../market/result.js';
import { reviseRoster } from '../market/revise.js';
import { type PersonPair, placeIn, type Roster, SIDES } from '../market/roster.js';
import { whyUnacceptable } from '../market/unacceptable.js';
import { counted } from '../market/wording.js';
import { movesBetween } from '../solver/moves.js';
import type { Proof } from './decision.js';
import type { DisruptionResult } from './least-disruption.js';
import { marketNotes } from './notes.js';
import type { AtQuota, EarlyAnswer, RunOptions } from './options.js';
import { answerSolve, type SolveAnswer } from './solve.js';

/** A pair in force that cannot stay together. */
export interface DroppedPair {
  readonly pair: NamedPair;
  readonly reason: string;
}

export interface KeptPairs {
  /** The market with the pairs that can stand fixed, and the quota as its own. It has the same people. */
  readonly market: Market;
  /** How many pairs that fixed. */
  readonly newlyFixed: number;
  readonly dropped: readonly DroppedPair[];
}

/** Why two people cannot be a fixed pair. They need not have listed each other. */
function whyBarred(roster: Roster, pair: PersonPair): string | null {
  const why = whyUnacceptable({ ...roster, fixed: [] }, ...pair);
  const who = why && namePeople(roster, pair)[SIDES.indexOf(why.sides[0])];
  switch (why?.kind) {
    case 'ineligible':
      return `${who} is not eligible.`;
    case 'forbidden':
      return 'The pair is forbidden.';
    case 'refused':
      return `${who} refuses this partner.`;
    case 'no-seat':
      return `${who} has withdrawn, or takes nobody.`;
    default:
      return null;
  }
}

type Drop = (pair: PersonPair, reason: string) => void;

/** Somebody with more partners than seats keeps those highest on their list, and among equals the best in merit. */
function withinSeats(roster: Roster, pairs: readonly PersonPair[], drop: Drop): PersonPair[] {
  const sides = [roster.left, roster.right];
  const lessOneEach = (seats: Int32Array[], taken: readonly PersonPair[]): Int32Array[] => {
    for (const pair of taken) pair.forEach((person, k) => seats[k][person]--);
    return seats;
  };
  const free = lessOneEach(
    sides.map(({ capacity }) => capacity.slice()),
    roster.fixed,
  );
  const spare = lessOneEach(
    free.map((seats) => seats.slice()),
    pairs,
  );
  const placeOf = (pair: PersonPair, k: number): number =>
    spare[k][pair[k]] < 0 ? placeIn(sides[k], pair[k], pair[1 - k]) : 0;
  const inTurn = pairs
    .map((pair) => ({ pair, place: placeOf(pair, 0) + placeOf(pair, 1) }))
    .sort((a, b) => a.place - b.place);
  return inTurn
    .map(({ pair }) => pair)
    .filter((pair) => {
      const full = pair.findIndex((person, k) => free[k][person] === 0);
      if (full < 0) {
        lessOneEach(free, [pair]);
        return true;
      }
      const { ids, capacity } = sides[full];
      drop(
        pair,
        `${ids[pair[full]]} takes ${counted(capacity[pair[full]], 'partner')}, and has no seat left for this pair.`,
      );
      return false;
    });
}

/** Fixes every pair in force that can still stand. Over the quota, those with the lowest sum of merit ranks stay. */
export function keepPairs(market: Market, quota: number | null, current: GivenMatching): KeptPairs {
  const { roster } = market;
  const places = openPlaces(market, quota);
  const dropped: DroppedPair[] = [];
  const drop: Drop = (pair, reason) => void dropped.push({ pair: namePeople(roster, pair), reason });

  const isFixed = new Set(roster.fixed.map(String));
  const allowed = peopleOf(market, current).filter((pair) => {
    if (isFixed.has(String(pair))) return false;
    const reason = whyBarred(roster, pair);
    if (reason) drop(pair, reason);
    return !reason;
  });
  const kept = withinSeats(roster, allowed, drop);
  if (kept.length > places) {
    const meritSum = ([p, q]: PersonPair): number => agentOf(market.left, p) + agentOf(market.right, q);
    kept.sort((a, b) => meritSum(a) - meritSum(b) || a[0] - b[0]);
    for (const pair of kept.splice(places))
      drop(
        pair,
        `The quota is ${quota}. The places go to fixed pairs, and then to the pairs that are best in merit.`,
      );
  }

  const changes = kept.map((pair): Change => {
    const [left, right] = namePeople(roster, pair);
    return { kind: 'fix', left, right };
  });
  if (quota !== roster.quota) changes.push({ kind: 'quota', quota });
  return {
    market: changes.length > 0 ? indexMarket(reviseRoster(roster, changes)) : market,
    newlyFixed: kept.length,
    dropped,
  };
}

/** A matching of the market that `keepPairs` made, as one of the market that it was given. */
export const beforeFixing = (market: Market, kept: KeptPairs, { matching }: Measured): GivenMatching =>
  givenOfPeople(market, peopleOf(kept.market, asGiven(matching)));

export interface GapsQuestion
  extends AtQuota, GivenMatching, Omit<RunOptions, 'limit'>, EarlyAnswer<GapsAnswer> {}

/** `matching` is the recommended one once the kept pairs are fixed. Those are outside the claim of stability. */
export interface GapsResult<Form = MatchingReport> extends DisruptionResult<Form> {
  readonly dropped: readonly DroppedPair[];
}

/** `matching` and `proof` are about `market`, in which the kept pairs are fixed. */
export type GapsAnswer = GapsResult<Measured> & { readonly market: Market; readonly proof: Proof | null };

export async function answerGaps(market: Market, question: GapsQuestion): Promise<GapsAnswer> {
  const { quota, onChecked } = question;
  const kept = keepPairs(market, quota, question);
  const before = peopleOf(market, question);
  const answerOf = ({ decision, proof }: SolveAnswer): GapsAnswer => {
    const next = beforeFixing(market, kept, decision);
    const after = new Set(peopleOf(market, next).map(String));
    return {
      quota,
      notion: notionAt(quota),
      matching: decision,
      before: before.length,
      kept: before.filter((pair) => after.has(String(pair))).length,
      dropped: kept.dropped,
      moves: movesBetween(market, question, next.matching),
      certificate: proof?.certificate ?? null,
      ...marketNotes(kept.market, quota),
      market: kept.market,
      proof,
    };
  };
  const solved = await answerSolve(kept.market, {
    ...question,
    objective: undefined,
    limit: 0,
    onChecked: onChecked && ((early, checked) => onChecked(answerOf(early), checked)),
  });
  return answerOf(solved);
}

export function reportGaps(answer: GapsAnswer): GapsResult {
  const { quota, notion, before, kept, dropped, moves, certificate, reading, warnings } = answer;
  const matching = reportMatching(answer.market, answer.matching);
  return { quota, notion, matching, before, kept, dropped, moves, certificate, reading, warnings };
}
