import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  bundle,
  convert,
  erase,
  fillGaps,
  InputError,
  leastDisruption,
  read,
  revise,
  solve,
  verify,
} from '../../src/index.js';
import { peopleMarkets } from '../markets.js';
import { isStable, keyOf, stableMatchings } from '../oracle.js';

const CHECKER = { z3: 'never' };
const has = (pairs = [], [d, e]) => pairs.some(([left, right]) => left === d && right === e);
const at = (quota) => ({ ...CHECKER, ...(quota === null ? { notion: 'ordinary' } : { quota }) });

/** Any pairs at all can be in force, since the market may have changed in any way. */
const situations = peopleMarkets(4, 3).chain((market) =>
  fc.tuple(
    fc.constant(market),
    fc.subarray(market.left.flatMap((d) => market.right.map((e) => [d.id, e.id]))),
    fc.option(fc.integer({ min: Math.max(1, market.fixed?.length ?? 0), max: 5 })),
  ),
);

test('least disruption keeps as many as any fullest stable matching, however ill the pairs fit', async () => {
  const property = fc.asyncProperty(situations, async ([market, pairs, quota]) => {
    const all = stableMatchings(market, quota, quota === null ? 'ordinary' : 'cutoff');
    const size = Math.max(...all.map(({ length }) => length));
    const keptBy = (matching) => matching.filter((pair) => has(pairs, pair)).length;
    const result = await leastDisruption(market, pairs, at(quota));
    expect(result).toMatchObject({
      before: pairs.length,
      kept: Math.max(...all.filter(({ length }) => length === size).map(keptBy)),
      certificate: { verdict: 'CERTIFIED' },
    });
    expect(keptBy(result.matching.pairs)).toBe(result.kept);
  });
  await fc.assert(property, { numRuns: 150 });
});

test('filling gaps drops a pair only if it cannot be fixed too, and solves the rest', async () => {
  const property = fc.asyncProperty(situations, async ([market, pairs, quota]) => {
    const result = await fillGaps(market, pairs, at(quota));
    const { fixed = [] } = result.market.toJSON();
    const dropped = result.dropped.map(({ pair }) => pair);
    for (const pair of pairs) expect(has(fixed, pair)).toBe(!has(dropped, pair));
    for (const pair of fixed) expect(has(pairs, pair) || has(market.fixed, pair)).toBe(true);
    for (const pair of dropped)
      await expect(solve({ ...market, fixed: [...fixed, pair] }, at(quota))).rejects.toThrow(InputError);
    expect(isStable({ ...market, fixed }, quota, result.matching.pairs, result.notion)).toBe(true);
    expect(result).toMatchObject({
      kept: pairs.length - dropped.length,
      certificate: { verdict: 'CERTIFIED' },
    });
    const lost = result.moves.filter(({ side, from }) => side === 'left' && from !== null);
    expect(keyOf(lost.map(({ id, from }) => [id, from]))).toBe(keyOf(dropped));
  });
  await fc.assert(property, { numRuns: 150 });
});

const MARKET = {
  left: [
    { id: 'Ana', prefers: ['Zoe', ['Xi', 'Yan']], capacity: 3, details: { Email: 'ana@example.org' } },
    { id: 'Bo', prefers: ['Xi'] },
  ],
  right: ['Xi', 'Yan', 'Zoe'].map((id) => ({ id, prefers: ['Ana', 'Bo'] })),
};
const IN_FORCE = [
  ['Ana', 'Xi'],
  ['Ana', 'Yan'],
  ['Ana', 'Zoe'],
];

test('with fewer seats a person keeps whom they prefer, and with a lower quota merit decides', async () => {
  const lowered = await revise(MARKET, [{ kind: 'capacity', side: 'left', id: 'Ana', capacity: 1 }]);
  expect((await fillGaps(lowered, IN_FORCE, CHECKER)).matching.pairs).toEqual([
    ['Ana', 'Zoe'],
    ['Bo', 'Xi'],
  ]);
  expect((await fillGaps(MARKET, IN_FORCE, at(1))).matching.pairs).toEqual([['Ana', 'Xi']]);
  const text = await bundle(lowered, { ...at(2), current: IN_FORCE });
  expect((await verify(text, CHECKER)).verdict).toBe('CERTIFIED');
  await expect(fillGaps(MARKET, [...IN_FORCE, ['ana', 'Xi']])).rejects.toThrow('This pair is given twice');
});

test('the library erases under a lottery without changing the answer', async () => {
  const drawn = await read(MARKET, { seed: 'spring' });
  const { market, pseudonym } = await erase(drawn, { person: 'xi' });
  const pairsOf = async (each) => JSON.stringify((await solve(each, at(2))).matchings);
  expect(await pairsOf(market)).toBe((await pairsOf(drawn)).replaceAll('Xi', pseudonym));
  const { verdict, notes } = await verify(await bundle(market, at(2)), CHECKER);
  expect([verdict, notes.join()]).toEqual([
    'CERTIFIED',
    expect.stringContaining('1 person is marked as erased'),
  ]);
});

test('a revised market can be saved with its ties, or with them broken', async () => {
  const market = {
    left: [{ id: 'Ana', prefers: [['Xi', 'Yan']] }],
    right: ['Xi', 'Yan'].map((id) => ({ id, prefers: ['Ana'] })),
  };
  const revised = await revise(market, [{ kind: 'capacity', side: 'left', id: 'Ana', capacity: 2 }]);
  expect((await convert(revised, { keepTies: true })).left).toEqual([{ ...market.left[0], capacity: 2 }]);
  expect((await convert(revised)).left[0].prefers).toEqual(['Xi', 'Yan']);
});
