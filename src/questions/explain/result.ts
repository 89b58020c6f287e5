/** The words for what a person got. They draw on that person's own row and partners, and on nothing else. */
import { figure } from '../../market/limits.js';
import { otherSide, type Reading, type SideName } from '../../market/roster.js';
import { counted } from '../../market/wording.js';
import type { Partner } from '../pairing.js';

/** All that a private letter may know. */
export interface OwnResult {
  readonly sides: Reading['sides'];
  readonly side: SideName;
  readonly capacity: number;
  readonly listLength: number;
  readonly partners: readonly Partner[];
}

/** "1st", "12th", "22nd". */
export function ordinal(place: number): string {
  const isTeen = Math.floor(place / 10) % 10 === 1;
  return `${figure(place)}${(!isTeen && ['th', 'st', 'nd', 'rd'][place % 10]) || 'th'}`;
}

/** "a", "a and b", "a, b and c". */
export function inWords(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** A side's own name for the middle of a sentence. Null if it has none, or one such as "A" or "team 2". */
export function nounFor(sides: Reading['sides'], side: SideName): string | null {
  const name = sides[side];
  if (name === side || !/\p{L}{3}$/u.test(name)) return null;
  return name.replace(/^\p{Lu}(?=\p{Ll}+$)/u, (first) => first.toLowerCase());
}

/** A wrong guess, such as "lens", costs only the word before a number. */
const LOOKS_PLURAL = /(?:[^siu]s|men|people|children)$/i;

/** A number is no name on its own, so it gets its side's: "project 6", but never "projects 6". */
export function titled(sides: Reading['sides'], side: SideName, id: string, opensSentence = false): string {
  const noun = /^\d+$/.test(id) ? nounFor(sides, side) : null;
  if (noun === null || LOOKS_PLURAL.test(noun)) return id;
  return `${opensSentence ? noun.replace(/^./u, (first) => first.toUpperCase()) : noun} ${id}`;
}

export const choiceText = ({ place, isTied }: Pick<Partner, 'place' | 'isTied'>): string =>
  `your ${isTied ? 'joint ' : ''}${ordinal(place)} choice`;

function partnerText({ sides, side, listLength }: OwnResult, partner: Partner, opensLine = false): string {
  const remarks = [
    ...(partner.isListed ? [choiceText(partner)] : listLength > 0 ? ['not on your list'] : []),
    ...(partner.isFixed ? ['a pair fixed by the organisers'] : []),
  ];
  const name = titled(sides, otherSide(side), partner.id, opensLine);
  return remarks.length > 0 ? `${name} (${remarks.join('; ')})` : name;
}

function placesFilled({ capacity, partners }: OwnResult): string[] {
  if (capacity === 1) return [];
  if (partners.length < capacity)
    return [`That fills ${figure(partners.length)} of your ${figure(capacity)} places.`];
  return [`That fills ${capacity === 2 ? 'both' : `all ${figure(capacity)}`} of your places.`];
}

/** On one line, naming at most `most` partners. */
export function resultSentence(own: OwnResult, most: number): string {
  const { sides, side, partners } = own;
  if (partners.length === 0) {
    const noun = nounFor(sides, otherSide(side));
    return `You are not matched with ${noun === null ? 'anybody' : `any ${noun}`} in this round.`;
  }
  const named = partners.slice(0, most).map((partner) => partnerText(own, partner));
  if (partners.length > most) named.push(counted(partners.length - most, 'other'));
  return [`You are matched with ${inWords(named)}.`, ...placesFilled(own)].join(' ');
}

const MOST_IN_A_SENTENCE = 3;

/** Names every partner, in a list if they are many. */
export function resultParagraph(own: OwnResult): string {
  if (own.partners.length <= MOST_IN_A_SENTENCE) return resultSentence(own, MOST_IN_A_SENTENCE);
  const lines = own.partners.map((partner) => `- ${partnerText(own, partner, true)}`);
  return ['You are matched with:', ...lines, '', ...placesFilled(own)].join('\n');
}
