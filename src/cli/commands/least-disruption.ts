import { InputError } from '../../market/problems.js';
import {
  answerDisruption,
  type DisruptionAnswer,
  reportDisruption,
} from '../../questions/least-disruption.js';
import { printerOf, runOptionsOf, statusOfOwn } from '../answer.js';
import { loadMarket, loadInForce, quotaOf } from '../io/market.js';
import { checkOutputs, writeOutput } from '../io/outputs.js';
import { type BundleFlags, bundleFaults, loadKey, writeProof } from '../io/proof.js';
import type { MarketFlags, ProofFlags } from '../options.js';
import { DONE } from '../status.js';

export interface DisruptionFlags extends MarketFlags, ProofFlags, BundleFlags {
  readonly matching: string;
  readonly csv?: string;
}

export async function run(files: string[], flags: DisruptionFlags): Promise<number> {
  const faults = bundleFaults(flags);
  if (faults.length > 0) throw new InputError(faults);
  checkOutputs({ '--csv': flags.csv, '--bundle': flags.bundle }, [...files, flags.matching, flags.key]);
  const key = await loadKey(flags);
  const market = await loadMarket(files, flags);
  const current = await loadInForce(market, flags.matching, flags);
  const printer = printerOf<DisruptionAnswer>(flags, async (answer, rows) =>
    (await import('../text/step.js')).disruptionLines(market, answer, rows),
  );
  const answer = await answerDisruption(market, {
    ...runOptionsOf(flags),
    onChecked: printer.onChecked,
    ...current,
    quota: quotaOf(market, flags),
  });
  const status = statusOfOwn(answer.certificate);
  await writeProof(market, answer.proof, flags, key);
  if (flags.csv && status === DONE) {
    const { matchingCsv } = await import('../../market/write/csv.js');
    await writeOutput(flags.csv, 'the new matching', matchingCsv(market, answer.matching.matching));
  }
  await printer.finish(answer, answer.certificate, () => reportDisruption(market, answer));
  return status;
}
