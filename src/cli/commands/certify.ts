import { readClaimed } from '../../market/read/index.js';
import { warningsAt } from '../../market/report.js';
import { certifyList, claimedMatchings } from '../../worker/pipeline/claimed.js';
import { certifyingOptions } from '../../worker/pipeline/run-options.js';
import { printAnswer, runOptionsOf } from '../answer.js';
import { readInput } from '../io/inputs.js';
import { loadMarket, pairOptionsOf, quotaOf } from '../io/market.js';
import type { MarketFlags, ProofFlags } from '../options.js';
import { statusOf } from '../status.js';

interface CertifyFlags extends MarketFlags, ProofFlags {
  readonly claimed: string;
}

export async function run(files: string[], flags: CertifyFlags): Promise<number> {
  const market = await loadMarket(files, flags);
  const quota = quotaOf(market, flags);
  const file = await readInput(flags.claimed);
  const claimed = await readClaimed(file, pairOptionsOf(market, flags));
  const matchings = claimedMatchings(market, claimed, `${file.name}, matchings`);
  const certificate = await certifyList(market, quota, matchings, certifyingOptions(runOptionsOf(flags)));
  const warnings = warningsAt(market, quota);
  await printAnswer(
    flags,
    () => ({ ...certificate, quota, notion: 'cutoff', reading: market.roster.reading, warnings }),
    async (rows) =>
      (await import('../text/audit.js')).claimedLines(market, quota, matchings.length, certificate, rows),
  );
  return statusOf(certificate);
}
