/** Being, or not being, one of a description's matchings. */
import { entryOf, NONE } from '../market/market.js';
import type { Description } from './description.js';
import { FALSE, type Formula, type Literal, type Term, TRUE } from './formula.js';
import type { Unknown } from './unknown.js';

function notClosed({ needs }: Description, applied: readonly Literal[]): Term[] {
  return needs.flatMap((earlier, b) => earlier.map((a) => [applied[b], -applied[a]]));
}

/** The ways in which the unknown can fail to be the matching of the closed set `applied`. */
function departures(unknown: Unknown, description: Description, applied: readonly Literal[]): Term[] {
  const { market } = unknown;
  const { hired, paired } = unknown[market.single];
  const terms = notClosed(description, applied);
  description.base.forEach((e, d) => {
    const path = description.paths.get(d);
    if (!path) {
      terms.push([e === NONE ? hired[d] : -paired[entryOf(market[market.single], d, e)]]);
      return;
    }
    const passed = [TRUE, ...path.rotations.map((rotation) => applied[rotation]), FALSE];
    path.entries.forEach((entry, k) => terms.push([passed[k], -passed[k + 1], -paired[entry]]));
  });
  return terms;
}

function freeRotations(formula: Formula, { needs }: Description, name: string): Literal[] {
  return needs.map((_, rotation) => formula.variable(`${name}_rotation_${rotation}`));
}

/** Literals to assume: the unknown is one of the described matchings. */
export function among(unknown: Unknown, description: Description, name: string): Literal[] {
  const applied = freeRotations(unknown.formula, description, name);
  return unknown.formula.none(`${name}_holds_it`, departures(unknown, description, applied));
}

/** A literal to assume: the unknown is none of the described matchings. */
export function outside(unknown: Unknown, description: Description, name: string): Literal {
  // A described matching has a rotation applied exactly when any one of its agents has moved past it.
  const applied: Literal[] = [];
  for (const { entries, rotations } of description.paths.values()) {
    rotations.forEach(
      (rotation, k) => (applied[rotation] ??= -unknown[unknown.market.single].content[entries[k]]),
    );
  }
  return unknown.formula.some(`${name}_lacks_it`, departures(unknown, description, applied));
}

/** Literals to assume: `applied` is a closed set whose matching has a rankSum below `bound`. */
export function cheaperThan(
  formula: Formula,
  description: Description,
  bound: number,
  name: string,
): { applied: Literal[]; assumed: Literal[] } {
  const applied = freeRotations(formula, description, name);
  const closed = formula.none(`${name}_closed`, notClosed(description, applied));
  const gap = bound - description.tally.rankSum;
  return {
    applied,
    assumed: [...closed, -formula.atLeast(`${name}_no_cheaper`, applied, gap, description.costs)],
  };
}
