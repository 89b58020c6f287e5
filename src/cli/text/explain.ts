import type { Explanation } from '../../questions/explain.js';
import { heading, type Line } from './line.js';
import { theRest } from './table.js';

export function* letterLines({
  id,
  summary,
  choices,
  choiceCount,
}: Explanation<number | null>): Generator<Line> {
  yield heading(`For ${id}`);
  yield summary;
  for (const { sentence } of choices) yield `  ${sentence}`;
  yield* theRest(choiceCount, choices.length);
}
