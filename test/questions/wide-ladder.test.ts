import { expect, it } from 'vitest';
import { generateMarket } from '../../dist/market/generate/index.js';
import { indexMarket } from '../../dist/market/market.js';
import { ladderInThreads } from '../../dist/questions/wide-ladder.js';
import { ladder } from '../../dist/solver/ladder.js';

it('gives the same ladder in threads as in one piece', async () => {
  const market = indexMarket(generateMarket({ left: 90, right: 20, capacity: 4, listLength: 3 }));
  const seen = [];
  const shared = await ladderInThreads(market, 2, 85, { onProgress: (fraction) => seen.push(fraction) });
  expect(shared).toEqual(ladder(market, 2, 85));
  expect(seen.at(-1)).toBe(1);
});
