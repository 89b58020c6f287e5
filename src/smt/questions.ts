/** The questions whose answers must all be "there is none" for an answer to be right. */
import type { Market } from '../market/market.js';
import type { Answer, Cell, Group, Measured } from '../market/result.js';
import { type Description, describeOne } from './description.js';
import { offStaircase, type Suspect, suspectAmong, type UnknownCell, unknownCell } from './faults.js';
import type { Literal, Term } from './formula.js';
import { among, outside } from './membership.js';
import { notionsAt, type Stable, stableUnknown } from './stability.js';
import { cellText, flawOf } from './tally.js';
import { hasCutoffs } from './unknown.js';

export interface ShownQuestions {
  /** What to call it in a sentence. */
  readonly title: string;
  readonly measured: Measured;
  /** Over the suspect: it is this matching. Null if this is no matching of acceptable pairs. */
  readonly given: Term | null;
  /** Over the suspect: a cell belies its maximal pairs. Null if they are no staircase from its cutoffs. */
  readonly offStaircase: Literal | null;
}

export interface Described {
  readonly description: Description;
  /** Over the suspect: it is one of the described matchings. */
  readonly given: Term;
  /** Over the stable unknown: it has the group's cutoffs and is none of them. */
  readonly missing: Term;
}

export interface GroupQuestions {
  readonly group: Group;
  /** Over the stable unknown: it has the group's cutoffs. */
  readonly inGroup: Term;
  readonly described: Described | null;
}

export interface Questions {
  readonly suspect: Suspect;
  readonly cell: UnknownCell;
  /** Its formula's models are the stable matchings. */
  readonly stable: Stable;
  readonly shown: readonly ShownQuestions[];
  /** For the groups whose cutoffs are on the grid. */
  readonly groups: readonly GroupQuestions[];
  /** Over the stable unknown: it has the cutoffs of no group. */
  readonly otherGroup: Term;
}

export function isOnGrid({ left, right }: Market, [t, s]: Cell): boolean {
  return Number.isInteger(t) && Number.isInteger(s) && t >= 0 && s >= 0 && t <= left.size && s <= right.size;
}

/** Only such corners are told apart by the cells that they cover. */
function isStaircase(market: Market, { maximalPairs, cutoffs }: Measured): boolean {
  return maximalPairs.every(
    ([t, s], k) =>
      isOnGrid(market, [t, s]) &&
      t >= cutoffs[0] &&
      s >= cutoffs[1] &&
      (k === 0 || (t > maximalPairs[k - 1][0] && s < maximalPairs[k - 1][1])),
  );
}

export function questionsAbout(
  market: Market,
  { stableSet, listed }: Answer<number | null>,
  descriptions: ReadonlyMap<string, Description>,
): Questions {
  const matchings = [stableSet.recommended, ...listed];
  const singles = matchings.map(({ matching }) =>
    flawOf(market, matching) ? null : describeOne(market, matching),
  );
  const candidates = [...descriptions.values(), ...singles.filter((single) => single !== null)];
  const suspect = suspectAmong(market, stableSet.quota, candidates);
  const cell = unknownCell(suspect.unknown);
  const stable = stableUnknown(market, stableSet.quota, notionsAt(stableSet.quota)[0]);

  suspect.unknown.formula.comment('The maximal pairs of the matchings shown.');
  const shown = matchings.map((measured, k): ShownQuestions => {
    const [single, name] = [singles[k], k === 0 ? 'recommended' : `listed_${k}`];
    return {
      title: k === 0 ? 'The recommended matching' : `Listed matching ${k}`,
      measured,
      given: single && among(suspect.unknown, single, name),
      offStaircase: isStaircase(market, measured)
        ? offStaircase(suspect.unknown, cell, measured.maximalPairs, name)
        : null,
    };
  });

  for (const { formula } of [suspect.unknown, stable]) {
    formula.comment('Each group: its base matching, with any closed set of its rotations applied.');
  }
  const onGrid = stableSet.groups.filter(({ cutoffs }) => isOnGrid(market, cutoffs));
  const groups = onGrid.map((group, k): GroupQuestions => {
    const description = descriptions.get(cellText(group.cutoffs));
    const inGroup = hasCutoffs(stable, group.cutoffs);
    if (!description) return { group, inGroup, described: null };
    const given = among(suspect.unknown, description, `group_${k + 1}`);
    const missing = [...inGroup, outside(stable, description, `group_${k + 1}`)];
    return { group, inGroup, described: { description, given, missing } };
  });

  stable.formula.comment('The cutoffs of the groups.');
  const cutoffs = groups.map(({ inGroup }) => inGroup);
  return { suspect, cell, stable, shown, groups, otherGroup: stable.formula.none('other_group', cutoffs) };
}
