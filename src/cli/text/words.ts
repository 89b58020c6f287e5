import type { NamedPair } from '../../market/names.js';
import type { Cell } from '../../market/result.js';

/** A count as a result or a report holds it. */
export interface Count {
  readonly count: bigint | string;
  readonly countIsExact: boolean;
}

/** A whole number with commas between its thousands. */
export function figure(whole: number | bigint | string): string {
  const digits = String(whole);
  const lead = digits.length % 3 || 3;
  return digits.slice(0, lead) + digits.slice(lead).replace(/\d{3}/g, ',$&');
}

export function several(whole: number | bigint | string, one: string, many = `${one}s`): string {
  return `${figure(whole)} ${String(whole) === '1' ? one : many}`;
}

/** Digits beyond which a count is given by its order of magnitude. */
const LONGEST_COUNT = 24;

export function countText({ count, countIsExact }: Count): string {
  const digits = String(count);
  if (digits.length <= LONGEST_COUNT) return countIsExact ? figure(digits) : `at least ${figure(digits)}`;
  return `${countIsExact ? 'about' : 'at least'} ${digits[0]}.${digits.slice(1, 3)} × 10^${digits.length - 1}`;
}

export function matchingsText(set: Count, kind: string): string {
  return `${countText(set)} ${kind} ${String(set.count) === '1' ? 'matching' : 'matchings'}`;
}

export const quotaText = (quota: number | null): string =>
  quota === null ? 'No quota' : `Quota ${figure(quota)}`;

export const cellText = ([left, right]: Cell): string => `(${left}, ${right})`;

/** A name that stands in a list, where "Li, Yan" would otherwise be two people. */
export const nameText = (id: string): string => (id.includes(',') ? `"${id}"` : id);

export const pairText = ([left, right]: NamedPair): string => `${nameText(left)}–${nameText(right)}`;

const ITEMS_ON_A_LINE = 8;
const ITEMS_BEFORE_A_CUT = 4;

/** Items on one line. Unless `rows` is unbounded, a long list is cut short. */
export function briefly<Item>(items: readonly Item[], rows: number, textOf: (item: Item) => string): string {
  if (rows === Infinity || items.length <= ITEMS_ON_A_LINE) return items.map(textOf).join(', ') || 'none';
  const shown = items.slice(0, ITEMS_BEFORE_A_CUT).map(textOf).join(', ');
  return `${shown} and ${figure(items.length - ITEMS_BEFORE_A_CUT)} more (see --all)`;
}

/** How much of a set a file holds. */
export function listedText(listed: number, set: Count): string {
  if (set.countIsExact && BigInt(set.count) <= listed) return several(listed, 'matching');
  return `${figure(listed)} of ${countText(set)} matchings (raise --limit for more)`;
}
