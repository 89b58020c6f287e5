import type { Market } from '../../market/market.js';
import type { Notion } from '../../market/result.js';
import type { CheckResult } from '../../questions/check.js';
import { heading, type Line } from './line.js';
import { readingLines } from './reading.js';
import { table, theRest } from './table.js';
import { cellText, quotaText, several } from './words.js';

function* blockingLines(
  { blocking, blockingCount }: CheckResult<number | null>,
  notion: Notion,
): Generator<Line> {
  const total = blockingCount[notion] ?? 0;
  if (total === 0) return;
  const shown = blocking.filter((each) => each.notion === notion);
  yield '';
  yield heading(`${several(total, 'pair blocks', 'pairs block')} ${notion} stability`);
  for (const { reason } of shown) yield `  ${reason}`;
  yield* theRest(total, shown.length);
}

export function* checkLines(
  { roster }: Market,
  result: CheckResult<number | null>,
  notion: Notion,
): Generator<Line> {
  const { quota, size, cutoffs, feasible, faults, faultCount } = result;
  const notions: Notion[] = quota === null ? ['ordinary'] : ['cutoff', 'pairwise'];
  const yesOrNo = (holds: boolean): string => (holds ? 'yes' : 'NO');
  yield* readingLines(roster, result.warnings);
  yield '';
  yield heading(
    `${quotaText(quota)}: a matching of ${several(size, 'pair')}, with cutoffs ${cellText(cutoffs)}`,
  );
  yield* table([
    ['feasible', yesOrNo(feasible)],
    ...notions.map((each) => [`${each}-stable`, yesOrNo(result[`${each}Stable`])]),
  ]);
  if (!feasible) {
    yield '';
    yield heading('Why it is not feasible');
    for (const { reason } of faults) yield `  ${reason}`;
    yield* theRest(faultCount, faults.length);
  }
  for (const each of notions) yield* blockingLines(result, each);
  yield '';
  const isStable = result[`${notion}Stable`];
  const verdict = `${isStable ? 'STABLE' : 'NOT STABLE'} under the ${notion} notion. ${result.summary}`;
  yield { tone: isStable ? 'good' : 'bad', text: verdict };
}
