import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { breaks, expectNoBreaks, freshRules, SHAPE } from './compare.js';
import { FIXTURES, MARKETS, quotaOf, recording } from './fixtures.js';

const { exports, markets } = recording('library');
const bundleFile = (name) => readFileSync(join(FIXTURES, 'bundles', name), 'utf8');

test('every export is still there', () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(exports));
});

test.each(Object.keys(MARKETS))('the library gives what it gave: %s', async (name) => {
  const { file, options, corrected } = MARKETS[name];
  const market = await library.read(join(FIXTURES, 'markets', file), options);
  const { market: native, calls } = markets[name];
  const { reading, warnings } = calls[0].result;
  const lines = [
    ...breaks('read', { name: native.name ?? null, quota: native.quota ?? null, reading, warnings }, market),
    ...breaks('market.toJSON()', native, market.toJSON()),
  ];
  for (const { call, args, result } of calls) {
    const rules = corrected === 'seats' && call === 'certify' ? SHAPE : freshRules(name);
    const asked = `${call}(market, ${JSON.stringify(args).slice(1, -1)})`;
    lines.push(...breaks(asked, result, await library[call](market, ...args), rules));
  }
  expectNoBreaks(lines);

  const key = bundleFile('office.pem.pub');
  const old = await library.verify(bundleFile(`${name}.signed.json`), { market, key, z3: 'never' });
  const fresh = await library.verify(await library.bundle(market, { quota: quotaOf(name), z3: 'never' }), {
    market,
    z3: 'never',
  });
  expect({ old: old.verdict, fresh: fresh.verdict }).toEqual({ old: 'CERTIFIED', fresh: 'CERTIFIED' });
});
