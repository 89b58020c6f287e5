import { expect, test } from 'vitest';
import { certifyingHalf } from '../../src/questions/stored/halves.js';
import { encodeResult } from '../../src/questions/stored/results.js';
import { solve } from '../../src/solver/stable-set.js';
import { doubling, marketOf } from '../markets.js';

test('a true answer for another quota is not certified', async () => {
  const market = marketOf(doubling(2));
  const stored = encodeResult({ kind: 'solve', stableSet: solve(market, 1) });
  const certify = (quota) => certifyingHalf(market, { kind: 'solve', quota }, stored, { z3: 'never' });
  expect((await certify(1)).verdict).toBe('CERTIFIED');
  await expect(certify(2)).rejects.toThrow('asked for the quota 2, and answered for 1');
});
