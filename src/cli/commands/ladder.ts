import { ladder } from '../../solver/ladder.js';
import { reportLadder } from '../../worker/pipeline/ladder.js';
import { printAnswer } from '../answer.js';
import { loadMarket } from '../io/market.js';
import { showProgress } from '../io/progress.js';
import type { MarketFlags } from '../options.js';
import { DONE } from '../status.js';

interface LadderFlags extends MarketFlags {
  readonly from: number;
  readonly to?: number;
}

export async function run(files: string[], flags: LadderFlags): Promise<number> {
  const market = await loadMarket(files, flags);
  const to = flags.to ?? Math.max(flags.from, Math.min(market.left.size, market.right.size));
  showProgress('solving', 0);
  const result = ladder(market, flags.from, to, {
    onProgress: (fraction) => showProgress('solving', fraction),
  });
  await printAnswer(
    flags,
    () => reportLadder(market, result),
    async (rows) => (await import('../text/ladder.js')).ladderLines(market, result, rows),
  );
  return DONE;
}
