import { type Market, NONE } from '../../market/market.js';
import { cellOf, type StableSet } from '../../market/result.js';
import type { Witness, WitnessedCut } from '../../market/witness.js';
import { lightestClosedSet } from '../min-cut.js';
import type { Weight } from '../optimum.js';
import { byRole } from '../roles.js';
import { type Poset, rotationWeights } from '../rotations.js';
import { sweep, tourOf } from '../tour.js';
import { groupsOn } from './steps.js';

export function cutOf(id: number, poset: Poset, cost: Weight): WitnessedCut {
  const { chosen, flow } = lightestClosedSet(poset, rotationWeights(poset, cost));
  return {
    poset: id,
    cheapest: [...chosen.keys()].filter((r) => chosen[r]),
    flow: poset.precedes.flatMap((edge, i) => (flow[i] > 0 ? [...edge, flow[i]] : [])),
  };
}

/** The cuts that show how little a matching with the most pairs can cost: one for each poset of those groups. */
export function cutsFor(
  market: Market,
  { groups, recommended }: StableSet,
  witness: Witness,
  cost: Weight,
): WitnessedCut[] {
  const idAt = new Map<string, number>();
  for (const route of [witness.full, witness.underFilled]) {
    groupsOn(route).forEach((cell, i) => route.posets[i] !== NONE && idAt.set(cell.join(), route.posets[i]));
  }
  const cellWith = new Map<number | undefined, ReturnType<typeof cellOf>>();
  for (const group of groups) {
    if (group.size === recommended.size)
      cellWith.set(idAt.get(byRole(market, cellOf(group)).join()), cellOf(group));
  }
  cellWith.delete(undefined);
  if (cellWith.size === 0) return [];
  const tour = tourOf(market, [...cellWith.values()]);
  const cuts: WitnessedCut[] = [];
  sweep(market, tour, (i, lattice) => {
    cuts.push(cutOf(idAt.get([tour.rows[i], tour.columns[i]].join()) ?? NONE, lattice.poset(), cost));
  });
  return cuts;
}
