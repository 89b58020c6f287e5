import { createHash } from 'node:crypto';
import type { DraftSide } from './draft.js';
import { refuse } from './problems.js';
import type { SideName } from './roster.js';

export const TIE_RULES = ['merit', 'lottery'] as const;

export interface TieOptions {
  readonly ties?: (typeof TIE_RULES)[number];
  readonly seed?: string;
}

/** The lottery's seed, or null when ties go by merit. */
export function seedOf({ ties, seed }: TieOptions): string | null {
  if (ties === 'lottery' && seed === undefined) {
    refuse('--ties', 'A lottery needs a seed, so that it can be drawn again. Give one with --seed.');
  }
  if (ties === 'merit' && seed !== undefined) refuse('--seed', 'A seed is only for --ties lottery.');
  return seed ?? null;
}

/** A person's lottery ticket; the lower wins. It depends on no one else, so the file's order plays no part. */
function ticket(seed: string, side: SideName, id: string): number {
  return createHash('sha256').update(`${seed}\n${side}\n${id}`).digest().readUIntBE(0, 6);
}

/** Compares two people, by their places in `ids`, for whom nothing else decides. */
export function tieBreaker(
  seed: string | null,
  side: SideName,
  ids: readonly string[],
): (a: number, b: number) => number {
  if (seed === null) return (a, b) => a - b;
  const tickets = new Float64Array(ids.length);
  const ticketOf = (person: number): number => (tickets[person] ||= ticket(seed, side, ids[person]));
  return (a, b) => ticketOf(a) - ticketOf(b) || a - b;
}

/** The people of a draft in merit order, and the number of sets of people who tied. */
export function meritOrder(
  { ids, merit }: DraftSide,
  side: SideName,
  seed: string | null,
): { order: number[]; ties: number } {
  const order = ids.map((_, person) => person);
  if (!merit) return { order, ties: 0 };
  const { keys } = merit;
  const breakTie = tieBreaker(seed, side, ids);
  order.sort((a, b) => (keys[a] === keys[b] ? breakTie(a, b) : keys[a] < keys[b] ? -1 : 1));
  const tiedAt = (k: number): boolean => k > 0 && keys[order[k]] === keys[order[k - 1]];
  return { order, ties: order.filter((_, k) => tiedAt(k) && !tiedAt(k - 1)).length };
}
