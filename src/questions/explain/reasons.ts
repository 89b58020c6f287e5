import { type Market, NONE } from '../../market/market.js';
import { refuse } from '../../market/problems.js';
import { checkQuota } from '../../market/quota.js';
import type { Matching } from '../../market/result.js';
import { otherSide, type SideName } from '../../market/roster.js';
import { blocksCutoff, eachWishingPair, type Situation, situationOf } from '../../solver/blocking.js';
import { type Case, type ChoiceKind, sentenceFor, summaryFor } from './letter.js';
import { type Page, pageFilter } from '../../solver/page.js';

export { CHOICE_KINDS, type ChoiceKind } from './letter.js';

/** Somebody on the person's list. `rank` is the place there, from 1, with ties broken. */
export interface Choice {
  readonly id: string;
  readonly rank: number;
}

export interface MissedChoice extends Choice {
  readonly kind: ChoiceKind;
  readonly sentence: string;
}

export interface Explanation {
  readonly side: SideName;
  readonly id: string;
  readonly quota: number;
  readonly status: 'hired' | 'not-hired' | 'ineligible';
  /** That of the first seat; null for the ineligible. */
  readonly meritRank: number | null;
  /** The matching's cutoff on the person's side. */
  readonly cutoff: number;
  readonly capacity: number;
  readonly partners: readonly Choice[];
  /** Of the whole matching. */
  readonly cutoffStable: boolean;
  readonly summary: string;
  readonly choiceCount: number;
  /** A page of those whom the person would rather have had, or as well for a free seat, best first. */
  readonly choices: readonly MissedChoice[];
}

export interface ExplainOptions extends Page {
  /** Gives every reason but `blocking` as `unavailable`, since each tells something of another's list or merit. */
  readonly discreet?: boolean;
}

/** Where several seats give several reasons for one choice, the later one here is the one that counts. */
const BY_WEIGHT = ['holds-preferred', 'outside-cutoff', 'own-cutoff', 'blocking'] as const;

function seatsOf(market: Market, side: SideName, person: number): number[] {
  const first = market[side].person.indexOf(person);
  return first < 0 ? [] : Array.from({ length: market.roster[side].capacity[person] }, (_, i) => first + i);
}

/** Why the seats did not get each person who lists them back and whom one of them wishes for. */
function reasonsOf(
  market: Market,
  situation: Situation,
  side: SideName,
  seats: number[],
): Map<number, ChoiceKind> {
  const { start, partner, twin } = market[side];
  const [own, theirs] = [situation[side], situation[otherSide(side)]];
  const { person } = market[otherSide(side)];
  const reasonFor = (seat: number, entry: number): (typeof BY_WEIGHT)[number] => {
    const other = partner[entry];
    if (twin[entry] >= theirs.wishesEnd[other]) return 'holds-preferred';
    const [d, e] = side === 'left' ? [seat, other] : [other, seat];
    if (blocksCutoff(situation, d, e)) return 'blocking';
    return seat >= own.cutoff ? 'own-cutoff' : 'outside-cutoff';
  };

  const reasons = new Map<number, (typeof BY_WEIGHT)[number]>();
  for (const seat of seats) {
    for (let entry = start[seat]; entry < own.wishesEnd[seat]; entry++) {
      const [reason, earlier] = [reasonFor(seat, entry), reasons.get(person[partner[entry]])];
      if (earlier && BY_WEIGHT.indexOf(earlier) >= BY_WEIGHT.indexOf(reason)) continue;
      reasons.set(person[partner[entry]], reason);
    }
  }
  return reasons;
}

function isCutoffStable(market: Market, quota: number, situation: Situation): boolean {
  let stable = situation.size <= quota && situation.unacceptable.length === 0;
  eachWishingPair(market, situation, (d, e) => (stable &&= !blocksCutoff(situation, d, e)));
  return stable;
}

/**
 * Why a person, given by its index in the roster, is not hired or did not get each better partner. The matching
 * may be any. Nothing in the result names a third person or gives away more of another's list than the reason.
 */
export function explain(
  market: Market,
  quota: number,
  matching: Matching,
  side: SideName,
  person: number,
  options: ExplainOptions = {},
): Explanation {
  const [own, others] = [market.roster[side], market.roster[otherSide(side)]];
  const id = own.ids[person] ?? refuse('person', `The ${side} side has nobody at index ${person}.`);
  const onPage = pageFilter(options);
  quota = checkQuota(quota, 'quota');
  const situation = situationOf(market, quota, matching);
  const seats = seatsOf(market, side, person);

  const list = own.choices.subarray(own.start[person], own.start[person + 1]);
  const rankOf = new Map(Array.from(list, (choice, i) => [choice, i + 1]));
  const held = seats
    .map((seat) => situation[side].partner[seat])
    .filter((other) => other !== NONE)
    .map((other) => market[otherSide(side)].person[other]);
  // A partner who is not on the list, which only an infeasible matching has, comes after all who are.
  const partners = held.map((p) => ({ id: others.ids[p], rank: rankOf.get(p) ?? list.length + 1 }));
  const worstRank = partners.reduce((worst, { rank }) => Math.max(worst, rank), 0);
  const wanted = held.length < seats.length ? list : list.subarray(0, Math.max(worstRank - 1, 0));

  const reasons = reasonsOf(market, situation, side, seats);
  const isHeld = new Set(held);
  const missed = Array.from(wanted, (choice, i) => ({ choice, rank: i + 1 }))
    .filter(({ choice }) => !isHeld.has(choice))
    .map(({ choice, rank }) => {
      const kind = reasons.get(choice) ?? (others.eligible[choice] ? 'not-listed-back' : 'ineligible');
      const isHidden = options.discreet && kind !== 'blocking';
      return { choice, rank, kind: isHidden ? ('unavailable' as const) : kind };
    });

  const facts: Case = {
    sideName: market.roster.reading.sides[side],
    otherSideName: market.roster.reading.sides[otherSide(side)],
    quota,
    hasFreePlace: situation.hasFreePlace,
    meritRank: seats.length > 0 ? seats[0] + 1 : null,
    cutoff: situation[side].cutoff,
    ranksAreSeats: market[side].person.some((p) => own.capacity[p] > 1),
    capacity: own.capacity[person],
    listLength: list.length,
    partners,
    kinds: new Set(missed.map(({ kind }) => kind)),
    cutoffStable: isCutoffStable(market, quota, situation),
  };
  const { meritRank, cutoff, capacity, cutoffStable } = facts;
  return {
    side,
    id,
    quota,
    status: meritRank === null ? 'ineligible' : held.length > 0 ? 'hired' : 'not-hired',
    meritRank,
    cutoff,
    capacity,
    partners,
    cutoffStable,
    summary: summaryFor(facts),
    choiceCount: missed.length,
    choices: missed
      .filter((_, index) => onPage(index))
      .map(({ choice, rank, kind }) => {
        const missedChoice = { id: others.ids[choice], rank, kind };
        return { ...missedChoice, sentence: sentenceFor(facts, missedChoice, others.capacity[choice] > 1) };
      }),
  };
}
