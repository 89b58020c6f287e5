/** The estimate that decides whether Z3 runs. bench/z3.js prints it beside the measured times that it is fitted to. */
import type { Market } from '../market/market.js';
import { otherSide } from '../market/roster.js';

/** Each seat after a person's first is a count over their whole list. This is the length of all those counts. */
function countedEntries(market: Market): number {
  const { capacity, start } = market[otherSide(market.single)];
  return capacity.reduce((sum, seats, agent) => {
    const length = start[agent + 1] - start[agent];
    return sum + length * Math.max(0, Math.min(seats, length) - 1);
  }, 0);
}

/** How much a proof asks of Z3. */
export interface Work {
  /** Of the encoding, in units of one acceptable pair. */
  readonly size: number;
  /** Processor time, without the second or two that Z3 takes to start. */
  readonly seconds: number;
}

const PAIRS_READ_A_SECOND = 1500;
const PAIRS_SWEPT_A_SECOND = 230_000;
const SIZE_A_MEGABYTE = 128;

/**
 * The pairs and seats are encoded once. Each group or matching adds a question, which names every agent of the
 * single side, and whose answer sweeps over every pair.
 */
export function workOf(market: Market, questions: number): Work {
  const [pairs, agents] = [market.left.partner.length, market[market.single].size];
  const encoding = pairs + (market.left.size + market.right.size) / 4 + countedEntries(market) / 20;
  return {
    size: encoding + (questions * agents) / 20,
    seconds: encoding / PAIRS_READ_A_SECOND + (questions * (pairs + agents)) / PAIRS_SWEPT_A_SECOND,
  };
}

export function plus(work: Work, more: Work, times = 1): Work {
  return { size: work.size + times * more.size, seconds: work.seconds + times * more.seconds };
}

/** The rest of the budget is for a poor estimate, or a busy machine. */
const SHARE_OF_BUDGET = 2 / 3;

export function fitsTime(work: Work, seconds: number): boolean {
  return work.seconds <= seconds * SHARE_OF_BUDGET;
}

/** Past this the encoding is not even built, for it is built outside Z3's own budget. */
export function fitsMemory(work: Work, megabytes: number): boolean {
  return work.size <= megabytes * SIZE_A_MEGABYTE;
}
