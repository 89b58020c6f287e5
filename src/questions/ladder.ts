/** How does the stable set change over a range of quotas? */
import type { Market } from '../market/market.js';
import { fewerSeats } from '../market/report.js';
import { type Ladder, ladder } from '../solver/ladder.js';
import { type MarketNotes, marketNotes } from './notes.js';
import { type RunOptions, solvingOptions } from './options.js';

export { checkLadderRange } from '../solver/ladder.js';
export type { Ladder, LadderPerson, QuotaRanges, Rung } from '../solver/ladder.js';

export interface LadderQuestion extends Pick<RunOptions, 'onProgress'> {
  /** 1 by default. */
  readonly from?: number;
  /** The seats of the smaller side by default. */
  readonly to?: number;
}

export interface LadderResult extends Ladder, MarketNotes {
  readonly notion: 'cutoff';
}

export function answerLadder(market: Market, question: LadderQuestion): LadderResult {
  const { from = 1, to = Math.max(from, fewerSeats(market)) } = question;
  return {
    ...ladder(market, from, to, solvingOptions(question)),
    notion: 'cutoff',
    ...marketNotes(market, from),
  };
}
