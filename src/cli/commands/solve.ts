import type { SigningKey } from '../../certificate/signing.js';
import type { Market } from '../../market/market.js';
import { InputError } from '../../market/problems.js';
import { reportAnswer } from '../../market/report.js';
import type { Notion } from '../../market/result.js';
import type { Objective } from '../../solver/choose.js';
import { type Choice, reportChosen, runChoice } from '../../worker/pipeline/choose.js';
import { type Proof, reportSolved, runSolve, type Solved } from '../../worker/pipeline/solve.js';
import { lazyReport, printAnswer, runOptionsOf, statusOfOwn } from '../answer.js';
import { readKeyFile } from '../io/inputs.js';
import { loadMarket, quotaOf } from '../io/market.js';
import { checkOutputs, writeOutput } from '../io/outputs.js';
import type { MarketFlags, ProofFlags } from '../options.js';
import { listedText } from '../text/words.js';

interface SolveFlags extends MarketFlags, ProofFlags {
  readonly limit?: number;
  readonly notion: Notion;
  readonly objective?: Objective;
  readonly searchLimit?: number;
  readonly csv?: string;
  readonly matchingsCsv?: string;
  readonly outlookCsv?: string;
  readonly bundle?: string;
  readonly key?: string;
  readonly smtlib?: string;
}

function checkCombination(flags: SolveFlags): void {
  const { notion, certify, objective, searchLimit, csv, outlookCsv, bundle, key, smtlib } = flags;
  const barred = (holds: boolean, given: Record<string, unknown>, message: string): [string, string][] =>
    Object.entries(given).flatMap(([place, value]) =>
      holds && value !== undefined ? [[place, message]] : [],
    );
  const proofFiles = { '--bundle': bundle, '--smtlib': smtlib };
  const cutoffOnly = { '--objective': objective, '--csv': csv, '--outlook-csv': outlookCsv, ...proofFiles };
  const faults = [
    ...barred(
      notion === 'pairwise',
      cutoffOnly,
      'This is for the cutoff notion. Leave out --notion pairwise.',
    ),
    ...barred(notion === 'cutoff', { '--search-limit': searchLimit }, 'This needs --notion pairwise.'),
    ...barred(!certify, proofFiles, 'This needs the cross-check. Leave out --no-certify.'),
    ...barred(bundle === undefined, { '--key': key }, 'A key signs a bundle. Add --bundle and a file name.'),
  ];
  if (faults.length > 0) throw new InputError(faults.map(([place, message]) => ({ place, message })));
}

async function loadKey(path: string): Promise<SigningKey> {
  const { readSigningKey } = await import('../../certificate/signing.js');
  return readSigningKey(await readKeyFile(path), path);
}

async function writeProof(market: Market, proof: Proof, flags: SolveFlags, key?: SigningKey): Promise<void> {
  const { answer, witness, certificate } = proof;
  if (flags.bundle) {
    const { bundleText, makeBundle } = await import('../../certificate/bundle.js');
    const bundle = makeBundle({ market, result: reportAnswer(market, answer), witness, certificate }, key);
    const what = key
      ? `the audit bundle, signed with key ${key.fingerprint},`
      : 'the audit bundle, unsigned,';
    await writeOutput(flags.bundle, what, bundleText(bundle));
  }
  if (flags.smtlib) {
    const { exportObligations } = await import('../../certificate/obligations.js');
    await writeOutput(flags.smtlib, 'the proof obligations', exportObligations(market, answer, witness));
  }
}

async function writeTables(
  market: Market,
  solved: Solved & { choice?: Choice },
  flags: SolveFlags,
): Promise<void> {
  if (!flags.csv && !flags.matchingsCsv && !flags.outlookCsv) return;
  const { matchingCsv, matchingsCsv, outlookCsv } = await import('../../market/write/csv.js');
  const { stableSet, listed } = solved.answer;
  const { matching } = solved.choice?.measured ?? stableSet.recommended;
  if (flags.csv) await writeOutput(flags.csv, 'the matching', matchingCsv(market, matching));
  if (flags.outlookCsv)
    await writeOutput(flags.outlookCsv, 'the hiring outlook', outlookCsv(market, stableSet.outlook));
  if (flags.matchingsCsv) {
    const matchings = listed.map((measured) => measured.matching);
    await writeOutput(
      flags.matchingsCsv,
      listedText(listed.length, stableSet),
      matchingsCsv(market, matchings),
    );
  }
}

async function solveCutoff(market: Market, flags: SolveFlags, key?: SigningKey): Promise<number> {
  const quota = quotaOf(market, flags);
  const options = runOptionsOf(flags);
  const solved: Solved & { choice?: Choice } = flags.objective
    ? await runChoice(market, quota, flags.objective, options)
    : await runSolve(market, quota, options);
  const { proof, choice } = solved;
  const status = statusOfOwn(proof?.certificate);
  // A refuted answer goes into its bundle, as evidence, but into no spreadsheet, which could not say so.
  if (proof) await writeProof(market, proof, flags, key);
  if (proof?.certificate.verdict !== 'REFUTED') await writeTables(market, solved, flags);
  await printAnswer(
    flags,
    () =>
      choice
        ? reportChosen(market, { ...solved, choice }, lazyReport)
        : reportSolved(market, solved, lazyReport),
    async (rows) => (await import('../text/solve.js')).solveLines(market, solved, rows),
  );
  return status;
}

async function solvePairwise(market: Market, flags: SolveFlags): Promise<number> {
  const { reportPairwise, runPairwise } = await import('../../worker/pipeline/pairwise.js');
  const options = { ...runOptionsOf(flags), searchLimit: flags.searchLimit };
  const searched = await runPairwise(market, quotaOf(market, flags), options);
  const result = reportPairwise(market, searched);
  const status = statusOfOwn(result.certificate);
  if (flags.matchingsCsv && result.certificate?.verdict !== 'REFUTED') {
    const { matchingsCsv } = await import('../../market/write/csv.js');
    const { listed } = searched;
    await writeOutput(flags.matchingsCsv, listedText(listed.length, result), matchingsCsv(market, listed));
  }
  await printAnswer(
    flags,
    () => result,
    async (rows) => (await import('../text/solve.js')).pairwiseLines(market, result, rows),
  );
  return status;
}

export async function run(files: string[], flags: SolveFlags): Promise<number> {
  checkCombination(flags);
  const outputs = {
    '--csv': flags.csv,
    '--matchings-csv': flags.matchingsCsv,
    '--outlook-csv': flags.outlookCsv,
    '--bundle': flags.bundle,
    '--smtlib': flags.smtlib,
  };
  checkOutputs(outputs, [...files, flags.key]);
  const key = flags.key === undefined ? undefined : await loadKey(flags.key);
  const market = await loadMarket(files, flags);
  return flags.notion === 'pairwise' ? solvePairwise(market, flags) : solveCutoff(market, flags, key);
}
