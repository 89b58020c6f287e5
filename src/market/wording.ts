import { figure } from './limits.js';
import type { AcceptableRule, Reading } from './roster.js';

const LONGEST_QUOTE = 60;

/** The user's text for a message: in quotes, cut short, and with no control character left in it. */
export function quote(text: string): string {
  const cut = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `"${cut.replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, escape)}"`;
}

/** Any JSON value for a message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'number' || typeof value === 'boolean' || value === null) return String(value);
  if (value === undefined) return 'missing';
  return Array.isArray(value) ? 'a list' : 'an object';
}

/** The first few of `total` items, and how many more there are. */
export function someOf(items: readonly string[], total = items.length, separator = ', ', most = 8): string {
  const shown = items.slice(0, most);
  const rest = total > shown.length ? [`and ${figure(total - shown.length)} more`] : [];
  return [...shown, ...rest].join(separator);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${figure(count)} ${count === 1 ? one : many}`;
}

/** Ends the sentence "Two people can be paired…". */
export function ruleText(rule: AcceptableRule, sides: Reading['sides']): string {
  if (rule === 'left' || rule === 'right') return `if the one on the ${sides[rule]} side listed the other`;
  return {
    mutual: 'if each listed the other',
    either: 'if at least one listed the other',
    any: 'whether or not they listed each other',
  }[rule];
}
