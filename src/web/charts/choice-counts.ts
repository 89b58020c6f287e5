import { ordinal } from '../wording.js';

/** What one side got. All but `nobody` count pairs, so somebody with several partners counts once for each. */
export interface ChoiceCounts {
  /** `byPlace[0]` is how many got their first choice, `byPlace[1]` their second, and so on. */
  readonly byPlace: readonly number[];
  /** With somebody whom they did not list. */
  readonly unlisted: number;
  /** People with no partner at all. */
  readonly nobody: number;
}

/** Somebody with seats, and how many of them are taken. */
export interface Fullness {
  readonly id: string;
  readonly filled: number;
  readonly capacity: number;
}

export interface Bar {
  readonly label: string;
  readonly count: number;
  readonly kind: 'first' | 'listed' | 'other' | 'nobody';
}

/** A committee asks about the first three choices, even where nobody got the third. */
const FEWEST_PLACES = 3;
const MOST_PLACES = 6;

const lowestPlace = ({ byPlace }: ChoiceCounts): number => byPlace.findLastIndex((count) => count > 0) + 1;

/** The bars of each side. All sides get the same ones, so that they can be read across. */
export function choiceBars(sides: readonly ChoiceCounts[]): Bar[][] {
  const lowest = Math.max(FEWEST_PLACES, ...sides.map(lowestPlace));
  const places = Math.min(lowest, MOST_PLACES);
  const hasUnlisted = sides.some(({ unlisted }) => unlisted > 0);
  return sides.map(({ byPlace, unlisted, nobody }) => {
    const bars = Array.from({ length: places }, (_, at): Bar => {
      const takesRest = at === places - 1 && lowest > places;
      return {
        label: `${ordinal(at + 1)} ${takesRest ? 'or lower' : 'choice'}`,
        count: byPlace.slice(at, takesRest ? undefined : at + 1).reduce((sum, count) => sum + count, 0),
        kind: at === 0 ? 'first' : 'listed',
      };
    });
    if (hasUnlisted) bars.push({ label: 'Not on their list', count: unlisted, kind: 'other' });
    return [...bars, { label: 'Nobody', count: nobody, kind: 'nobody' }];
  });
}

/** A whole percentage that never rounds some to none, or most to all. */
export function share(count: number, total: number): string {
  if (count === 0) return '0%';
  const percent = Math.round((100 * count) / total);
  return percent === 0 ? '<1%' : percent === 100 && count < total ? '>99%' : `${percent}%`;
}
