/** Asking whether any of some given matchings is unstable, or has other maximal pairs than those reported. */
import { entryOf, type Market, NONE } from '../market/market.js';
import type { Cell, Matching, Notion } from '../market/result.js';
import type { SideName } from '../market/roster.js';
import type { Description } from './description.js';
import { FALSE, type Literal, type Term } from './formula.js';
import {
  filling,
  type Ground,
  notionObjections,
  type Objection,
  quotaObjections,
  wish,
} from './stability.js';
import { pairText, tally } from './tally.js';
import { matchingIn, pairAt, type Unknown, unknownMatching } from './unknown.js';
import type { Ask, Model } from './z3.js';

export interface Suspect {
  readonly unknown: Unknown;
  readonly quota: number;
  readonly objections: Readonly<Record<Notion, readonly Objection[]>>;
  /** To assume: some objection holds. */
  readonly unstable: Literal;
}

/** A matching, and under each notion why it is unstable, or null if it is not. */
export interface Fault extends Readonly<Record<Notion, string | null>> {
  readonly matching: Matching;
}

/** An unknown matching that can be any of the described ones, and the ways for it to break the notions. */
export function suspectAmong(
  market: Market,
  quota: number,
  descriptions: readonly Description[],
  notions: readonly Notion[] = ['cutoff', 'pairwise'],
): Suspect {
  const usable = new Set<number>();
  for (const { base, paths } of descriptions) {
    base.forEach((e, d) => e !== NONE && usable.add(entryOf(market.left, d, e)));
    for (const { entries } of paths.values()) for (const entry of entries) usable.add(entry);
  }
  const unknown = unknownMatching(market, usable);
  const shared = quotaObjections(unknown, filling(unknown, quota));
  const own = (notion: Notion): Objection[] =>
    notions.includes(notion) ? notionObjections(unknown, notion) : [];
  const [cutoff, pairwise] = [own('cutoff'), own('pairwise')];
  unknown.formula.comment(`Every way to break ${notions.join(' or ')} stability.`);
  const terms = [...shared, ...cutoff, ...pairwise].map(({ term }) => term);
  return {
    unknown,
    quota,
    objections: { cutoff: [...shared, ...cutoff], pairwise: [...shared, ...pairwise] },
    unstable: unknown.formula.some('unstable', terms),
  };
}

const GROUNDS: Record<Exclude<Ground, 'over-quota'>, string> = {
  'within-cutoffs': 'both are within the cutoffs',
  'both-hired': 'both are hired',
  'outranks-partner': 'the one who is not hired outranks the partner of the one who is',
  'place-free': 'both are single while a place is free',
};

function objectionText(
  market: Market,
  quota: number,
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
  const reason = (notion: Notion): string | null => {
    const objection = upheld(model, objections[notion]);
    return objection ? objectionText(unknown.market, quota, matching, objection) : null;
  };
  return { matching, cutoff: reason('cutoff'), pairwise: reason('pairwise') };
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
  const wishes = Array.from(market.left.partner, (e, entry) => [
    ...wish(unknown, entry),
    left[pairAt(market, entry)[0]],
    right[e],
  ]);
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
