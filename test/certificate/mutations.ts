/** Ways to corrupt an answer or its witness in place. `draw(n)` is a seeded integer below n. */
import { NONE } from '../../src/market/market.js';
import { STEPS } from '../../src/market/witness.js';
import { measure } from '../../src/solver/measure.js';

const sameCell = (a, b) => String(a) === String(b);

export function mutationsOf({ market, answer, witness, draw }) {
  const { stableSet } = answer;
  const pick = (items) => items[draw(items.length)];
  const takeOne = (items) => items.splice(draw(items.length), 1)[0];
  const nudge = () => (draw(2) ? 1 : -1);
  const anyShown = () => pick([stableSet.recommended, ...answer.listed]);
  const routes = [witness.full, witness.underFilled];
  const singles = market[market.single].size;
  const anyRule = () => 3 + draw(STEPS.length - 3);
  const richest = () =>
    witness.posets.toSorted((a, b) => b.rotations.length - a.rotations.length)[0] ?? {
      rotations: [],
      pivots: [],
    };
  const largest = () => stableSet.groups.toSorted((a, b) => Number(b.count - a.count))[0];
  const recount = (group, by) => {
    group.count += BigInt(by);
    stableSet.count += BigInt(by);
  };
  const alter = (numbers) => {
    const how = numbers.length === 0 ? 0 : draw(4);
    if (how === 0) numbers.push(draw(3));
    else if (how === 1) takeOne(numbers);
    else numbers[draw(numbers.length)] += nudge();
  };
  const withPartnersSwapped = ({ matching }) => {
    const swapped = matching.slice();
    const a = draw(swapped.length);
    const b = (a + 1 + draw(swapped.length - 1)) % swapped.length;
    [swapped[a], swapped[b]] = [swapped[b], swapped[a]];
    return swapped;
  };

  /** The steps of a route, three numbers each. */
  const stepsOf = (numbers) =>
    Array.from({ length: numbers.length / 3 }, (_, i) => numbers.slice(3 * i, 3 * i + 3));
  const cellOf = (cutoffs) => (market.single === 'left' ? cutoffs : cutoffs.toReversed());

  /** Puts other steps in the place of a group's, and keeps the way back and the posets in line. */
  function replaceGroup({ cutoffs }, ...others) {
    const isIt = ([code, ...cell]) => STEPS[code] === 'group' && sameCell(cell, cellOf(cutoffs));
    for (const route of routes) {
      const groups = stepsOf(route.steps).filter(([code]) => STEPS[code] === 'group');
      route.posets = route.posets.filter((_, i) => !isIt(groups[i]));
      route.steps = stepsOf(route.steps).flatMap((step) => (isIt(step) ? others : step));
      route.back = stepsOf(route.back).flatMap((step) => (isIt(step) ? [] : step));
    }
  }
  function dropGroup() {
    const group = takeOne(stableSet.groups);
    stableSet.count -= group.count;
    answer.listed = answer.listed.filter(({ cutoffs }) => !sameCell(cutoffs, group.cutoffs));
    return group;
  }
  function dropRotation() {
    const poset = richest();
    poset.rotations.pop();
    poset.pivots = [];
    witness.cuts = [];
  }
  function inventRotation() {
    const first = draw(singles);
    richest().rotations.push([first, (first + 1 + draw(2)) % singles]);
  }

  return {
    'a group dropped': dropGroup,
    'a group dropped from the witness too': () => replaceGroup(dropGroup()),
    'a group dropped, and a rule named in its place': () => {
      const group = dropGroup();
      replaceGroup(group, anyRule(), ...cellOf(group.cutoffs));
    },
    'a group repeated': () => {
      const index = draw(stableSet.groups.length);
      stableSet.groups.splice(index, 0, stableSet.groups[index]);
      stableSet.count += stableSet.groups[index].count;
    },
    'a group invented': () => {
      const shown = measure(market, withPartnersSwapped(anyShown()));
      const { cutoffs, size, meritSum } = shown;
      stableSet.groups.push({ cutoffs, size, meritSum, count: 1n, countIsExact: true });
      stableSet.groups.sort((a, b) => a.cutoffs[0] - b.cutoffs[0] || a.cutoffs[1] - b.cutoffs[1]);
      stableSet.count++;
      const route = pick(routes);
      route.steps.unshift(0, ...cellOf(cutoffs));
      route.back.push(0, ...cellOf(cutoffs));
      route.posets.unshift(NONE);
    },
    'a cutoff moved': () => (pick(stableSet.groups).cutoffs[draw(2)] += nudge()),
    "a group's size or meritSum": () => (pick(stableSet.groups)[pick(['size', 'meritSum'])] += nudge()),
    'a wrong total': () => (stableSet.count += BigInt(nudge())),
    'a wrong count': () => recount(pick(stableSet.groups), nudge()),
    'a count moved between groups': () => {
      recount(pick(stableSet.groups), 1);
      recount(pick(stableSet.groups), -1);
    },
    'a count made a lower bound': () => {
      const group = pick(stableSet.groups);
      group.countIsExact = stableSet.countIsExact = false;
      recount(group, nudge());
    },
    'partners swapped': () => {
      const shown = anyShown();
      shown.matching = withPartnersSwapped(shown);
    },
    'partners swapped and measured anew': () => {
      const shown = anyShown();
      Object.assign(shown, measure(market, withPartnersSwapped(shown)));
    },
    'a partner replaced': () =>
      (anyShown().matching[draw(singles)] = draw(market.left.size + market.right.size - singles + 2) + NONE),
    'a matching listed twice': () => answer.listed.push(pick(answer.listed)),
    'a measure changed': () => (anyShown()[pick(['size', 'meritSum', 'rankSum'])] += nudge()),
    "a matching's cutoff moved": () => (anyShown().cutoffs[draw(2)] += nudge()),
    'a maximal pair shifted': () => (pick(anyShown().maximalPairs)[draw(2)] += nudge()),
    'a maximal pair dropped': () => takeOne(anyShown().maximalPairs),
    'another recommendation': () => (stableSet.recommended = pick(answer.listed)),
    'an outlook changed': () => {
      const outlook = stableSet.outlook[pick(['left', 'right'])];
      const agent = draw(outlook.length);
      outlook[agent] = (outlook[agent] + 1 + draw(2)) % 3;
    },
    'another quota': () =>
      (stableSet.quota = Math.max(1, market.fixed.length, (stableSet.quota ?? 2) + nudge())),
    'a rotation removed': dropRotation,
    'a rotation removed, with its matching': () => {
      dropRotation();
      recount(largest(), -1);
    },
    'a rotation invented': inventRotation,
    'a rotation invented, and counted': () => {
      inventRotation();
      recount(largest(), largest().count);
    },
    'rotations reordered': () => richest().rotations.reverse(),
    "a group's poset changed": () => alter(pick(routes).posets),
    'a step changed': () => alter(pick(routes)[pick(['steps', 'back'])]),
    'a step dropped': () => {
      const { steps } = pick(routes);
      steps.splice(3 * draw(steps.length / 3), 3);
    },
    'another rule named': () => {
      const { steps } = pick(routes);
      if (steps.length > 0) steps[3 * draw(steps.length / 3)] = anyRule();
    },
    'the routes exchanged': () => ([witness.full, witness.underFilled] = routes.toReversed()),
    'a pivot changed': () => alter(richest().pivots),
    'the cheapest set or the flow changed': () =>
      alter(pick(witness.cuts)?.[pick(['cheapest', 'flow'])] ?? []),
  };
}
