import { createHash } from 'node:crypto';
import type { DraftSide } from './draft.js';
import { refuse } from './problems.js';
import type { SideName, TieBreak } from './roster.js';

export interface TieOptions {
  readonly ties?: TieBreak['rule'];
  readonly seed?: string;
  readonly merit?: string;
}

/** The seed of the lottery for ties, or null when ties go by merit. A seed that merit does not need asks for one. */
export function seedOf({ ties, seed, merit }: TieOptions): string | null {
  if ((ties === 'lottery' || merit === 'lottery') && seed === undefined) {
    const flag = ties === 'lottery' ? '--ties' : '--merit';
    refuse(flag, 'A lottery needs a seed, so that it can be drawn again. Give one with --seed.');
  }
  if (merit === 'lottery' && ties !== 'lottery') return null;
  if (ties === 'merit' && seed !== undefined) {
    refuse('--seed', 'A seed is only for --ties lottery or --merit lottery.');
  }
  return seed ?? null;
}

/** A person's lottery ticket; the lower wins. It depends on no one else, so the file's order plays no part. */
export function ticket(seed: string, side: SideName, id: string): number {
  return createHash('sha256').update(`${seed}\n${side}\n${id}`).digest().readUIntBE(0, 6);
}

/** Each person's position in a lottery, from 0. */
export function drawOf(seed: string, side: SideName, ids: readonly string[]): Int32Array {
  const tickets = Float64Array.from(ids, (id) => ticket(seed, side, id));
  const order = Int32Array.from(ids.keys()).sort((a, b) => tickets[a] - tickets[b] || a - b);
  const draw = new Int32Array(ids.length);
  order.forEach((person, position) => (draw[person] = position));
  return draw;
}

/** The people of a draft in merit order, and the number of sets of people who tied. */
export function meritOrder(
  { ids, merit }: DraftSide,
  draw: Int32Array | null,
): { order: number[]; ties: number } {
  const order = ids.map((_, person) => person);
  if (!merit) return { order, ties: 0 };
  const { keys } = merit;
  const breakTie = (a: number, b: number): number => (draw ? draw[a] - draw[b] : a - b);
  order.sort((a, b) => (keys[a] === keys[b] ? breakTie(a, b) : keys[a] < keys[b] ? -1 : 1));
  const tiedAt = (k: number): boolean => k > 0 && keys[order[k]] === keys[order[k - 1]];
  return { order, ties: order.filter((_, k) => tiedAt(k) && !tiedAt(k - 1)).length };
}
