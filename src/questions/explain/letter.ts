/** The words of an explanation. They are addressed to the person, and name nobody but those on its own list. */

import { counted } from '../../market/wording.js';

export const CHOICE_KINDS = [
  'ineligible',
  'not-listed-back',
  'holds-preferred',
  'outside-cutoff',
  'own-cutoff',
  'blocking',
  'unavailable',
] as const;
export type ChoiceKind = (typeof CHOICE_KINDS)[number];

interface Ranked {
  readonly id: string;
  readonly rank: number;
}

/** All that a letter may draw on. */
export interface Case {
  readonly sideName: string;
  readonly otherSideName: string;
  readonly quota: number;
  readonly hasFreePlace: boolean;
  /** Null for the ineligible. */
  readonly meritRank: number | null;
  readonly cutoff: number;
  /** Whether anybody on the side has several seats, each of which has a merit rank. */
  readonly ranksAreSeats: boolean;
  readonly capacity: number;
  readonly listLength: number;
  readonly partners: readonly Ranked[];
  /** The reasons that occur among the missed choices. */
  readonly kinds: ReadonlySet<ChoiceKind>;
  readonly cutoffStable: boolean;
}

const MOST_PARTNERS_NAMED = 10;

/** "1st", "12th", "22nd". */
function ordinal(place: number): string {
  const isTeen = Math.floor(place / 10) % 10 === 1;
  return `${place}${(!isTeen && ['th', 'st', 'nd', 'rd'][place % 10]) || 'th'}`;
}

/** "a", "a and b", "a, b and c". */
function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

function describe({ listLength }: Case, { id, rank }: Ranked): string {
  return `${id} (${rank > listLength ? 'not on your list' : `your ${ordinal(rank)} choice`})`;
}

function reasonFor(facts: Case, kind: ChoiceKind, hasSeats: boolean): string {
  const cutoff = `the merit cutoff on the ${facts.otherSideName} side`;
  switch (kind) {
    case 'ineligible':
      return 'could not be hired in this round';
    case 'not-listed-back':
      return 'did not list you, and a pair needs both to list each other';
    case 'holds-preferred':
      return hasSeats
        ? 'has every seat filled by somebody they ranked above you'
        : 'is paired with somebody they ranked above you';
    case 'outside-cutoff':
      return hasSeats
        ? `had no seat for you within ${cutoff}`
        : `was outside ${cutoff}, and so was not hired`;
    case 'own-cutoff':
      return facts.partners.length > 0
        ? 'could not be paired with you, because your free seats were outside the merit cutoff'
        : 'could not be paired with you, because you were outside the merit cutoff';
    case 'blocking':
      return 'would also rather be paired with you, and neither merit nor the quota stands in the way';
    case 'unavailable':
      return 'was not available to you';
  }
}

export function sentenceFor(facts: Case, choice: Ranked & { kind: ChoiceKind }, hasSeats: boolean): string {
  return `${describe(facts, choice)} ${reasonFor(facts, choice.kind, hasSeats)}.`;
}

function hiredSummary(facts: Case): string[] {
  const { partners, capacity, kinds } = facts;
  const named = partners.slice(0, MOST_PARTNERS_NAMED).map((partner) => describe(facts, partner));
  if (partners.length > named.length) named.push(counted(partners.length - named.length, 'other'));
  const sentences = [`You are hired, and paired with ${listed(named)}.`];
  if (capacity > 1) sentences.push(`That fills ${partners.length} of your ${capacity} seats.`);
  if (kinds.size === 0 && partners.length < capacity) sentences.push('You listed nobody else.');
  return sentences;
}

function causeOfNotHiring(facts: Case, meritRank: number): string[] {
  const { kinds, cutoff, quota, sideName } = facts;
  if (facts.listLength === 0) return ['You listed nobody, and people are paired only with those they list.'];
  if (kinds.has('blocking')) return [];
  const unavailable = 'on your list was available to you.';
  if (meritRank <= cutoff) return [`You were within the merit cutoff, but nobody ${unavailable}`];

  const sentences = facts.hasFreePlace ? [] : [`The quota of ${counted(quota, 'pair')} is filled.`];
  if (cutoff > 0) {
    const reach = `hiring went down to merit rank ${cutoff}, and yours is ${meritRank}`;
    sentences.push(`On the ${sideName} side ${reach}${facts.ranksAreSeats ? ', counting every seat' : ''}.`);
  }
  return kinds.has('own-cutoff') ? sentences : [...sentences, `Nobody ${unavailable}`];
}

export function summaryFor(facts: Case): string {
  const { meritRank, partners, kinds, cutoffStable } = facts;
  if (meritRank === null) return 'You are not hired, because you were not eligible in this round.';
  const sentences =
    partners.length > 0 ? hiredSummary(facts) : ['You are not hired.', ...causeOfNotHiring(facts, meritRank)];
  if (kinds.has('blocking')) {
    sentences.push('This matching is not cutoff-stable, and you have grounds to ask for it to be changed.');
  } else if (!cutoffStable) {
    sentences.push('This matching is not cutoff-stable, so it may yet be changed.');
  }
  return sentences.join(' ');
}
