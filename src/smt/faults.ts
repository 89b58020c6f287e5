/** Asking whether any of some given matchings is unstable, or has other maximal pairs than those reported. */
import { entryOf, type Market, NONE } from '../market/market.js';
import type { Cell, Matching } from '../market/result.js';
import type { SideName } from '../market/roster.js';
import type { Description } from './description.js';
import { FALSE, type Literal, type Term } from './formula.js';
import {
  filling,
  type Ground,
  notionObjections,
  type Objection,
  notionsAt,
  quotaObjections,
  type Stability,
  wish,
} from './stability.js';
import { pairText, tally } from './tally.js';
import { matchingIn, pairAt, type Unknown, unknownMatching } from './unknown.js';
import type { Ask, Model } from './z3.js';

export interface Suspect {
  readonly unknown: Unknown;
  readonly quota: number | null;
  readonly objections: ReadonlyMap<Stability, readonly Objection[]>;
  /** To assume: some objection holds. */
  readonly unstable: Literal;
}

/** A matching, and why it is unstable, under each notion that it breaks. */
export interface Fault extends Readonly<Partial<Record<Stability, string>>> {
  readonly matching: Matching;
}

/** An unknown matching that can be any of the described ones, and the ways for it to break the notions. */
export function suspectAmong(
  market: Market,
  quota: number | null,
  descriptions: readonly Description[],
  notions = notionsAt(quota),
): Suspect {
  const usable = new Set<number>();
  for (const { base, paths } of descriptions) {
    base.forEach((e, d) => e !== NONE && usable.add(entryOf(market[market.single], d, e)));
    for (const { entries } of paths.values()) for (const entry of entries) usable.add(entry);
  }
  const unknown = unknownMatching(market, usable);
  const shared = quotaObjections(unknown, filling(unknown, quota));
  const own = notions.map((notion) => notionObjections(unknown, notion));
  unknown.formula.comment(`Every way to break ${notions.join(' or ')} stability.`);
  const terms = [...shared, ...own.flat()].map(({ term }) => term);
  return {
    unknown,
    quota,
    objections: new Map(notions.map((notion, k) => [notion, [...shared, ...own[k]]])),
    unstable: unknown.formula.some('unstable', terms),
  };
}

const GROUNDS: Record<Exclude<Ground, 'over-quota'>, string> = {
  'within-cutoffs': 'both are within the cutoffs',
  wish: 'without a quota that is enough',
  'both-hired': 'each would leave a partner for the other',
  'outranks-partner': 'one has a free seat, and outranks a partner whom the other would leave',
  'place-free': 'both have a free seat while a place is free',
};

function objectionText(
  market: Market,
  quota: number | null,
  matching: Matching,
  { entry, ground }: Objection,
): string {
  if (entry === null || ground === 'over-quota') {
    return `It has ${tally(market, matching).size} pairs, and the quota is ${quota}.`;
  }
  const pair = pairText(market, ...pairAt(market, entry));
  return `${pair} wish for each other, and ${GROUNDS[ground]}.`;
}

export function upheld(model: Model, objections: readonly Objection[]): Objection | undefined {
  return objections.find(({ term }) => term.every(model));
}

/** Looks for an unstable matching among those that `given` allows. */
export async function findFault(ask: Ask, suspect: Suspect, given: Term): Promise<Fault | null> {
  const { unknown, quota, objections, unstable } = suspect;
  const model = await ask(unknown.formula, [...given, unstable]);
  if (!model) return null;
  const matching = matchingIn(model, unknown);
  const reasons: Partial<Record<Stability, string>> = {};
  for (const [notion, ways] of objections) {
    const objection = upheld(model, ways);
    if (objection) reasons[notion] = objectionText(unknown.market, quota, matching, objection);
  }
  return { matching, ...reasons };
}

/** An unknown cell that holds the whole of the unknown matching. */
export interface UnknownCell extends Readonly<Record<SideName, readonly Literal[]>> {
  /** To assume: two agents of the cell wish for each other. */
  readonly broken: Literal;
  /** To assume: no two do. */
  readonly intact: Term;
}

export function unknownCell(unknown: Unknown): UnknownCell {
  const { formula, market } = unknown;
  formula.comment('A cell: the best few agents of each side, among them all who are hired.');
  const inside = (side: SideName): Literal[] => {
    const ladder = Array.from(unknown[side].hired, (_, a) => formula.variable(`${side}_${a + 1}_in_cell`));
    ladder.forEach((literal, agent) => {
      formula.forbid([unknown[side].hired[agent], -literal]);
      if (agent > 0) formula.forbid([literal, -ladder[agent - 1]]);
    });
    return [...ladder, FALSE];
  };
  const [left, right] = [inside('left'), inside('right')];
  const wishes = Array.from(market.left.partner, (_, entry) => {
    const [d, e] = pairAt(market, entry);
    return [...wish(unknown, entry), left[d], right[e]];
  });
  formula.comment(
    'The matching is stable in the cell exactly when no two agents of the cell wish for each other.',
  );
  return {
    left,
    right,
    broken: formula.some('cell_broken', wishes),
    intact: formula.none('cell_intact', wishes),
  };
}

/** To assume: the matching is stable in the cell though no corner covers it, or unstable though one does. */
export function offStaircase(
  { formula }: Unknown,
  cell: UnknownCell,
  corners: readonly Cell[],
  name: string,
): Literal {
  const covers = corners.map(([t, s]) => [-cell.left[t], -cell.right[s]]);
  return formula.some(`${name}_off_staircase`, [
    [...cell.intact, ...formula.none(`${name}_uncovered`, covers)],
    [cell.broken, formula.some(`${name}_covered`, covers)],
  ]);
}

export function cellIn(model: Model, { left, right }: UnknownCell): Cell {
  return [left.filter(model).length, right.filter(model).length];
}
