import type { Market } from '../../market/market.js';
import type { Matching, Measured } from '../../market/result.js';
import { groupSet } from '../../solver/groups.js';
import { reportStepped, runStep, type StepAnswer, type StepMethod } from '../../worker/pipeline/step.js';
import { lazyReport, printAnswer, runOptionsOf, statusOfOwn } from '../answer.js';
import { loadMarket } from '../io/market.js';
import { checkOutputs, writeOutput } from '../io/outputs.js';
import type { MarketFlags, ProofFlags } from '../options.js';
import { DONE } from '../status.js';
import { listedText } from '../text/words.js';

interface StepFlags extends MarketFlags, ProofFlags {
  readonly from: number;
  readonly to: number;
  readonly method: StepMethod;
  readonly limit?: number;
  readonly csv?: string;
}

async function writeStep(path: string, market: Market, { step, listed }: StepAnswer): Promise<void> {
  const { stepCsv } = await import('../../market/write/csv.js');
  const bare = (share: Measured[]): Matching[] => share.map(({ matching }) => matching);
  const shares = { kept: bare(listed.kept), lost: bare(listed.lost), gained: bare(listed.gained) };
  const everything = groupSet([...step.from.groups, ...step.gained.groups]);
  await writeOutput(
    path,
    listedText(Object.values(shares).flat().length, everything),
    stepCsv(market, shares),
  );
}

export async function run(files: string[], flags: StepFlags): Promise<number> {
  checkOutputs({ '--csv': flags.csv }, files);
  const market = await loadMarket(files, flags);
  const stepped = await runStep(market, flags.from, flags.to, {
    ...runOptionsOf(flags),
    method: flags.method,
  });
  const status = statusOfOwn(stepped.certificate);
  if (flags.csv && status === DONE) await writeStep(flags.csv, market, stepped.answer);
  await printAnswer(
    flags,
    () => reportStepped(market, stepped, lazyReport),
    async (rows) => (await import('../text/step.js')).stepLines(market, stepped, rows),
  );
  return status;
}
