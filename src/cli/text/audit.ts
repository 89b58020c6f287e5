import type { Certificate } from '../../certificate/claim.js';
import type { Verification } from '../../certificate/verify.js';
import type { Market } from '../../market/market.js';
import { notionAt } from '../../market/quota.js';
import { warningsAt } from '../../market/report.js';
import { certificateLines } from './certificate.js';
import { heading, type Line } from './line.js';
import { readingLines } from './reading.js';
import { table, tableOf } from './table.js';
import { countText, figure, quotaText, several } from './words.js';

export function* claimedLines(
  market: Market,
  quota: number | null,
  listed: number,
  certificate: Certificate,
  rows: number,
): Generator<Line> {
  yield* readingLines(market.roster, warningsAt(market, quota));
  yield '';
  yield heading(
    `${quotaText(quota)}: is this list of ${several(listed, 'matching')} the whole ${notionAt(quota)}-stable set?`,
  );
  yield* certificateLines(certificate, rows);
}

function basisText({ basis, objective }: NonNullable<Verification['decision']>): string {
  return {
    recommended: 'the recommended matching',
    given: "a stable matching of the institution's own choosing",
    objective: `the best matching for the objective ${objective}`,
    'least-disruption': 'the least disruptive stable matching',
  }[basis];
}

function* decisionLines({ summary, decision, verdict }: Verification, rows: number): Generator<Line> {
  if (!summary || !decision) return;
  const { pairs } = decision;
  const what = `${several(pairs.length, 'pair')}, ${basisText(decision)}`;
  const fixed = new Set(decision.fixed.map((pair) => JSON.stringify(pair)));
  yield '';
  yield heading(
    verdict === 'CERTIFIED' ? `The decision: ${what}` : `The decision that the bundle claims: ${what}`,
  );
  if (pairs.length === 0) return;
  yield* tableOf([summary.sides.left, summary.sides.right, ''], pairs, rows, (pair) => [
    ...pair,
    fixed.has(JSON.stringify(pair)) ? 'fixed' : '',
  ]);
}

export function* verificationLines(verification: Verification, rows: number): Generator<Line> {
  const { summary, hash, signature } = verification;
  yield heading('Audit bundle');
  yield* table([
    ...(summary?.name ? [['Its own title (not checked)', summary.name]] : []),
    ...(summary
      ? [
          ['Sides', `${summary.sides.left} and ${summary.sides.right}`],
          ['Quota', summary.notion === 'ordinary' ? 'none (ordinary stability)' : figure(summary.quota)],
          ['Matchings claimed', countText(summary)],
          ['Market SHA-256', summary.marketHash],
        ]
      : []),
    ['Bundle SHA-256', hash],
    ['Signature', signature.message],
  ]);
  yield* decisionLines(verification, rows);
  yield* certificateLines(verification, rows);
}
