import { reportDisrupted, runDisruption } from '../../worker/pipeline/choose.js';
import { printAnswer, runOptionsOf, statusOfOwn } from '../answer.js';
import { loadMarket, loadProposal, quotaOf } from '../io/market.js';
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
  const current = await loadProposal(market, flags.matching, flags);
  const disrupted = await runDisruption(market, quotaOf(market, flags), current, runOptionsOf(flags));
  const status = statusOfOwn(disrupted.certificate);
  if (flags.csv && status === DONE) {
    const { matchingCsv } = await import('../../market/write/csv.js');
    await writeOutput(flags.csv, 'the new matching', matchingCsv(market, disrupted.measured.matching));
  }
  await printAnswer(
    flags,
    () => reportDisrupted(market, disrupted),
    async (rows) => (await import('../text/step.js')).disruptionLines(market, disrupted, rows),
  );
  return status;
}
