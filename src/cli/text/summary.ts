import { asGiven } from '../../market/lookup.js';
import type { Market } from '../../market/market.js';
import type { Matching } from '../../market/result.js';
import { answerSummary, type Fullness, summaryRows } from '../../questions/summary.js';
import { heading, type Line } from './line.js';
import { table } from './table.js';
import { figure } from './words.js';

const MOST_PLACES = 5;

function fullnessLine(side: string, fullness: readonly Fullness[]): string {
  const open = fullness.filter(({ capacity }) => capacity > 0);
  const full = open.filter(({ filled, capacity }) => filled === capacity).length;
  const empty = open.filter(({ filled }) => filled === 0).length;
  const counts = `${figure(full)} full, ${figure(open.length - full - empty)} partly full and ${figure(empty)} empty`;
  return `  The ${side} side: ${counts}. The table counts them once for each partner.`;
}

/** How many got their first, second and later choices. */
export function* summaryLines(market: Market, matching: Matching): Generator<Line> {
  const { sides } = market.roster.reading;
  const summary = answerSummary(market, asGiven(matching));
  yield '';
  yield heading('What they got');
  yield* table([['', sides.left, sides.right], ...summaryRows(summary, MOST_PLACES)]);
  if (summary.seatedSide) yield fullnessLine(sides[summary.seatedSide], summary.fullness);
}
