import type { Market } from '../../market/market.js';
import type { Notion } from '../../market/result.js';
import type { CheckResult } from '../../questions/check.js';
import { heading, type Line } from './line.js';
import { readingLines } from './reading.js';
import { table, theRest } from './table.js';
import { cellText, figure, several } from './words.js';

const NOTIONS = {
  cutoff: 'cutoff stability',
  pairwise: 'pairwise stability',
  ordinary: 'ordinary stability',
} as const;

function* blockingLines({ blocking, blockingCount }: CheckResult, notion: Notion): Generator<Line> {
  const total = blockingCount[notion] ?? 0;
  if (total === 0) return;
  const shown = blocking.filter((each) => each.notion === notion);
  yield '';
  yield heading(`${several(total, 'pair blocks', 'pairs block')} ${NOTIONS[notion]}`);
  for (const { reason } of shown) yield `  ${reason}`;
  yield* theRest(total, shown.length);
}

export function* checkLines({ roster }: Market, result: CheckResult, notion: Notion): Generator<Line> {
  const { quota, size, cutoffs, feasible, cutoffStable, pairwiseStable, faults, faultCount } = result;
  const yesOrNo = (holds: boolean): string => (holds ? 'yes' : 'NO');
  yield* readingLines(roster, result.warnings);
  yield '';
  yield heading(
    `Quota ${figure(quota)}: a matching of ${several(size, 'pair')}, with cutoffs ${cellText(cutoffs)}`,
  );
  yield* table([
    ['feasible', yesOrNo(feasible)],
    ['cutoff-stable', yesOrNo(cutoffStable)],
    ['pairwise-stable', yesOrNo(pairwiseStable)],
  ]);
  if (!feasible) {
    yield '';
    yield heading('Why it is not feasible');
    for (const { reason } of faults) yield `  ${reason}`;
    yield* theRest(faultCount, faults.length);
  }
  yield* blockingLines(result, 'cutoff');
  yield* blockingLines(result, 'pairwise');
  yield '';
  const isStable = notion === 'cutoff' ? cutoffStable : pairwiseStable;
  const verdict = `${isStable ? 'STABLE' : 'NOT STABLE'} under the ${notion} notion. ${result.summary}`;
  yield { tone: isStable ? 'good' : 'bad', text: verdict };
}
