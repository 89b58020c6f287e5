import { constants } from 'node:buffer';
import { readPublicKey } from '../../certificate/signing.js';
import { verifyBundle } from '../../certificate/verify.js';
import { certifyingOptions } from '../../worker/pipeline/run-options.js';
import { printAnswer, runOptionsOf } from '../answer.js';
import { readInput, readKeyFile } from '../io/inputs.js';
import { checkOutputs, writeOutput } from '../io/outputs.js';
import type { OutputFlags, ProofFlags } from '../options.js';
import { statusOf } from '../status.js';

interface VerifyFlags extends OutputFlags, ProofFlags {
  readonly key?: string;
  readonly smtlib?: string;
}

/** Nothing that this imports may lead to solver/: an auditor need not trust it. */
export async function run(path: string, flags: VerifyFlags): Promise<number> {
  checkOutputs({ '--smtlib': flags.smtlib }, [path, flags.key]);
  const key = flags.key === undefined ? undefined : readPublicKey(await readKeyFile(flags.key), flags.key);
  const { name, bytes } = await readInput(path, constants.MAX_STRING_LENGTH);
  const verification = await verifyBundle(bytes, {
    ...certifyingOptions(runOptionsOf(flags)),
    key,
    place: name,
  });
  await printAnswer(
    flags,
    () => verification,
    async (rows) => (await import('../text/audit.js')).verificationLines(verification, rows),
  );
  if (flags.smtlib) {
    const { bundleObligations } = await import('../../certificate/obligations.js');
    await writeOutput(flags.smtlib, 'the proof obligations', bundleObligations(bytes, name));
  }
  return statusOf(verification);
}
