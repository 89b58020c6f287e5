/** Ways to corrupt an answer or its witness in place. `draw(n)` is a seeded integer below n. */
import { NONE } from '../../src/market/market.js';
import { measure } from '../../src/solver/measure.js';

const sameCell = (a, b) => String(a) === String(b);

export function mutationsOf({ market, answer, witness, draw }) {
  const { stableSet } = answer;
  const pick = (items) => items[draw(items.length)];
  const takeOne = (items) => items.splice(draw(items.length), 1)[0];
  const nudge = () => (draw(2) ? 1 : -1);
  const anyShown = () => pick([stableSet.recommended, ...answer.listed]);
  const richest = (key) => witness.lattices.toSorted((a, b) => b[key].length - a[key].length)[0];
  const groupOf = ({ cutoffs }) => stableSet.groups.find((group) => sameCell(group.cutoffs, cutoffs));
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

  /** Takes a lattice out so that the later ones still describe the same bases. */
  function dropLattice(index) {
    const [{ changes }] = witness.lattices.splice(index, 1);
    witness.lattices[index]?.changes.unshift(...changes);
  }
  function dropGroup() {
    const group = takeOne(stableSet.groups);
    stableSet.count -= group.count;
    answer.listed = answer.listed.filter(({ cutoffs }) => !sameCell(cutoffs, group.cutoffs));
    return group;
  }
  function dropRotation() {
    const lattice = richest('rotations');
    lattice.rotations.pop();
    lattice.precedes = lattice.precedes.filter(([, b]) => b < lattice.rotations.length);
    Object.assign(lattice, { pivots: [], cheapest: [], flow: lattice.precedes.map(() => 0) });
    return lattice;
  }
  function inventRotation() {
    const lattice = pick(witness.lattices);
    const first = draw(market.left.size);
    lattice.rotations.push([first, (first + 1 + draw(2)) % market.left.size]);
    return lattice;
  }

  return {
    'a group dropped': dropGroup,
    'a group dropped with its lattice': () => {
      const { cutoffs } = dropGroup();
      dropLattice(witness.lattices.findIndex((lattice) => sameCell(lattice.cutoffs, cutoffs)));
    },
    'a group repeated': () => {
      const index = draw(stableSet.groups.length);
      stableSet.groups.splice(index, 0, stableSet.groups[index]);
      stableSet.count += stableSet.groups[index].count;
    },
    'a group invented': () => {
      const shown = measure(market, withPartnersSwapped(anyShown()));
      const { cutoffs, size, meritSum, matching } = shown;
      stableSet.groups.push({ cutoffs, size, meritSum, count: 1n, countIsExact: true });
      stableSet.groups.sort((a, b) => a.cutoffs[0] - b.cutoffs[0] || a.cutoffs[1] - b.cutoffs[1]);
      stableSet.count++;
      const changes = [...matching].flatMap((e, d) => [d, e]);
      witness.lattices.push({
        cutoffs,
        changes,
        rotations: [],
        precedes: [],
        pivots: [],
        cheapest: [],
        flow: [],
      });
    },
    'a cutoff moved': () => (pick(stableSet.groups).cutoffs[draw(2)] += nudge()),
    'a cutoff moved in the witness too': () => {
      const lattice = pick(witness.lattices);
      const group = groupOf(lattice);
      lattice.cutoffs[draw(2)] += nudge();
      group.cutoffs = lattice.cutoffs;
    },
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
      (anyShown().matching[draw(market.left.size)] = draw(market.right.size + 2) + NONE),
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
    'another quota': () => (stableSet.quota = Math.max(1, stableSet.quota + nudge())),
    'a rotation removed': dropRotation,
    'a rotation removed, with its matching': () => recount(groupOf(dropRotation()), -1),
    'a rotation invented': inventRotation,
    'a rotation invented, and counted': () => {
      const group = groupOf(inventRotation());
      recount(group, group.count);
    },
    'a precedence edge removed': () => takeOne(richest('precedes').precedes),
    'a precedence edge removed, and counted': () => {
      const lattice = richest('precedes');
      takeOne(lattice.precedes);
      recount(groupOf(lattice), 1);
    },
    'a precedence edge invented': () => richest('rotations').precedes.push([0, 1 + draw(2)]),
    'a precedence edge invented, and counted': () => {
      const lattice = richest('rotations');
      lattice.precedes.push([0, 1]);
      recount(groupOf(lattice), -1);
    },
    'a lattice dropped': () => dropLattice(draw(witness.lattices.length)),
    'a base changed': () => alter(pick(witness.lattices).changes),
    'an offer changed': () => alter(witness[pick(['leftOffers', 'rightOffers'])]),
    'a pivot, the cheapest set or the flow changed': () =>
      alter(richest('rotations')[pick(['pivots', 'cheapest', 'flow'])]),
  };
}
