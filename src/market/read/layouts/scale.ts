import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import type { ReadOptions } from '../flags.js';
import { looksLikeRanks } from '../tables/attributes.js';
import { type Direction, statedDirection } from '../tables/direction.js';
import { wordsOf } from '../tables/headers.js';
import { ordinalIn } from '../tables/values.js';

export interface Evidence {
  readonly place: string;
  /** The header, the question or the file's name that the numbers stand under. */
  readonly label: string;
  /** Some people's cells. */
  readonly cells: readonly (readonly string[])[];
  /** What such numbers are as a rule in this layout, if there is a rule. */
  readonly usual: 'scores' | null;
}

/** People enough to tell scores from ranks. */
export const SCALE_SAMPLE = 200;

/** Whether numbers are scores or ranks. Reading one as the other would turn every list upside down. */
export function scaleOf(
  { place, label, cells, usual }: Evidence,
  options: ReadOptions,
  notes: Notes,
): Direction {
  if (options.values) return options.values;
  if (cells.some((own) => own.some((cell) => ordinalIn(cell) > 0))) return 'ranks';
  const labelled = new Set(cells.flat().filter((cell) => /\d \D/.test(cell)));
  const stated =
    statedDirection(label) ??
    statedDirection([...labelled].map((cell) => cell.replace(/ [-–(]/, ' = ').replace('  ', ' ')).join(', '));
  if (stated) return stated;
  const words = wordsOf(label);
  const saysRanks = /\b(rank|ranks|ranking|rankings|order(?! to\b))\b/.test(words);
  const saysScores = /\b(scores?|rate|ratings?|stars|points|utility|utilities)\b/.test(words);
  if (saysRanks !== saysScores) return saysRanks ? 'ranks' : 'scores';

  const lists = cells.map((own) => own.map((cell) => parseFloat(cell.replace(',', '.'))).filter(Boolean));
  const mayBeRanks = lists.every(looksLikeRanks);
  if (lists.every((own) => own.every((number) => number === 1))) return 'scores';
  if (usual === null) {
    refuse(
      place,
      'These numbers could be ranks (1 is best) or scores (higher is better). Say which with --values ranks or --values scores.',
    );
  }
  if (mayBeRanks) {
    const summary = (): string =>
      'Numbers were read as scores, higher being better; if 1 is best, use --values ranks';
    notes.warn('VALUES_MAY_BE_RANKS', summary, () => place);
  }
  return usual;
}
