import type { Certificate } from '../certificate/claim.js';
import type { Market } from '../market/market.js';
import { namePairs } from '../market/names.js';
import { type MatchingReport, reportFixed } from '../market/report.js';
import type { Measured } from '../market/result.js';
import type { RunOptions } from '../questions/options.js';
import { errorLine } from './failure.js';
import { printJson, printLines } from './io/print.js';
import { showProgress } from './io/progress.js';
import type { OutputFlags, ProofFlags } from './options.js';
import { DONE, NO } from './status.js';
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
