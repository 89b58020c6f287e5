import type { Market } from '../../market/market.js';
import type { Matching, Measured } from '../../market/result.js';
import { answerStep, reportStep, type StepAnswer, type StepMethod } from '../../questions/step.js';
import { lazyReport, printerOf, runOptionsOf, statusOfOwn } from '../answer.js';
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
  const everything = {
    count: step.from.count + step.gained.count,
    countIsExact: step.from.countIsExact && step.gained.countIsExact,
  };
  await writeOutput(
    path,
    listedText(Object.values(shares).flat().length, everything),
    stepCsv(market, shares),
  );
}

export async function run(files: string[], flags: StepFlags): Promise<number> {
  checkOutputs({ '--csv': flags.csv }, files);
  const market = await loadMarket(files, flags);
  const { from, to, method } = flags;
  const printer = printerOf<StepAnswer>(flags, async (answer, rows) =>
    (await import('../text/step.js')).stepLines(market, answer, rows),
  );
  const answer = await answerStep(market, {
    ...runOptionsOf(flags),
    onChecked: printer.onChecked,
    from,
    to,
    method,
  });
  const status = statusOfOwn(answer.certificate);
  if (flags.csv && status === DONE) await writeStep(flags.csv, market, answer);
  await printer.finish(answer, answer.certificate, () => reportStep(market, answer, lazyReport));
  return status;
}
