import { answerLadder, type LadderQuestion } from '../../questions/ladder.js';
import { printAnswer } from '../answer.js';
import { loadMarket } from '../io/market.js';
import { showProgress } from '../io/progress.js';
import type { MarketFlags } from '../options.js';
import { DONE } from '../status.js';

export async function run(files: string[], flags: MarketFlags & LadderQuestion): Promise<number> {
  const market = await loadMarket(files, flags);
  const result = await answerLadder(market, { ...flags, onProgress: showProgress });
  await printAnswer(
    flags,
    () => result,
    async (rows) => (await import('../text/ladder.js')).ladderLines(market, result, rows),
  );
  return DONE;
}
