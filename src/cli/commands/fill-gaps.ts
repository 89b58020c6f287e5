import { InputError } from '../../market/problems.js';
import { matchingCsv } from '../../market/write/csv.js';
import { answerGaps, type GapsAnswer, reportGaps } from '../../questions/fill-gaps.js';
import { printerOf, runOptionsOf, statusOfOwn } from '../answer.js';
import { loadInForce, loadMarket, quotaOf } from '../io/market.js';
import { emitAsWritten } from '../io/native.js';
import { checkOutputs, writeOutput } from '../io/outputs.js';
import { bundleFaults, loadKey, writeProof } from '../io/proof.js';
import { DONE } from '../status.js';
import type { DisruptionFlags } from './least-disruption.js';

export async function run(
  files: string[],
  flags: DisruptionFlags & { readonly out?: string },
): Promise<number> {
  const faults = bundleFaults(flags);
  if (faults.length > 0) throw new InputError(faults);
  checkOutputs({ '--csv': flags.csv, '--out': flags.out, '--bundle': flags.bundle }, [
    ...files,
    flags.matching,
    flags.key,
  ]);
  const key = await loadKey(flags);
  const before = await loadMarket(files, flags);
  const current = await loadInForce(before, flags.matching, flags, { takesChosen: true });
  const printer = printerOf<GapsAnswer>(flags, async (answer, rows) =>
    (await import('../text/step.js')).gapsLines(answer, rows),
  );
  const answer = await answerGaps(before, {
    ...runOptionsOf(flags),
    onChecked: printer.onChecked,
    ...current,
    quota: quotaOf(before, flags),
  });
  const { market, matching, proof } = answer;
  const status = statusOfOwn(answer.certificate);
  await writeProof(market, proof, flags, key);
  if (flags.csv && status === DONE)
    await writeOutput(flags.csv, 'the new matching', matchingCsv(market, matching.matching));
  if (flags.out) await emitAsWritten(market.roster, flags.out);
  await printer.finish(answer, answer.certificate, () => reportGaps(answer));
  return status;
}
