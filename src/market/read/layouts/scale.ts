import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { quote, someOf } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { looksLikeRanks } from '../tables/attributes.js';
import { type Direction, statedDirection } from '../tables/direction.js';
import { wordsOf } from '../tables/headers.js';
import { isNumeric, isPlainAnswer, meansBlank, ordinalIn } from '../tables/values.js';

export interface Evidence {
  readonly place: string;
  /** The header, the question or the file's name that the numbers stand under. */
  readonly label: string;
  /** Some people's cells. */
  readonly cells: readonly (readonly string[])[];
  /** What such numbers are as a rule in this layout, if there is a rule. `unless-ranks` asks if they could be ranks. */
  readonly usual: 'scores' | 'unless-ranks' | null;
}

/** People enough to tell scores from ranks. */
export const SCALE_SAMPLE = 200;

/** The usual words of a scale, worst first. They only order the remedy that is offered. */
const WORDS_OF_SCALES = [
  /\b(never|no|not|unacceptable|veto|strongly dis\w+)\b/,
  /\b(poor|bad|low|weak|dis\w+|least|last|slightly)\b/,
  /\b(fair|ok|okay|fine|neutral|maybe|medium|acceptable|somewhat|willing|average)\b/,
  /^(?!.*\b(very|great|excellent|love|top|best|high|strong|extremely|definitely))/,
  /\b(very|great|high|strong|strongly)\b/,
  /./,
];

/** Ratings in words cannot be put in order without --scale. */
export function checkNoWords(
  { place, cells }: Pick<Evidence, 'place' | 'cells'>,
  options: ReadOptions,
): void {
  const filled = cells.flatMap((own) => own.slice(0, 200)).filter((cell) => !meansBlank(cell));
  const worded = filled.filter((cell) => !isNumeric(cell));
  if (options.scale !== undefined || worded.every(isPlainAnswer) || 2 * worded.length <= filled.length)
    return;
  const level = (word: string): number =>
    WORDS_OF_SCALES.findIndex((pattern) => pattern.test(word.toLowerCase()));
  const words = [...new Map(worded.map((word) => [word.toLowerCase(), word])).values()].sort(
    (a, b) => level(b) - level(a),
  );
  if (words.length > 12) return;
  const scale = words
    .map((word) => (level(word) === 0 ? `${word}=0` : word))
    .join(words.some((word) => word.includes(',')) ? ';' : ',');
  refuse(
    place,
    `The ratings are words: ${someOf(words.map(quote), words.length, ', ', 12)}. List them, best first, with --scale, as in --scale ${quote(scale)}.`,
    scale.length <= 256 ? [{ label: `Best first: ${words.join(', ')}`, options: { scale } }] : undefined,
  );
}

const AS_RANKS = { label: '1 is best', options: { values: 'ranks' } } as const;
const AS_SCORES = { label: 'Higher is better', options: { values: 'scores' } } as const;

/** Whether numbers are scores or ranks. Reading one as the other would turn every list upside down. */
export function scaleOf(
  { place, label, cells, usual }: Evidence,
  options: ReadOptions,
  notes: Notes,
): Direction {
  if (
    options.scale !== undefined &&
    cells.some((own) => own.some((cell) => !meansBlank(cell) && !isNumeric(cell)))
  )
    return 'scores';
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
  if (usual !== 'scores' && mayBeRanks && /\b(pref\w*|priorit\w*|choices?)\b/.test(words)) {
    const summary = (): string =>
      'Numbers run 1, 2, 3 and were read as ranks, 1 being best; if higher is better, use --values scores';
    notes.warn(
      'RANKS_ASSUMED',
      summary,
      () => place,
      () => [AS_SCORES],
    );
    return 'ranks';
  }
  if (
    usual === null ||
    (usual === 'unless-ranks' && lists.filter(looksLikeRanks).length > lists.length / 2)
  ) {
    refuse(
      place,
      'These numbers could be ranks (1 is best) or scores (higher is better). Say which with --values ranks or --values scores.',
      [AS_RANKS, AS_SCORES],
    );
  }
  if (mayBeRanks) {
    const summary = (): string =>
      'Numbers were read as scores, higher being better; if 1 is best, use --values ranks';
    notes.warn(
      'VALUES_MAY_BE_RANKS',
      summary,
      () => place,
      () => [AS_RANKS],
    );
  }
  return 'scores';
}
