import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asWritten, matchingFault } from '../../src/certificate/as-written.js';
import { certifySolve } from '../../src/certificate/certify.js';
import { sha256 } from '../../src/certificate/sha256.js';
import { idsOf } from '../../src/certificate/written/index.js';
import { rosterFault } from '../../src/certificate/written/rules.js';
import { matchingOf } from '../../src/market/lookup.js';
import { releasedIndex } from '../../src/market/released.js';
import { contentOf } from '../../src/questions/views/documents.js';
import { best, matchings } from '../../src/questions/views/matchings.js';
import { solve } from '../../src/solver/stable-set.js';
import { caseNamed, peopleAtQuota, peopleMarkets } from '../markets.js';
import { acceptablePairs, feasibleMatchings, isStable, keyOf, placeOf } from '../oracle.js';
import { claimOf, peopleOf, solved } from './answers.js';

const UNTIDY = {
  acceptable: 'either',
  fixed: [['Cy', 'Zoe']],
  left: [
    { id: 'Ana', prefers: [['Xi', 'Yan'], 'Zoe'] },
    { id: 'Bo', prefers: ['Yan'], refuses: ['Zoe'] },
    { id: 'Cy', prefers: [] },
  ],
  right: [
    { id: 'Xi', prefers: [['Ana', 'Bo', 'Cy']] },
    { id: 'Yan', prefers: [] },
    { id: 'Zoe', prefers: ['Bo', 'Ana'], capacity: 2 },
  ],
};

test('the index holds exactly the acceptable pairs, at their places as written', () => {
  const property = fc.property(peopleMarkets(), (native) => {
    const { index } = asWritten(peopleOf(native));
    const pairs = Array.from(index.left.partner, (e, k) => {
      const twin = index.left.twin[k];
      const ids = idsOf(index, index.right.partner[twin], e);
      const places = [index.left.place[k], index.right.place[twin]];
      if (index.isSwapped) places.reverse();
      expect(places).toEqual([
        placeOf(native, 'left', ...ids),
        placeOf(native, 'right', ...ids.toReversed()),
      ]);
      return ids;
    });
    expect(keyOf(pairs)).toBe(keyOf(acceptablePairs(native)));
  });
  fc.assert(property, { numRuns: 200 });
});

test('one matching is judged as the definitions judge it, under each notion', () => {
  const property = fc.property(peopleAtQuota(4, 3), ([native, quota]) => {
    const market = peopleOf(native);
    for (const pairs of feasibleMatchings(native)) {
      const matching = matchingOf(market, pairs, 'pairs');
      const judged = ['cutoff', 'pairwise', 'ordinary'].map(
        (notion) => matchingFault(market, notion, quota, matching) === null,
      );
      expect(judged).toEqual([
        isStable(native, quota, pairs),
        isStable(native, quota, pairs, 'pairwise'),
        isStable(native, null, pairs),
      ]);
    }
  });
  fc.assert(property, { numRuns: 80 });
});

test.each(['person', 'capacity', 'start', 'partner', 'twin', 'place'])(
  'an index with a wrong %s is found out',
  (part) => {
    for (const market of [
      peopleOf(UNTIDY),
      releasedIndex(peopleOf(caseNamed('two-hired-people-object').market).roster),
    ]) {
      expect(asWritten(market).fault).toBe(null);
      const wrong = {
        ...market,
        right: { ...market.right, [part]: market.right[part].with(1, market.right[part][1] + 1) },
      };
      expect(asWritten(wrong).fault).toContain(`"${part}"`);
    }
  },
);

test('an answer from a wrong index is refuted, though Z3 proves all of it on that index', async () => {
  const market = { ...peopleOf({ ...UNTIDY, forbidden: [['Ana', 'Xi']] }), roster: peopleOf(UNTIDY).roster };
  const { answer, witness } = solved(market, 2);
  const certificate = await certifySolve(market, answer, witness);
  expect([
    claimOf(certificate, 'count', 'Z3').status,
    claimOf(certificate, 'as-written', 'CHECKER').status,
  ]).toEqual(['PROVED', 'REFUTED']);
});

test.each([
  ['a tie out of order', {}, ({ left }) => left.choices.subarray(0, 2).reverse(), 'not broken by merit'],
  [
    'a tie against the lottery',
    { seed: 's' },
    ({ left }) => left.choices.subarray(0, 2).reverse(),
    'as the lottery fell',
  ],
  ['another draw', { seed: 's' }, ({ left }) => left.draw.reverse(), 'not the one that the seed draws'],
  [
    'a draw that is no order',
    { seed: 's' },
    ({ left }) => left.draw.fill(0),
    'not the one that the seed draws',
  ],
  ['no draw', { seed: 's' }, ({ left }) => (left.draw = null), 'both a seed and a draw'],
  ['another merit order', { seed: 's', merit: 'lottery' }, ({ left }) => left.ids.reverse(), 'merit order'],
  ['seats on both sides', {}, ({ left }) => (left.capacity[0] = 2), 'Both sides'],
  ['a fixed pair that is refused', {}, ({ fixed }) => fixed.push([1, 2]), 'fixed pair'],
  ['a fixed pair over a capacity', {}, ({ fixed }) => fixed.push([2, 0]), 'fixed pair'],
])('a roster with %s has a fault', (_, options, spoil, fault) => {
  const roster = structuredClone(peopleOf(UNTIDY, options).roster);
  expect(rosterFault(roster)).toBe(null);
  spoil(roster);
  expect(rosterFault(roster)).toContain(fault);
});

test("only an erased person's ticket is not drawn again", () => {
  const { roster } = peopleOf(UNTIDY, { seed: 's' });
  const faults = (erased) =>
    [1, 2, 3, 4, 5, 6]
      .map((number) => `Erased person ${number}`)
      .filter((id) =>
        rosterFault({ ...roster, left: { ...roster.left, ids: roster.left.ids.with(1, id), erased } }),
      );
  expect(faults([])).not.toEqual([]);
  expect(faults([1])).toEqual([]);
});

test('no page or download shows a matching that the lists belie', async () => {
  const market = peopleOf(caseNamed('paper-example-14').market);
  const source = { market, result: { kind: 'solve', stableSet: { ...solve(market, 1), quota: 2 } } };
  expect(() => best(source, 'recommended')).toThrow('lists as written');
  expect(() => matchings(source, 'stable', { first: 5 })).toThrow('lists as written');
  const lines = await contentOf(source, { name: 'matchings', format: 'csv', limit: 5 });
  expect(() => [...lines]).toThrow('lists as written');
});

test("the portable SHA-256 is Node's", () => {
  const property = fc.property(
    fc.array(fc.string({ unit: 'binary', maxLength: 70, size: 'max' })),
    (pieces) => {
      expect(sha256(pieces)).toBe(createHash('sha256').update(pieces.join('')).digest('hex'));
    },
  );
  fc.assert(property, { examples: [55, 56, 63, 64].map((length) => [['a'.repeat(length)]]) });
});
