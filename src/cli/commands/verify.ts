import { MAX_BUNDLE_BYTES } from '../../certificate/audit/json.js';
import { readPublicKey } from '../../certificate/signing.js';
import { InputError, refuse } from '../../market/problems.js';
import { type ReadOptions, readPairs } from '../../market/read/index.js';
import { answerVerify, bundleObligations, type VerifyQuestion } from '../../questions/verify.js';
import { printAnswer, runOptionsOf } from '../answer.js';
import { errorLine } from '../failure.js';
import { readInput, readKeyFile } from '../../market/files.js';
import { loadRoster } from '../io/market.js';
import { checkOutputs, writeOutput } from '../io/outputs.js';
import { type OutputFlags, type ProofFlags, readOptionsOf } from '../options.js';
import { statusOf } from '../status.js';

interface VerifyFlags extends OutputFlags, ProofFlags, ReadOptions {
  readonly market?: string[];
  readonly matching?: string;
  readonly key?: string;
  readonly smtlib?: string;
}

/** Reads a published list, once the bundle has said what its sides are called. */
async function published(path: string, { encoding }: ReadOptions): Promise<VerifyQuestion['pairs']> {
  const file = await readInput(path);
  return (sides) => readPairs(file, { encoding, sides, takesChosen: true, isPublished: true });
}

/** With no seed of the auditor's own, a lottery for merit is drawn again from the bundle's. */
function ownMarket(paths: string[], flags: ReadOptions): VerifyQuestion['market'] {
  const isOpen = flags.seed === undefined && (flags.merit ?? 'lottery') === 'lottery';
  return (lottery) => loadRoster(paths, isOpen ? { ...lottery, ...readOptionsOf(flags) } : flags);
}

/** Nothing that this imports may lead to solver/: an auditor need not trust it. */
export async function run(path: string, flags: VerifyFlags): Promise<number> {
  const reading = Object.keys(readOptionsOf(flags)).find((name) => name !== 'encoding' || !flags.matching);
  if (reading && !flags.market) refuse(reading, 'This needs --market.');
  checkOutputs({ '--smtlib': flags.smtlib }, [path, flags.key, flags.matching, ...(flags.market ?? [])]);
  const key = flags.key === undefined ? undefined : readPublicKey(await readKeyFile(flags.key), flags.key);
  const { name, bytes } = await readInput(path, MAX_BUNDLE_BYTES);
  const verification = await answerVerify({
    ...runOptionsOf(flags),
    bundle: bytes,
    key,
    market: flags.market && ownMarket(flags.market, flags),
    pairs: flags.matching === undefined ? undefined : await published(flags.matching, flags),
    place: name,
  });
  await printAnswer(
    flags,
    () => verification,
    async (rows) => (await import('../text/audit.js')).verificationLines(verification, rows),
  );
  if (flags.smtlib) {
    try {
      await writeOutput(flags.smtlib, 'the proof obligations', await bundleObligations(bytes, name));
    } catch (error) {
      // A refuted bundle may state no answer to have obligations, and its status must stay "no".
      if (!(error instanceof InputError) || verification.verdict !== 'REFUTED') throw error;
      errorLine(`--smtlib: Nothing was written. ${error.problems[0].message}`);
    }
  }
  return statusOf(verification);
}
