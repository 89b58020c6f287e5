import { notionAt } from '../../market/quota.js';
import { answerCheck } from '../../questions/check.js';
import { printAnswer, rowsOf } from '../answer.js';
import { loadMarket, loadGivenMatching, quotaOf } from '../io/market.js';
import type { MarketFlags } from '../options.js';
import { DONE, NO } from '../status.js';

interface CheckFlags extends MarketFlags {
  readonly matching: string;
  readonly limit?: number;
}

export async function run(files: string[], flags: CheckFlags): Promise<number> {
  const market = await loadMarket(files, flags);
  const given = await loadGivenMatching(market, flags.matching, flags);
  const limit = flags.limit ?? (flags.json && !flags.all ? undefined : rowsOf(flags));
  const result = answerCheck(market, { ...given, quota: quotaOf(market, flags), limit });
  const notion = flags.notion ?? notionAt(result.quota);
  await printAnswer(
    flags,
    () => result,
    async () => (await import('../text/check.js')).checkLines(market, result, notion),
  );
  return result[`${notion}Stable`] ? DONE : NO;
}
