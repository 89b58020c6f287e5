import { MAX_BUNDLE_BYTES } from '../../certificate/bundle-json.js';
import { readPublicKey } from '../../certificate/signing.js';
import { InputError, refuse } from '../../market/problems.js';
import type { ReadOptions } from '../../market/read/flags.js';
import { answerVerify } from '../../questions/verify.js';
import { printAnswer, runOptionsOf } from '../answer.js';
import { errorLine } from '../failure.js';
import { readInput, readKeyFile } from '../../market/files.js';
import { loadRoster } from '../io/market.js';
import { checkOutputs, writeOutput } from '../io/outputs.js';
import { type OutputFlags, type ProofFlags, readOptionsOf } from '../options.js';
import { statusOf } from '../status.js';

interface VerifyFlags extends OutputFlags, ProofFlags, ReadOptions {
  readonly market?: string[];
  readonly key?: string;
  readonly smtlib?: string;
}

/** Nothing that this imports may lead to solver/: an auditor need not trust it. */
export async function run(path: string, flags: VerifyFlags): Promise<number> {
  const [reading] = Object.keys(readOptionsOf(flags));
  if (reading && !flags.market) refuse(reading, 'This needs --market.');
  checkOutputs({ '--smtlib': flags.smtlib }, [path, flags.key, ...(flags.market ?? [])]);
  const key = flags.key === undefined ? undefined : readPublicKey(await readKeyFile(flags.key), flags.key);
  const { name, bytes } = await readInput(path, MAX_BUNDLE_BYTES);
  const verification = await answerVerify({
    ...runOptionsOf(flags),
    bundle: bytes,
    key,
    market: flags.market && (await loadRoster(flags.market, flags)),
    place: name,
  });
  await printAnswer(
    flags,
    () => verification,
    async (rows) => (await import('../text/audit.js')).verificationLines(verification, rows),
  );
  if (flags.smtlib) {
    const { bundleObligations } = await import('../../certificate/obligations.js');
    try {
      await writeOutput(flags.smtlib, 'the proof obligations', bundleObligations(bytes, name));
    } catch (error) {
      // A refuted bundle may state no answer to have obligations, and its status must stay "no".
      if (!(error instanceof InputError) || verification.verdict !== 'REFUTED') throw error;
      errorLine(`--smtlib: Nothing was written. ${error.problems[0].message}`);
    }
  }
  return statusOf(verification);
}
