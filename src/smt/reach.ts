import type { Market } from '../market/market.js';

/**
 * How much a proof asks of Z3, in units of one acceptable pair: the pairs are encoded once, and each group or
 * matching adds a question that fixes every agent of the single side.
 */
export function workOf(market: Market, questions: number): number {
  return (
    market.left.partner.length +
    (market.left.size + market.right.size) / 4 +
    (questions * market[market.single].size) / 20
  );
}

/** About what one core does in a third of the time, so that a busy machine still finishes. */
const WORK_A_SECOND = 400;
const WORK_A_MEGABYTE = 128;

export const secondsFor = (work: number): number => work / WORK_A_SECOND;

export function fitsTime(work: number, seconds: number): boolean {
  return work <= seconds * WORK_A_SECOND;
}

/** Past this the encoding is not even built, for it is built outside Z3's own budget. */
export function fitsMemory(work: number, megabytes: number): boolean {
  return work <= megabytes * WORK_A_MEGABYTE;
}
