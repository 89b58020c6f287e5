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

function sideWords(name: string): SideWords {
  const unnamed = name === 'left' || name === 'right';
  const noun = unnamed
    ? `${name}-side person`
    : name.replace(/^\p{Lu}(?=\p{Ll}+$)/u, (first) => first.toLowerCase());
  // A side called "A" or "team 2" has no plural.
  const inflects = /\p{L}{3}$/u.test(noun);
  const [one, many] = inflects ? [pluralize.singular(noun), pluralize.plural(noun)] : [noun, noun];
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
