import type { SigningKey } from '../../certificate/signing.js';
import { asGiven } from '../../market/lookup.js';
import type { Market } from '../../market/market.js';
import type { Objective } from '../../market/objectives.js';
import { InputError, type Problem } from '../../market/problems.js';
import { NotInStableSet } from '../../questions/decision.js';
import { answerSolve, reportSolve, type SolveAnswer } from '../../questions/solve.js';
import type { WorkbookQuestion } from '../../questions/workbook.js';
import { lazyReport, printAnswer, printerOf, runOptionsOf, statusOfOwn } from '../answer.js';
import { loadGivenMatching, loadMarket, quotaOf } from '../io/market.js';
import { checkOutputs, writeOutput } from '../io/outputs.js';
import { bundleFaults, type BundleFlags, loadKey, writeProof } from '../io/proof.js';
import type { MarketFlags, ProofFlags } from '../options.js';
import { listedText } from '../text/words.js';

interface SolveFlags extends MarketFlags, ProofFlags, BundleFlags {
  readonly limit?: number;
  readonly objective?: Objective;
  readonly searchLimit?: number;
  readonly csv?: string;
  readonly matchingsCsv?: string;
  readonly outlookCsv?: string;
  readonly matching?: string;
  readonly workbook?: string;
}

function checkCombination(flags: SolveFlags): void {
  const { notion, objective, matching, searchLimit, csv, outlookCsv, bundle, smtlib } = flags;
  const barred = (holds: boolean, given: Record<string, unknown>, message: string): Problem[] =>
    Object.entries(given).flatMap(([place, value]) =>
      holds && value !== undefined ? [{ place, message }] : [],
    );
  const proofFiles = { '--bundle': bundle, '--smtlib': smtlib };
  const cutoffOnly = {
    '--objective': objective,
    '--matching': matching,
    '--csv': csv,
    '--outlook-csv': outlookCsv,
    '--workbook': flags.workbook,
    ...proofFiles,
  };
  const faults = [
    ...barred(
      notion === 'pairwise',
      cutoffOnly,
      'This is for the cutoff and ordinary notions. Leave out --notion pairwise.',
    ),
    ...barred(notion !== 'pairwise', { '--search-limit': searchLimit }, 'This needs --notion pairwise.'),
    ...bundleFaults(flags),
  ];
  if (faults.length > 0) throw new InputError(faults);
}

async function writeTables(market: Market, answer: SolveAnswer, flags: SolveFlags): Promise<void> {
  if (!flags.csv && !flags.matchingsCsv && !flags.outlookCsv) return;
  const { matchingCsv, matchingsCsv, outlookCsv } = await import('../../market/write/csv.js');
  const { stableSet, listed, decision } = answer;
  if (flags.csv) await writeOutput(flags.csv, 'the matching', matchingCsv(market, decision.matching));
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

async function writeWorkbook(market: Market, question: WorkbookQuestion, path: string): Promise<void> {
  const { workbookBytes } = await import('../../questions/workbook.js');
  await writeOutput(path, 'the workbook', await workbookBytes(market, question));
}

async function solveStable(market: Market, flags: SolveFlags, key?: SigningKey): Promise<number> {
  const quota = quotaOf(market, flags);
  const given =
    flags.matching === undefined
      ? undefined
      : await loadGivenMatching(market, flags.matching, flags, { takesChosen: true });
  const printer = printerOf<SolveAnswer>(flags, async (answer, rows) =>
    (await import('../text/solve.js')).solveLines(market, answer, rows, flags.certify !== false),
  );
  const answer = await answerSolve(market, {
    ...runOptionsOf(flags),
    onChecked: printer.onChecked,
    quota,
    objective: flags.objective,
    given,
  }).catch(async (error: unknown) => {
    // A committee's own matching gets its workbook even if it is not stable, and the workbook says so.
    if (error instanceof NotInStableSet && given && flags.workbook)
      await writeWorkbook(market, { ...given, quota }, flags.workbook);
    throw error;
  });
  const certificate = answer.proof?.certificate;
  const status = statusOfOwn(certificate);
  // A refuted answer goes into its bundle, as evidence, but into no spreadsheet, which could not say so.
  const bundleHash = await writeProof(market, answer.proof, flags, key);
  if (certificate?.verdict !== 'REFUTED') {
    await writeTables(market, answer, flags);
    if (flags.workbook)
      await writeWorkbook(
        market,
        { ...asGiven(answer.decision.matching), quota, certificate, bundleHash },
        flags.workbook,
      );
  }
  await printer.finish(answer, certificate ?? null, () => reportSolve(market, answer, lazyReport));
  return status;
}

async function solvePairwise(market: Market, flags: SolveFlags): Promise<number> {
  const { answerPairwise, reportPairwise } = await import('../../questions/pairwise.js');
  const options = { ...runOptionsOf(flags), searchLimit: flags.searchLimit };
  const answer = await answerPairwise(market, { ...options, quota: quotaOf(market, flags)! });
  const result = reportPairwise(market, answer);
  const status = statusOfOwn(result.certificate);
  if (flags.matchingsCsv && result.certificate?.verdict !== 'REFUTED') {
    const { matchingsCsv } = await import('../../market/write/csv.js');
    const listed = answer.matchings;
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
    '--workbook': flags.workbook,
    '--bundle': flags.bundle,
    '--smtlib': flags.smtlib,
  };
  checkOutputs(outputs, [...files, flags.key, flags.matching]);
  const key = await loadKey(flags);
  const market = await loadMarket(files, flags);
  if (flags.workbook)
    (await import('../../questions/workbook.js')).checkWorkbookFits(market.roster, '--workbook');
  return flags.notion === 'pairwise' ? solvePairwise(market, flags) : solveStable(market, flags, key);
}
