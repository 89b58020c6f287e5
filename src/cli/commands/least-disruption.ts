import { answerDisruption, reportDisruption } from '../../questions/least-disruption.js';
import { printAnswer, runOptionsOf, statusOfOwn } from '../answer.js';
import { loadMarket, loadGivenMatching, quotaOf } from '../io/market.js';
import { checkOutputs, writeOutput } from '../io/outputs.js';
import type { MarketFlags, ProofFlags } from '../options.js';
import { DONE } from '../status.js';

interface DisruptionFlags extends MarketFlags, ProofFlags {
  readonly matching: string;
  readonly csv?: string;
}

export async function run(files: string[], flags: DisruptionFlags): Promise<number> {
  checkOutputs({ '--csv': flags.csv }, [...files, flags.matching]);
  const market = await loadMarket(files, flags);
  const current = await loadGivenMatching(market, flags.matching, flags);
  const answer = await answerDisruption(market, {
    ...runOptionsOf(flags),
    ...current,
    quota: quotaOf(market, flags),
  });
  const status = statusOfOwn(answer.certificate);
  if (flags.csv && status === DONE) {
    const { matchingCsv } = await import('../../market/write/csv.js');
    await writeOutput(flags.csv, 'the new matching', matchingCsv(market, answer.matching.matching));
  }
  await printAnswer(
    flags,
    () => reportDisruption(market, answer),
    async (rows) => (await import('../text/step.js')).disruptionLines(market, answer, rows),
  );
  return status;
}
