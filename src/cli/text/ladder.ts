import type { Market } from '../../market/market.js';
import { SIDES } from '../../market/roster.js';
import type { LadderResult, QuotaRanges } from '../../questions/ladder.js';
import { heading, type Line } from './line.js';
import { readingLines } from './reading.js';
import { tableOf } from './table.js';
import { countText, figure } from './words.js';

const rangesText = (ranges: QuotaRanges): string =>
  ranges.map(([low, high]) => (low === high ? String(low) : `${low}–${high}`)).join(', ') || 'none';

export function* ladderLines({ roster }: Market, ladder: LadderResult, rows: number): Generator<Line> {
  yield* readingLines(roster, ladder.warnings);
  yield '';
  yield heading(`Cutoff-stable matchings at quotas ${figure(ladder.from)} to ${figure(ladder.to)}`);
  const header = ['quota', 'groups', 'matchings', 'pairs filled', 'merit sum', 'rank sum'];
  yield* tableOf(header, ladder.rungs, rows, (rung) => [
    ...[rung.quota, rung.groups, { right: countText(rung) }],
    ...[rung.size, rung.meritSum, rung.rankSum],
  ]);
  yield 'The last three columns are those of the recommended matching.';
  yield `From quota ${figure(ladder.saturatesAt)} on, more money changes nothing.`;
  for (const side of SIDES) {
    yield '';
    yield* tableOf(
      [roster.reading.sides[side], 'sometimes hired at', 'always hired at'],
      ladder.people[side],
      rows,
      ({ id, sometimes, always }) => [id, rangesText(sometimes), rangesText(always)],
    );
  }
}
