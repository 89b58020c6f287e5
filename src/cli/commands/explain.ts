import type { Objective } from '../../market/objectives.js';
import { answerExplain } from '../../questions/explain.js';
import { marketNotes } from '../../questions/notes.js';
import { printAnswer, rowsOf } from '../answer.js';
import { loadGivenMatching, loadMarket, quotaOf } from '../io/market.js';
import { tell } from '../io/print.js';
import type { MarketFlags } from '../options.js';
import { DONE } from '../status.js';
import { readingLines } from '../text/reading.js';

interface ExplainFlags extends MarketFlags {
  readonly person: string;
  readonly side?: string;
  readonly matching?: string;
  readonly objective?: Objective;
  readonly discreet?: boolean;
}

export async function run(files: string[], flags: ExplainFlags): Promise<number> {
  const market = await loadMarket(files, flags);
  const quota = quotaOf(market, flags);
  const given =
    flags.matching === undefined ? undefined : await loadGivenMatching(market, flags.matching, flags);
  const first = flags.json ? Infinity : rowsOf(flags);
  const places = { person: '--person', side: '--side' };
  const result = answerExplain(market, { ...flags, matching: undefined, ...given, quota, first }, places);
  // Warnings name other people, so they stay out of the letter.
  if (!flags.json) tell(...readingLines(market.roster, marketNotes(market, quota).warnings), '');
  await printAnswer(
    flags,
    () => result,
    async () => (await import('../text/explain.js')).letterLines(result),
  );
  return DONE;
}
