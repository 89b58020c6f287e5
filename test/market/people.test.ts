import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeRoster, encodeRoster } from '../../src/market/binary.js';
import { marketHash, writtenHash } from '../../src/market/hash.js';
import { indexMarket } from '../../src/market/market.js';
import { nameOf } from '../../src/market/names.js';
import { nativeOf, rosterOf } from '../../src/market/native.js';
import { readRoster } from '../../src/market/read/index.js';
import { countPairs } from '../../src/market/rules.js';
import { nativeText } from '../../src/market/write/native.js';
import { peopleMarkets, swapped } from '../markets.js';
import { acceptablePairs, placeOf } from '../oracle.js';

function entriesOf(market, side, other) {
  const { size, start, partner, place } = market[side];
  return Array.from({ length: size }, (_, a) =>
    Array.from(partner.subarray(start[a], start[a + 1]), (b, i) => [
      nameOf(market, side, a),
      nameOf(market, other, b),
      place[start[a] + i],
    ]),
  ).flat();
}

const pair = { left: [{ id: 'a', prefers: ['x'] }], right: [{ id: 'x', prefers: ['a'] }] };
const csv = (text) => [{ name: 'people.csv', bytes: Buffer.from(text) }];

describe('a market of people', () => {
  it('is indexed as its acceptable pairs, in each person’s order and with places as written', () => {
    const property = fc.property(peopleMarkets(6, 5), (native) => {
      const market = indexMarket(rosterOf(native));
      const expected = (seen) => acceptablePairs(seen).map(([d, e]) => [d, e, placeOf(seen, 'left', d, e)]);
      expect(entriesOf(market, 'left', 'right')).toEqual(expected(native));
      expect(entriesOf(market, 'right', 'left')).toEqual(expected(swapped(native)));
      if (market.roster.acceptable !== 'mutual')
        expect(countPairs(market.roster)).toBe(market.left.partner.length);
    });
    fc.assert(property, { numRuns: 300 });
  });

  it('is the same after storing, and after writing with its ties kept', () => {
    const property = fc.property(peopleMarkets(), fc.constantFrom({}, { seed: 's' }), (native, options) => {
      const roster = rosterOf(native, options);
      expect(decodeRoster(encodeRoster(roster))).toEqual(roster);
      const text = [...nativeText(roster, { keepTies: true })].join('');
      expect(JSON.parse(text)).toEqual(nativeOf(roster, { keepTies: true }));
      expect(writtenHash(rosterOf(JSON.parse(text), options))).toBe(writtenHash(roster));
      expect(marketHash(rosterOf(nativeOf(roster)))).toBe(marketHash(roster));
    });
    fc.assert(property);
  });

  it('orders the unlisted by the lottery that breaks its other ties', () => {
    const right = [...'stuvwxyz'].map((id) => ({ id, prefers: [] }));
    const orderWith = (prefers) => {
      const native = { acceptable: 'any', left: [{ id: 'a', prefers }], right };
      return entriesOf(indexMarket(rosterOf(native, { seed: '1' })), 'left', 'right').map(
        (entry) => entry[1],
      );
    };
    expect(orderWith([])).toEqual(orderWith([[...'stuvwxyz']]));
    expect(orderWith([])).not.toEqual([...'stuvwxyz']);
  });

  it('carries details, which are in neither hash', () => {
    const details = JSON.parse('{"Email": "a@example.org", "__proto__": "text"}');
    const roster = rosterOf({ ...pair, left: [{ ...pair.left[0], details }] });
    expect(JSON.stringify(nativeOf(roster).left[0].details)).toBe(JSON.stringify(details));
    expect([marketHash(roster), writtenHash(roster)]).toEqual([
      marketHash(rosterOf(pair)),
      writtenHash(rosterOf(pair)),
    ]);
  });

  it('has another identity, but the same hash, when a tie is written as a strict order', () => {
    const right = ['x', 'y'].map((id) => ({ id, prefers: ['a'] }));
    const [tied, strict] = [[['x', 'y']], ['x', 'y']].map((prefers) =>
      rosterOf({ left: [{ id: 'a', prefers }], right }),
    );
    expect(marketHash(tied)).toBe(marketHash(strict));
    expect(writtenHash(tied)).not.toBe(writtenHash(strict));
  });

  it.each([
    [{ forbidden: [['a', 'x']] }, 'that pair is also forbidden'],
    [{ right: [{ id: 'x', prefers: [], refuses: ['a'] }] }, '"x" refuses "a"'],
    [{ left: [{ id: 'a', prefers: [], eligible: false }] }, '"a" is not eligible'],
    [{ right: [{ id: 'x', prefers: [], capacity: 0 }] }, '"x" has no seat'],
  ])('refuses a fixed pair against %j', (change, cause) => {
    expect(() => rosterOf({ ...pair, fixed: [['a', 'x']], ...change })).toThrow(
      `fixed[0]: "a" and "x" cannot be a fixed pair: ${cause}`,
    );
  });

  it('refuses a rule that makes too many pairs, with their number', () => {
    const side = (letter) => Array.from({ length: 6000 }, (_, k) => ({ id: letter + k, prefers: [] }));
    const native = { acceptable: 'any', left: side('d'), right: side('e'), forbidden: [['d0', 'e0']] };
    expect(() => rosterOf(native)).toThrow('would make 35,999,999 acceptable pairs');
  });
});

describe('a spreadsheet', () => {
  const file = csv(
    'side,name,choice 1\nmentor,Ana,Xi\nmentor,Bo,Xi\nmentor,Cy,Xi\nmentor,Di,Xi\nmentee,Xi,\n',
  );

  it('takes the rule of the side that ranks, when the other is silent', async () => {
    const { acceptable, warnings } = await readRoster(file);
    expect([acceptable, warnings.map(({ code }) => code)]).toEqual(['left', ['ONE_SIDE_RANKS']]);
    expect((await readRoster(file, { acceptable: 'mutual' })).acceptable).toBe('mutual');
  });

  it('draws merit from the seed alone, and records it', async () => {
    const options = { merit: 'lottery', seed: '2027' };
    const drawn = await readRoster(file, options);
    const [header, ...rows] = file[0].bytes.toString().trim().split('\n');
    const reordered = [header, ...rows.slice(0, 4).reverse(), rows[4]].join('\n');
    expect((await readRoster(csv(reordered), options)).left.ids).toEqual(drawn.left.ids);
    expect(drawn.left.ids).not.toEqual(['Ana', 'Bo', 'Cy', 'Di']);
    expect(drawn.reading).toMatchObject({ meritLottery: { seed: '2027', sides: ['left', 'right'] } });
    expect(drawn.reading.unchosenMerit).toBeUndefined();
    expect((await readRoster(file)).reading.unchosenMerit).toEqual(['left', 'right']);
  });
});

it('says so when a lottery for ties has no tie to break', () => {
  expect(rosterOf(pair, { ties: 'lottery', seed: '1' }).warnings).toMatchObject([
    { code: 'NO_TIES', message: expect.stringContaining('--merit lottery') },
  ]);
});
