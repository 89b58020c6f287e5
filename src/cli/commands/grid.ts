import { refuse } from '../../market/problems.js';
import { answerGrid, type GridQuestion } from '../../questions/grid.js';
import { printAnswer } from '../answer.js';
import { loadMarket, loadMatching } from '../io/market.js';
import type { MarketFlags } from '../options.js';
import { DONE } from '../status.js';

interface GridFlags extends MarketFlags, Omit<GridQuestion, 'matching'> {
  readonly matching?: string;
}

export async function run(files: string[], flags: GridFlags): Promise<number> {
  if (flags.limit !== undefined && !flags.cell) refuse('--limit', 'This needs --cell.');
  const market = await loadMarket(files, flags);
  const matching =
    flags.matching === undefined ? undefined : await loadMatching(market, flags.matching, flags);
  const result = answerGrid(market, { ...flags, matching });
  await printAnswer(
    flags,
    () => result,
    async (rows) => (await import('../text/grid.js')).gridLines(market, result, rows),
  );
  return DONE;
}
