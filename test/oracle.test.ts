import { expect, it } from 'vitest';
import { peopleCases } from './markets.js';
import { expectedAt, keyOf, keysOf, stableMatchings } from './oracle.js';

const byKey = (matchings) => Object.fromEntries(matchings.map(({ pairs, ...rest }) => [keyOf(pairs), rest]));

it.each(peopleCases)('agrees with the recorded answers for $name', ({ market, ordinary, quotas }) => {
  expect(keysOf(stableMatchings(market, null))).toEqual(keysOf(ordinary));
  for (const { pairwise, matchings, ...summary } of quotas) {
    const expected = expectedAt(market, summary.quota);
    expect(expected).toMatchObject(summary);
    expect(byKey(expected.matchings)).toEqual(byKey(matchings));
    expect(keysOf(stableMatchings(market, summary.quota, 'pairwise'))).toEqual(keysOf(pairwise));
  }
});
