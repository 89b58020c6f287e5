import pluralize from 'pluralize';

export type Side = 'LEFT' | 'RIGHT';
export const SIDES = ['LEFT', 'RIGHT'] as const;

/** What to call a side, in the forms that sentences and headings need. */
export interface SideWords {
  readonly one: string;
  readonly many: string;
  readonly One: string;
  readonly Many: string;
}
export type Sides = Readonly<Record<Side, SideWords>>;

export function capitalised(text: string): string {
  return text.replace(/^./u, (first) => first.toUpperCase());
}

const LETTERS = new Intl.Segmenter('en');
const LONGEST_SIDE_NAME = 28;

export function clipped(text: string, length: number): string {
  const letters = Array.from(LETTERS.segment(text), ({ segment }) => segment);
  return letters.length <= length ? text : `${letters.slice(0, length - 1).join('')}…`;
}

/**
 * For text that holds names but cannot isolate them in `<bdi>`, such as a sentence from the server. A name with a
 * direction override would turn the rest of it backwards.
 */
export function withoutOverrides(text: string): string {
  return text.replace(/[\u202a-\u202e\u2066-\u2069]/g, '');
}

/** A sentence of a check, which says "hired", as a coordinator would put it. The word alone may be part of a name. */
export function plainSentence(sentence: string): string {
  return withoutOverrides(sentence).replace(/\b((?:is|are|was|be|been) (?:not )?)hired\b/g, '$1matched');
}

/** The most that the API takes for a name, less room for the number of a reading. */
const LONGEST_NAME = 236;

/** "Spring (reading 2)" after "Spring", and then "Spring (reading 3)". */
export function nextReadingName(name: string): string {
  const [, stem = name, count = '1'] = /^(.*) \(reading (\d{1,4})\)$/s.exec(name) ?? [];
  return `${stem.slice(0, LONGEST_NAME).replace(/[\ud800-\udbff]$/, '')} (reading ${Number(count) + 1})`;
}

/** A round's name as its participants know it, without the number of a reading. */
export function publicName(name: string): string {
  return name.replace(/ \(reading \d{1,4}\)$/, '');
}

function nounsFor(name: string): [one: string, many: string] {
  if (name === 'left' || name === 'right') return [`${name}-side person`, `${name}-side people`];
  // A side called "A", "0" or "team 2" has no plural.
  if (!/\p{L}{3}$/u.test(name)) return [`“${name}” person`, `“${name}” people`];
  const noun = name.replace(/^\p{Lu}(?=\p{Ll}+$)/u, (first) => first.toLowerCase());
  return [pluralize.singular(noun), pluralize.plural(noun)];
}

function sideWords(name: string): SideWords {
  const [one, many] = nounsFor(clipped(withoutOverrides(name), LONGEST_SIDE_NAME));
  return { one, many, One: capitalised(one), Many: capitalised(many) };
}

export function sidesOf({ left, right }: Record<'left' | 'right', { name: string }>): Sides {
  return { LEFT: sideWords(left.name), RIGHT: sideWords(right.name) };
}

export function otherSide(side: Side): Side {
  return side === 'LEFT' ? 'RIGHT' : 'LEFT';
}

/** A count of matchings comes as a decimal string, since it can pass 2^53. */
export function figure(count: number | string): string {
  return (typeof count === 'string' ? BigInt(count) : count).toLocaleString('en');
}

export function counted(count: number | string, one: string, many = pluralize.plural(one)): string {
  return `${figure(count)} ${String(count) === '1' ? one : many}`;
}

export function matchingCount({ count, countIsExact }: { count: string; countIsExact: boolean }): string {
  return `${countIsExact ? '' : 'at least '}${counted(count, 'stable matching')}`;
}

/** "at quota 20", or "with no quota". */
export function atQuota(quota: number | null): string {
  return quota === null ? 'with no quota' : `at quota ${figure(quota)}`;
}

const ORDINALS = new Intl.PluralRules('en', { type: 'ordinal' });
const SUFFIXES: Partial<Record<Intl.LDMLPluralRule, string>> = { one: 'st', two: 'nd', few: 'rd' };

export function ordinal(rank: number): string {
  return figure(rank) + (SUFFIXES[ORDINALS.select(rank)] ?? 'th');
}

export function dateAndTime(instant: string): string {
  return new Date(instant).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
}

export function duration(milliseconds: number): string {
  if (milliseconds < 1) return 'under 1 ms';
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}
