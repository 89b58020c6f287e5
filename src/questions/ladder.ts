/** How does the stable set change over a range of quotas? */
import type { Market } from '../market/market.js';
import { fewerSeats } from '../market/report.js';
import { checkLadderRange, type Ladder, ladder } from '../solver/ladder.js';
import { type MarketNotes, marketNotes } from './notes.js';
import { type Progressing, type RunOptions, solvingOptions } from './options.js';

export { checkLadderRange } from '../solver/ladder.js';
export type { LadderPerson, QuotaRanges } from '../solver/ladder-people.js';
export type { Ladder, Rung } from '../solver/ladder.js';

export interface LadderQuestion extends Pick<RunOptions, 'onProgress'> {
  /** 1 by default. */
  readonly from?: number;
  /** The seats of the smaller side by default. */
  readonly to?: number;
}

export interface LadderResult extends Ladder, MarketNotes {
  readonly notion: 'cutoff';
}

/** Threads pay once there are seconds of work, as long as a copy of the market for each is small. */
const THREADS_FROM = { quotas: 200, peopleTimesQuotas: 4_000_000 };
const THREADS_UP_TO_PAIRS = 3_000_000;

async function solveLadder(market: Market, from: number, to: number, options: Progressing): Promise<Ladder> {
  [from, to] = checkLadderRange(from, to);
  const [first, pairs] = [Math.max(from, market.fixed.length), market.left.partner.length];
  const quotas = to - first + 1;
  const isWide =
    quotas >= THREADS_FROM.quotas && quotas * market[market.single].size >= THREADS_FROM.peopleTimesQuotas;
  if (!isWide || pairs > THREADS_UP_TO_PAIRS) return ladder(market, from, to, options);
  return (await import('./wide-ladder.js')).ladderInThreads(market, first, to, options);
}

export async function answerLadder(market: Market, question: LadderQuestion): Promise<LadderResult> {
  const { from = 1, to = Math.max(from, fewerSeats(market)) } = question;
  return {
    ...(await solveLadder(market, from, to, solvingOptions(question))),
    notion: 'cutoff',
    ...marketNotes(market, from),
  };
}
