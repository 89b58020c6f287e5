import type { Certificate } from '../../certificate/claim.js';
import type { Verification } from '../../certificate/verify.js';
import type { Market } from '../../market/market.js';
import { warningsAt } from '../../market/report.js';
import { certificateLines } from './certificate.js';
import { heading, type Line } from './line.js';
import { readingLines } from './reading.js';
import { table } from './table.js';
import { countText, figure, several } from './words.js';

export function* claimedLines(
  market: Market,
  quota: number,
  listed: number,
  certificate: Certificate,
  rows: number,
): Generator<Line> {
  yield* readingLines(market.roster, warningsAt(market, quota));
  yield '';
  yield heading(
    `Quota ${figure(quota)}: is this list of ${several(listed, 'matching')} the whole cutoff-stable set?`,
  );
  yield* certificateLines(certificate, rows);
}

export function* verificationLines(verification: Verification, rows: number): Generator<Line> {
  const { summary, hash, signature } = verification;
  yield heading(`Audit bundle${summary?.name ? `: ${summary.name}` : ''}`);
  yield* table([
    ...(summary
      ? [
          ['Quota', figure(summary.quota)],
          ['Matchings claimed', countText(summary)],
          ['Market SHA-256', summary.marketHash],
        ]
      : []),
    ['Bundle SHA-256', hash],
    ['Signature', signature.message],
  ]);
  yield* certificateLines(verification, rows);
}
