import type { Draft, DraftPair } from '../draft.js';
import { faultOfId, fold, tidy } from '../ids.js';
import { refuse } from '../problems.js';
import { otherSide, type SideName } from '../roster.js';
import { quote } from '../wording.js';
import type { ReadOptions } from './flags.js';

/** Words in the names of files, sheets and columns that do not say whose they are. */
const NOISE =
  /^(ids?|names?|by|of|for|from|the|scores?|ratings?|ranks?|rankings?|prefs?|preferences?|choices?|lists?|matrix|capacity|capacities|form|responses?|data|sheet\d*|copy|final|stdin|\d+)$/i;

function telling(label: string): string[] {
  const words = label
    .slice(0, 200)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .split(/[^\p{L}\p{M}\p{N}]+/u);
  return words.filter((word) => word !== '' && !NOISE.test(word));
}

/** A file's name without its folder and its extension. */
export function stemOf(fileName: string): string {
  const base = fileName.slice(Math.max(fileName.lastIndexOf('/'), fileName.lastIndexOf('\\')) + 1);
  return base.replace(/\.gz$/i, '').replace(/\.\w{1,5}$/, '');
}

/** The side that a label speaks of: "student" for `student_preference`, "Project" for `ProjectID`. May be empty. */
export const sideNameIn = (label: string): string => tidy(telling(label).join(' '));

const singular = (word: string): string => fold(word).replace(/(?<=ch|sh|ss|x)es$|(?<=..[^s])s$/, '');

/** Whether a label has all the words of a side's name, in the singular or the plural. */
export function mentions(label: string, sideName: string): boolean {
  if (fold(label) === fold(sideName)) return label !== '';
  const words = telling(label).map(singular);
  const wanted = telling(sideName).map(singular);
  return wanted.length > 0 && wanted.every((word) => words.includes(word));
}

/** The one side that a label speaks of, if there is just one. */
export function sideMentioned(label: string, names: Readonly<Record<SideName, string>>): SideName | null {
  const [left, right] = [mentions(label, names.left), mentions(label, names.right)];
  return left === right ? null : left ? 'left' : 'right';
}

/** Two names for the sides: these, unless they are missing or do not tell the sides apart. */
export function usableNames(left: string, right: string): [string, string] {
  return faultOfId(left) || faultOfId(right) || fold(left) === fold(right)
    ? ['left', 'right']
    : [left, right];
}

function withRulesSwapped(draft: Draft): Draft {
  const { acceptable, fixed, forbidden } = draft;
  const swapped = ({ left, right, place }: DraftPair): DraftPair => ({ left: right, right: left, place });
  return {
    ...draft,
    acceptable: acceptable === 'left' || acceptable === 'right' ? otherSide(acceptable) : acceptable,
    fixed: fixed?.map(swapped),
    forbidden: forbidden?.map(swapped),
  };
}

/** Applies --left-side and --side-names. Sides that call themselves left and right are so. */
export function arrangeSides(draft: Draft, { leftSide, sideNames }: ReadOptions): Draft {
  let { left, right } = draft;
  const names = { left: left.name, right: right.name };
  const first = leftSide === undefined ? undefined : sideMentioned(leftSide, names);
  if (first === null) {
    refuse('--left-side', `The sides are ${quote(names.left)} and ${quote(names.right)}: name one of them.`);
  }
  const isBackwards = fold(names.left) === 'right' && fold(names.right) === 'left';
  if (first ? first === 'right' : isBackwards) {
    [left, right] = [right, left];
    draft = withRulesSwapped(draft);
  }
  if (sideNames === undefined) return { ...draft, left, right };

  const given = sideNames.split(',').map(tidy);
  if (given.length !== 2 || given.some(faultOfId) || fold(given[0]) === fold(given[1])) {
    refuse('--side-names', 'Give two different names with a comma between them, such as mentor,mentee.');
  }
  return { ...draft, left: { ...left, name: given[0] }, right: { ...right, name: given[1] } };
}
