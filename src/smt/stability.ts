/** The two notions of stability, clause by clause as docs/model.md defines them. No theorem is used. */
import type { Market } from '../market/market.js';
import type { Notion } from '../market/result.js';
import type { SideName } from '../market/roster.js';
import { FALSE, type Literal, type Term } from './formula.js';
import { type Unknown, unknownMatching } from './unknown.js';

/** One way to break a definition. A matching is stable exactly when no objection's term holds. */
export interface Objection {
  readonly term: Term;
  /** The left entry of the two who wish for each other; null if there are too many pairs. */
  readonly entry: number | null;
  readonly ground: Ground;
}

export type Ground = 'over-quota' | 'within-cutoffs' | 'both-hired' | 'outranks-partner' | 'place-free';

/** The matching's size against the quota. */
export interface Filling {
  readonly full: Literal;
  readonly over: Literal;
}

export function filling(unknown: Unknown, quota: number, side: SideName = 'left'): Filling {
  const { formula } = unknown;
  const hired = [...unknown[side].hired];
  formula.comment(`The number of pairs, counted on the ${side}, against the quota of ${quota}.`);
  return {
    full: formula.atLeast(`${side}_fills_${quota}`, hired, quota),
    over: formula.atLeast(`${side}_exceeds_${quota}`, hired, quota + 1),
  };
}

/** A pair has one agent on each side. That is obvious, but a search would take exponential time to see it. */
function countBothSides(unknown: Unknown, quota: number, onLeft: Filling): void {
  const onRight = filling(unknown, quota, 'right');
  unknown.formula.comment('Both sides hire the same number.');
  for (const bound of ['full', 'over'] as const) {
    unknown.formula.forbid([onLeft[bound], -onRight[bound]]);
    unknown.formula.forbid([-onLeft[bound], onRight[bound]]);
  }
}

function eachAcceptablePair(
  { market: { left } }: Unknown,
  visit: (d: number, e: number, entry: number, twin: number) => void,
): void {
  for (let d = 0; d < left.size; d++) {
    for (let entry = left.start[d]; entry < left.start[d + 1]; entry++) {
      visit(d, left.partner[entry], entry, left.twin[entry]);
    }
  }
}

/**
 * Each is single or prefers the other to its partner. Once one of them is known not to have the other, it is
 * enough that the second has nobody better. Stated that way from each side, a solver's propagation does the
 * work of deferred acceptance.
 */
export function wish({ market, left, right }: Unknown, entry: number, side: SideName = 'left'): Term {
  const twin = market.left.twin[entry];
  return side === 'left'
    ? [-left.betterOff[entry], -right.content[twin]]
    : [-left.content[entry], -right.betterOff[twin]];
}

/** By entry: the agent is hired, and this entry's agent outranks its partner in merit. */
function outranksPartner(unknown: Unknown, name: SideName): Int32Array {
  const { formula } = unknown;
  const side = unknown.market[name];
  const outranks = new Int32Array(side.partner.length);
  formula.comment(`${name}_A_from_B: the partner of ${name} agent A has merit rank B or a worse one.`);
  for (let agent = 0; agent < side.size; agent++) {
    const entries = Array.from(
      { length: side.start[agent + 1] - side.start[agent] },
      (_, k) => side.start[agent] + k,
    );
    let worse = FALSE;
    for (const entry of entries.sort((a, b) => side.partner[b] - side.partner[a])) {
      outranks[entry] = worse;
      const label = `${name}_${agent + 1}_from_${side.partner[entry] + 1}`;
      worse = formula.or(label, [worse, unknown[name].paired[entry]]);
    }
  }
  return outranks;
}

/** What both notions ask: at most q pairs, and no place free while two singles wish for each other. */
export function quotaObjections(unknown: Unknown, { full, over }: Filling): Objection[] {
  const objections: Objection[] = [{ term: [over], entry: null, ground: 'over-quota' }];
  eachAcceptablePair(unknown, (d, e, entry) => {
    const term = [-unknown.left.hired[d], -unknown.right.hired[e], -full];
    objections.push({ term, entry, ground: 'place-free' });
  });
  return objections;
}

function cutoffObjections(unknown: Unknown, sides: readonly SideName[]): Objection[] {
  const { left, right } = unknown;
  const objections: Objection[] = [];
  eachAcceptablePair(unknown, (d, e, entry) => {
    for (const side of sides) {
      const term = [...wish(unknown, entry, side), left.within[d], right.within[e]];
      objections.push({ term, entry, ground: 'within-cutoffs' });
    }
  });
  return objections;
}

function pairwiseObjections(unknown: Unknown, sides: readonly SideName[]): Objection[] {
  const { left, right } = unknown;
  const outranksLefts = outranksPartner(unknown, 'left');
  const outranksRights = outranksPartner(unknown, 'right');
  const objections: Objection[] = [];
  eachAcceptablePair(unknown, (d, e, entry, twin) => {
    for (const side of sides) {
      const term = [...wish(unknown, entry, side), left.hired[d], right.hired[e]];
      objections.push({ term, entry, ground: 'both-hired' });
    }
    // A single wishes for anybody acceptable, so only the hired one's wish needs stating.
    const leftStays = [-left.content[entry], -right.hired[e], outranksLefts[entry]];
    const rightStays = [-right.content[twin], -left.hired[d], outranksRights[twin]];
    for (const term of [leftStays, rightStays]) objections.push({ term, entry, ground: 'outranks-partner' });
  });
  return objections;
}

/** What a notion asks besides `quotaObjections`. `sides` says from which sides to state each wish. */
export function notionObjections(
  unknown: Unknown,
  notion: Notion,
  sides: readonly SideName[] = ['left'],
): Objection[] {
  return (notion === 'cutoff' ? cutoffObjections : pairwiseObjections)(unknown, sides);
}

/** An unknown whose formula has the stable matchings as its only models. */
export function stableUnknown(market: Market, quota: number, notion: Notion): Unknown {
  const unknown = unknownMatching(market);
  const { formula } = unknown;
  const size = filling(unknown, quota);
  countBothSides(unknown, quota, size);
  formula.comment('At most the quota is hired. If fewer are, no acceptable pair is left with both single.');
  for (const { term } of quotaObjections(unknown, size)) formula.forbid(term);
  const objections = notionObjections(unknown, notion, ['left', 'right']);
  formula.comment(
    `No two who wish for each other break ${notion} stability. Each wish is stated from both sides.`,
  );
  for (const { term } of objections) formula.forbid(term);
  return unknown;
}
