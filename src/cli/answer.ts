import type { Certificate } from '../certificate/claim.js';
import type { Market } from '../market/market.js';
import { namePairs } from '../market/names.js';
import { type MatchingReport, reportFixed } from '../market/report.js';
import type { Measured } from '../market/result.js';
import type { EarlyAnswer, RunOptions } from '../questions/options.js';
import { errorLine } from './failure.js';
import { printJson, printLines } from './io/print.js';
import { showProgress } from './io/progress.js';
import type { OutputFlags, ProofFlags } from './options.js';
import { DONE, NO } from './status.js';
import { certificateLines } from './text/certificate.js';
import type { Line } from './text/line.js';

const ROWS = 50;

export const rowsOf = ({ all }: OutputFlags): number => (all ? Infinity : ROWS);

export function runOptionsOf({
  limit,
  certify,
  z3,
  seconds,
  megabytes,
}: ProofFlags & { readonly limit?: number }): RunOptions {
  return { limit, certify, z3, seconds, megabytes, onProgress: showProgress };
}

/** Prints a result in the form asked for. The other form is never built, nor its code loaded. */
export async function printAnswer(
  flags: OutputFlags,
  document: () => object,
  lines: (rows: number) => Promise<Iterable<Line>>,
): Promise<void> {
  await (flags.json ? printJson(document()) : printLines(await lines(rowsOf(flags))));
}

export interface Printer<Answer> extends EarlyAnswer<Answer> {
  /** Prints whatever has not been printed yet, and last of all the verdict. */
  finish(answer: Answer, certificate: Certificate | null, document: () => object): Promise<void>;
}

/** Prints an answer for people as soon as the checker has proved it, and Z3's word when that comes. */
export function printerOf<Answer>(
  flags: OutputFlags,
  lines: (answer: Answer, rows: number) => Promise<Iterable<Line>>,
): Printer<Answer> {
  const rows = rowsOf(flags);
  let isPrinted = false;
  return {
    async onChecked(answer, checked) {
      if (flags.json || checked.verdict !== 'CERTIFIED') return;
      isPrinted = true;
      await printLines(await lines(answer, rows));
      await printLines([
        '',
        'The checker has proved every claim. Z3 now tries them from the definitions alone.',
      ]);
    },
    async finish(answer, certificate, document) {
      if (flags.json) return printJson(document());
      if (!isPrinted) await printLines(await lines(answer, rows));
      await printLines(certificateLines(certificate, rows));
    },
  };
}

/** Names its pairs only while it is being printed, so a list of large matchings is never in memory at once. */
export function lazyReport(market: Market, measured: Measured): MatchingReport {
  const { matching, cutoffs, maximalPairs, meritSum, rankSum } = measured;
  return {
    get pairs() {
      return namePairs(market, matching);
    },
    ...reportFixed(market),
    cutoffs,
    maximalPairs,
    meritSum,
    rankSum,
  };
}

/** The exit status for one of our own answers. An unfinished proof leaves it standing; a refutation is an alarm. */
export function statusOfOwn(certificate: Certificate | null | undefined): number {
  if (certificate?.verdict !== 'REFUTED') return DONE;
  const names = new Set(
    certificate.claims.filter(({ status }) => status === 'REFUTED').map(({ name }) => name),
  );
  errorLine(
    `REFUTED: the cross-check disproves qstable's own answer (${[...names].join(', ')}). ` +
      'Do not use the result. This is a fault in qstable: please report it, with the market if you may.',
  );
  return NO;
}
