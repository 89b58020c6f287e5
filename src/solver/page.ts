import { refuse } from '../market/problems.js';

/** A stretch of a list that may be too long to spell out. */
export interface Page {
  /** How many to give: 100 by default, and Infinity for all. */
  readonly first?: number;
  /** How many to pass over. */
  readonly offset?: number;
}

export function checkCount(value: number, place: string, least = 0): number {
  if (value >= least && (Number.isInteger(value) || value === Infinity)) return value;
  refuse(place, `Give a whole number of at least ${least}, not ${value}.`);
}

/** Whether the item with an index is on the page. */
export function pageFilter({ first = 100, offset = 0 }: Page): (index: number) => boolean {
  const end = checkCount(offset, 'offset') + checkCount(first, 'first');
  return (index) => index >= offset && index < end;
}
