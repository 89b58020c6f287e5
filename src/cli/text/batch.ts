import { notionAt } from '../../market/quota.js';
import type { Outcome } from '../batch/follow.js';
import type { Line } from './line.js';
import { printable } from './printable.js';
import { widthOf } from './width.js';
import { figure, matchingsText } from './words.js';

/** Lines arrive one by one, so their columns are sized beforehand. */
export function outcomeWriter(
  markets: readonly string[],
  quotas: readonly number[],
): (outcome: Outcome) => Line[] {
  const shownWidth = (text: string): number => widthOf(printable(text));
  const widest = markets.reduce((most, market) => Math.max(most, shownWidth(market)), 0);
  const digits = String(Math.max(0, ...quotas)).length;
  return ({ market, quota, status, error, verdict, stableSet, runId }) => {
    const name = market + ' '.repeat(Math.max(0, widest - shownWidth(market)));
    const lead = `${name}  ${(quota === null ? '' : `quota ${String(quota).padStart(digits)}`).padEnd(6 + digits)}`;
    const word = (verdict ?? status).padEnd('CERTIFIED'.length);
    const found = stableSet ? `  ${matchingsText(stableSet, `${notionAt(quota)}-stable`)}` : '';
    const text = `${lead}  ${word}${runId ? `  run ${runId}` : ''}${found}`.trimEnd();
    const tone = verdict === 'PARTIAL' || status === 'CANCELLED' ? 'doubtful' : 'bad';
    const reasons = error?.split('\n').map((line) => `    ${line}`) ?? [];
    return [verdict === 'CERTIFIED' ? text : { tone, text }, ...reasons];
  };
}

export function tallyLine(outcomes: readonly Outcome[]): Line {
  const tally = new Map<string, number>();
  for (const { verdict, status } of outcomes)
    tally.set(verdict ?? status, (tally.get(verdict ?? status) ?? 0) + 1);
  const text = `In all: ${[...tally].map(([word, count]) => `${figure(count)} ${word}`).join(', ') || 'nothing'}`;
  return { tone: tally.size === 1 && tally.has('CERTIFIED') ? 'good' : 'doubtful', text };
}
