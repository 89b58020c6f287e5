import { notionAt } from '../../market/quota.js';
import { readClaimed } from '../../market/read/index.js';
import { answerCertify, claimedMatchings } from '../../questions/certify.js';
import { marketNotes } from '../../questions/notes.js';
import { printAnswer, runOptionsOf } from '../answer.js';
import { readInput } from '../../market/files.js';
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
  const certificate = await answerCertify(market, { ...runOptionsOf(flags), quota, matchings });
  await printAnswer(
    flags,
    () => ({ ...certificate, quota, notion: notionAt(quota), ...marketNotes(market, quota) }),
    async (rows) =>
      (await import('../text/audit.js')).claimedLines(market, quota, matchings.length, certificate, rows),
  );
  return statusOf(certificate);
}
