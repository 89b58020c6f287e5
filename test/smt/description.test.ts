import fc from 'fast-check';
import { expect, test } from 'vitest';
import { latticesOf } from '../../src/certificate/lattices.js';
import { namePairs } from '../../src/market/names.js';
import { countMembers, describeGroups, firstMemberNotIn } from '../../src/smt/description.js';
import { matchingKey } from '../../src/smt/tally.js';
import { solveWithWitness } from '../../src/solver/stable-set.js';
import { doubling, marketOf, peopleAtQuota } from '../markets.js';
import { keysOf, stableMatchings } from '../oracle.js';

function described(market, quota) {
  const lattices = latticesOf(market, quota, solveWithWitness(market, quota).witness);
  return [
    ...describeGroups(
      market,
      lattices,
      lattices.map(({ cutoffs }) => cutoffs),
    ).values(),
  ];
}

test("the witness's descriptions spell out the stable set, and count it", () => {
  fc.assert(
    fc.property(peopleAtQuota(), ([native, quota]) => {
      const market = marketOf(native);
      const members = described(market, quota).flatMap((description) => {
        const found = new Map();
        for (let member; (member = firstMemberNotIn(market, description, new Set(found.keys())));) {
          found.set(matchingKey(member), namePairs(market, member));
        }
        expect(countMembers(description)).toBe(BigInt(found.size));
        return [...found.values()];
      });
      expect(keysOf(members)).toEqual(keysOf(stableMatchings(native, quota)));
    }),
    { numRuns: 60 },
  );
});

test.each([
  [4, 10n],
  [8, 268n],
  [16, 195_472n],
])('the doubling family at %i is counted', (n, count) => {
  expect(described(marketOf(doubling(n)), n).map(countMembers)).toEqual([count]);
});

test.each([
  ['a partner taken twice', { changes: [0, 0, 1, 0] }],
  ['a partner who does not exist', { changes: [0, 0, 1, 7] }],
  ['other cutoffs', { changes: [0, 0], rotations: [] }],
  ['a rotation of one', { rotations: [[0]] }],
  ['an agent twice in a rotation', { rotations: [[0, 1, 0]] }],
  ['an agent who does not exist', { rotations: [[0, 2]] }],
  [
    'a rotation that undoes another',
    {
      rotations: [
        [0, 1],
        [0, 1],
      ],
    },
  ],
  ['a rotation that precedes itself', { precedes: [[0, 0]] }],
  ['an edge to no rotation', { precedes: [[0, 1]] }],
])('a lattice with %s describes nothing', (_, change) => {
  const market = marketOf(doubling(2));
  const [lattice] = latticesOf(market, 2, solveWithWitness(market, 2).witness);
  expect(describeGroups(market, [lattice], [[2, 2]]).size).toBe(1);
  expect(describeGroups(market, [{ ...lattice, ...change }], [[2, 2]]).size).toBe(0);
});
