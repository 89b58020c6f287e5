/** The words for a person's reasons. They are addressed to that person, and name nobody on their own side. */
import { figure } from '../../market/limits.js';
import { otherSide, type Roster, type SideName } from '../../market/roster.js';
import { counted } from '../../market/wording.js';
import { listLength, type Pairing, type Partner } from '../pairing.js';
import type { Missed, PersonFacts } from './reasons.js';
import { choiceText, inWords, nounFor, type OwnResult, titled } from './result.js';

export function ownResult(
  { market: { roster } }: Pairing,
  side: SideName,
  person: number,
  partners: readonly Partner[],
): OwnResult {
  const own = roster[side];
  const { sides } = roster.reading;
  return { sides, side, capacity: own.capacity[person], listLength: listLength(own, person), partners };
}

/** How a tie between people of this side is broken. */
function tieBreakOf({ seed, reading }: Roster, side: SideName): string {
  if (seed !== null) return 'by lottery';
  if (reading.meritLottery?.sides.includes(side)) return 'by merit, whose order was drawn by lottery';
  return reading.unchosenMerit?.includes(side)
    ? "by the order of the rows in the organisers' file"
    : 'by merit';
}

/** qstable 0.1 stored lists with their ties broken, so in its markets "above" may stand for a tie. */
function mayHideTies({ left, right, acceptable, reading }: Roster): boolean {
  return acceptable === 'mutual' && !left.tied && !right.tied && (reading.tieBreak?.tiesInLists ?? 0) > 0;
}

function holdsText({ matchingFacts, side }: PersonFacts, { person, kind, amongUnlisted }: Missed): string {
  const { roster } = matchingFacts.market;
  const capacity = roster[otherSide(side)].capacity[person];
  const hasFixed = matchingFacts[otherSide(side)].seats[person] < capacity;
  if (kind === 'holds-preferred') {
    const rival = `somebody they ranked above you${mayHideTies(roster) ? ', or who won a tie with you' : ''}`;
    if (capacity === 1) return `is matched with ${rival}`;
    return `has every place filled by ${hasFixed ? 'a fixed partner or ' : ''}${rival}`;
  }
  const tie = `the tie was broken ${tieBreakOf(roster, side)}`;
  if (capacity === 1) {
    return amongUnlisted
      ? `listed neither you nor their partner, and ${tie}`
      : `is matched with somebody they ranked equally with you, and ${tie}`;
  }
  return amongUnlisted
    ? `is full: they listed neither you nor whoever took their last place, and ${tie}`
    : `is full: their last place went to somebody they ranked equally with you, and ${tie}`;
}

function cutoffText({ matchingFacts, side, partners }: PersonFacts, { person, kind }: Missed): string {
  const { market, situation, pairing } = matchingFacts;
  const because = 'could not be matched with you, because';
  if (situation[side].cutoff === 0) return `${because} fixed pairs fill the quota`;
  if (kind === 'own-cutoff')
    return `${because} ${partners.length > 0 ? 'your free places were' : 'you were'} outside the merit cutoff`;
  const noun = nounFor(market.roster.reading.sides, otherSide(side));
  const cutoff = `the merit cutoff on ${noun === null ? 'their' : `the ${noun}`} side`;
  return pairing[otherSide(side)].first[person] < 0
    ? `was outside ${cutoff}`
    : `had no free place within ${cutoff}`;
}

/** What follows a choice's name. It names nobody. */
export function reasonText(facts: PersonFacts, missed: Missed): string {
  switch (missed.kind) {
    case 'ineligible':
      return 'was not eligible in this round';
    case 'forbidden':
      return 'could not be matched with you, because the organisers ruled that pair out';
    case 'refused':
      return missed.isOwn
        ? 'is also somebody you asked not to be matched with'
        : 'asked not to be matched with you';
    case 'no-seat':
      return 'had no place to offer in this round';
    case 'seats-fixed':
      return 'had no place beyond what the organisers fixed beforehand';
    case 'not-listed-back':
      return 'did not list you, and could be matched only with somebody they listed';
    case 'holds-preferred':
    case 'lost-tie':
      return holdsText(facts, missed);
    case 'outside-cutoff':
    case 'own-cutoff':
      return cutoffText(facts, missed);
    case 'blocking':
      return 'could have been matched with you: nothing in the rules of this round stands in the way';
    case 'unavailable':
      return 'was not available to you';
  }
}

export function sentenceFor(facts: PersonFacts, missed: Missed): string {
  const name = titled(
    facts.matchingFacts.market.roster.reading.sides,
    otherSide(facts.side),
    missed.id,
    true,
  );
  return `${name} (${choiceText(missed)}) ${reasonText(facts, missed)}.`;
}

/** How far down the order of merit the matching goes, for somebody below that. */
function reachOfMerit({ matchingFacts, side }: PersonFacts, meritRank: number, discreet: boolean): string[] {
  const { market, situation, pairing } = matchingFacts;
  const { reading, seed } = market.roster;
  const noun = nounFor(reading.sides, side);
  const aside = pairing.fixedCount > 0 ? ', fixed pairs aside,' : '';
  const bySeats = market.isReleased && market[side].size > market.roster[side].ids.length;
  const ranks = `merit rank ${figure(situation[side].cutoff)}, and yours is ${figure(meritRank)}`;
  const reach = `On ${noun === null ? 'your' : `the ${noun}`} side${aside} matching went down to ${ranks}${bySeats ? ', counting every seat' : ''}.`;
  if (reading.meritLottery?.sides.includes(side)) return [reach, 'The order of merit was drawn by lottery.'];
  if (reading.unchosenMerit?.includes(side))
    return [reach, "The order of merit is that of the rows in the organisers' file."];
  if (discreet || !reading.tieBreak?.tiesInMerit) return [reach];
  return [
    reach,
    `Any tie in merit was broken by ${seed === null ? "the order in the organisers' file" : 'lottery'}.`,
  ];
}

function whyUnmatched(facts: PersonFacts, discreet: boolean): string[] {
  const { matchingFacts, side, person, meritRank, missed, isBlocking } = facts;
  const { market, quota, situation, pairing } = matchingFacts;
  const { acceptable, [side]: own } = market.roster;
  if (meritRank === null) return ['You were not eligible.'];
  if (own.capacity[person] === 0) return ['You had no place to offer.'];
  if (matchingFacts[side].lacks.has(person) || isBlocking) return [];
  const hasList = listLength(own, person) > 0;
  if (!hasList && (acceptable === 'mutual' || acceptable === side))
    return ['You listed nobody, and could be matched only with somebody you listed.'];

  const nobody = `${hasList ? 'nobody on your list' : 'nobody'} was available to you.`;
  const { cutoff } = situation[side];
  if (quota !== null && meritRank <= cutoff) return [`You were within the merit cutoff, but ${nobody}`];
  const sentences = [];
  if (quota !== null && pairing.size >= quota)
    sentences.push(`The quota of ${counted(quota, 'pair')} is filled.`);
  const isByMerit = missed.some(({ kind }) => kind === 'own-cutoff');
  if (cutoff > 0 && (isByMerit || !situation.hasFreePlace))
    sentences.push(...reachOfMerit(facts, meritRank, discreet));
  return isByMerit ? sentences : [...sentences, nobody.replace('n', 'N')];
}

/** The sentences that follow a person's result: why they have nobody, and whether the matching is sound. */
export function causesOf(facts: PersonFacts, discreet = false): string[] {
  const { matchingFacts, side, person, partners, isBlocking } = facts;
  const { roster } = matchingFacts.market;
  const sentences = partners.length === 0 ? whyUnmatched(facts, discreet) : [];
  const owed = matchingFacts[side].lacks
    .get(person)
    ?.map((other) => titled(roster.reading.sides, otherSide(side), roster[otherSide(side)].ids[other]));
  if (owed) sentences.push(`The organisers fixed you with ${inWords(owed)}, but this matching lacks that.`);
  if (matchingFacts.isStable) return sentences;
  const outcome =
    isBlocking || owed ? 'and you have grounds to ask for it to be changed' : 'so it may yet be changed';
  return [
    ...sentences,
    `This matching is not ${matchingFacts.quota === null ? 'stable' : 'cutoff-stable'}, ${outcome}.`,
  ];
}
