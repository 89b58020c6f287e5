import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeRoster, encodeRoster } from '../../src/market/binary.js';
import { marketHash } from '../../src/market/hash.js';
import { nativeOf, rosterOf } from '../../src/market/native.js';
import { checkQuota } from '../../src/market/quota.js';
import { nativeText } from '../../src/market/write/native.js';
import { anyMarket } from '../markets.js';
import { codesOf, refusal, sketch } from './files.js';

const agent = (id, prefers, more = {}) => ({ id, prefers, ...more });
const small = {
  name: 'Spring',
  quota: 1,
  left: [agent('Ana', ['Yan', 'Xi'], { capacity: 2 }), agent('Bo', ['Xi'], { eligible: false })],
  right: [agent('Xi', ['Bo', 'Ana']), agent('Yan', ['Ana'])],
};

describe('a native market', () => {
  it('comes back as it went in', () => {
    expect(nativeOf(rosterOf(small))).toEqual(small);
    expect(rosterOf(small).warnings).toEqual([]);
    fc.assert(fc.property(anyMarket(), (market) => void expect(nativeOf(rosterOf(market))).toEqual(market)));
  });

  it('has all its problems reported at once, each with its place', async () => {
    const market = {
      quota: 1.5,
      left: [
        agent('Ana', ['Yann', null, ['Xi', 'Q', []]]),
        agent('Ana', []),
        7,
        agent('', 'Xi', { capacity: -1 }),
      ],
      right: [agent('Xi', ['Yan'], { eligible: 'no' }), agent('Yan', ['Anna']), { prefers: [] }],
    };
    expect((await refusal(() => rosterOf(market))).split('\n')).toEqual([
      'left[0].prefers[0]: "Yann" is unknown on the right side. Did you mean "Yan"?',
      'left[0].prefers[1]: This must be an id: text in quotes, or a short number, but it is null.',
      'left[0].prefers[2][1]: "Q" is unknown on the right side.',
      'left[0].prefers[2][2]: This must be an id: text in quotes, or a short number, but it is a list.',
      'left[1].id: "Ana" is defined twice: here and at left[0].id.',
      'left[2]: This must be an agent, such as {"id": "Ana", "prefers": ["Xi"]}, but it is 7.',
      'left[3].capacity: This must be a whole number, 0 or more, but it is -1.',
      'left[3].id: The name is empty.',
      'left[3].prefers: This must be a list of ids, best first, but it is "Xi".',
      'quota: The quota must be a positive integer, but it is 1.5.',
      'right[0].eligible: This must be true or false, but it is "no".',
      'right[0].prefers[0]: "Yan" is unknown on the left side. That name is on the other side.',
      'right[1].prefers[0]: "Anna" is unknown on the left side. Did you mean "Ana"?',
      'right[2].id: This must be an id: text in quotes, or a short number, but it is missing.',
    ]);
  });

  it.each([
    [null, 'market: This must be a market'],
    [{ left: [] }, 'right: This must be a list of agents, but it is missing.'],
    [{ left: [agent('a\0', [])], right: [] }, 'NUL'],
    [{ left: [agent('\ud800', [])], right: [] }, 'surrogate'],
    [{ left: [agent(2 ** 60, [])], right: [] }, 'text in quotes'],
    [{ name: 'a\0', left: [], right: [] }, 'name: The name holds a NUL'],
    [
      { left: [agent('a', ['xi'])], right: [agent('Xi', []), agent('XI', [])] },
      '"xi" could be any of "Xi", "XI"',
    ],
    [{ left: [agent('a', [], { capacity: 2 })], right: [agent('x', [], { capacity: 3 })] }, 'one side only'],
  ])('refuses %j', async (market, message) => {
    expect(await refusal(() => rosterOf(market))).toContain(message);
  });

  it('stops listing problems at a hundred, and says so', async () => {
    const prefers = Array.from({ length: 5000 }, (_, k) => `x${k}`);
    const lines = (await refusal(() => rosterOf({ left: [agent('a', prefers)], right: [] }))).split('\n');
    expect(lines).toHaveLength(101);
    expect(lines[100]).toContain('there are more');
  });

  it('takes any name as a name', () => {
    const names = ['__proto__', 'constructor', '1', '1.0', ' a', 'a', 'A'];
    const side = names.map((id) => agent(id, names));
    expect(nativeOf(rosterOf({ left: side, right: side }))).toEqual({ left: side, right: side });
  });

  it('warns of a misspelt field, which would otherwise change the answer in silence', () => {
    const { warnings } = rosterOf({ left: [agent('a', [], { eligable: false })], right: [] });
    expect(warnings).toEqual([
      { code: 'UNKNOWN_FIELD', message: '1 unknown field is ignored: "eligable" (left[0]).' },
    ]);
  });

  it('counts one-sided entries by people, leaving out the ineligible', () => {
    const extras = fc.array(fc.record({ eligible: fc.boolean(), capacity: fc.integer({ min: 1, max: 3 }) }), {
      minLength: 10,
      maxLength: 10,
    });
    fc.assert(
      fc.property(anyMarket(), extras, (market, extra) => {
        const left = market.left.map((each, k) => ({ ...each, ...extra[k] }));
        const right = market.right.map((each, k) => ({ ...each, eligible: extra[5 + k].eligible }));
        const unreturned = (own, others) =>
          own.flatMap((a) =>
            others.filter(
              (b) => a.eligible && b.eligible && a.prefers.includes(b.id) && !b.prefers.includes(a.id),
            ),
          );
        const roster = rosterOf({ left, right });
        const count = unreturned(left, right).length + unreturned(right, left).length;
        expect(codesOf(roster)).toEqual(count > 0 ? ['ONE_SIDED'] : []);
        expect(parseInt(roster.warnings[0]?.message ?? '0')).toBe(count);
      }),
    );
  });
});

describe('ties', () => {
  const ids = [...'abcdefgh'];
  const tied = (order) => ({
    left: [agent('L', [order.toReversed()])],
    right: order.map((id) => agent(id, ['L'])),
  });
  const drawn = (order, seed) => nativeOf(rosterOf(tied(order), { ties: 'lottery', seed })).left[0].prefers;

  it('go by merit, and the rule is recorded', () => {
    const roster = rosterOf({
      left: [agent('L', ['c', ['d', 'a'], 'b'])],
      right: [...'abcd'].map((id) => agent(id, ['L'])),
    });
    expect(sketch(roster)).toMatch(/^L: c a d b \|/);
    expect(roster.reading.tieBreak).toEqual({ rule: 'merit', seed: null, tiesInLists: 1, tiesInMerit: 0 });
    expect(rosterOf(small).reading.tieBreak).toBeNull();
  });

  it('go in a lottery by the documented hash of seed, side and id, whatever the order in the file', () => {
    const ticket = (id) => createHash('sha256').update(`7\nright\n${id}`).digest('hex');
    const expected = ids.toSorted((a, b) => (ticket(a) < ticket(b) ? -1 : 1));
    expect(drawn(ids, '7')).toEqual(expected);
    expect(drawn(ids.toReversed(), '7')).toEqual(expected);
    expect(drawn(ids, '8')).not.toEqual(expected);
  });

  it('need a seed for a lottery, and only for one', async () => {
    expect(await refusal(() => rosterOf(small, { ties: 'lottery' }))).toContain('--seed');
    expect(await refusal(() => rosterOf(small, { ties: 'merit', seed: '1' }))).toContain('--ties lottery');
  });
});

describe('the hash', () => {
  it('is the SHA-256 of the canonical JSON', () => {
    const canonical =
      '{"left":[{"capacity":2,"id":"Ana","prefers":["Yan","Xi"]},{"eligible":false,"id":"Bo","prefers":["Xi"]}],' +
      '"right":[{"id":"Xi","prefers":["Bo","Ana"]},{"id":"Yan","prefers":["Ana"]}]}';
    expect(marketHash(rosterOf(small))).toBe(createHash('sha256').update(canonical).digest('hex'));
  });

  it('leaves out the name, the quota and defaults, and keeps the order of merit', () => {
    const right = small.right.map((each) => ({ ...each, eligible: true, capacity: 1 }));
    expect(marketHash(rosterOf({ left: small.left, right }))).toBe(marketHash(rosterOf(small)));
    expect(marketHash(rosterOf({ ...small, right: right.toReversed() }))).not.toBe(
      marketHash(rosterOf(small)),
    );
  });
});

it('writes the same JSON in chunks as in one piece', () => {
  const ids = Array.from({ length: 200 }, (_, k) => `"é${k}\n`);
  const side = ids.map((id) => agent(id, ids));
  for (const market of [
    small,
    { left: [], right: [] },
    { sides: { left: 'a', right: 'b' }, left: side, right: side },
  ]) {
    expect(JSON.parse([...nativeText(rosterOf(market))].join(''))).toEqual(market);
  }
});

describe('the stored form', () => {
  it('gives the roster back, from any offset in a buffer', () => {
    const roster = rosterOf({ ...small, extra: 1 });
    const shifted = Buffer.concat([Buffer.of(0), encodeRoster(roster)]).subarray(1);
    expect(decodeRoster(shifted)).toEqual(roster);
  });

  it('is refused when cut short, foreign or newer', () => {
    const bytes = encodeRoster(rosterOf(small));
    expect(() => decodeRoster(bytes.subarray(0, -1))).toThrow('cut short');
    expect(() => decodeRoster(bytes.with(0, 0))).toThrow('not a stored market');
    expect(() => decodeRoster(bytes.with(4, 3))).toThrow('newer');
  });
});

it('takes only a positive integer as a quota', async () => {
  expect([checkQuota(3, 'q'), checkQuota('12', 'q')]).toEqual([3, 12]);
  for (const value of [0, -1, 1.5, '1e3', '', 'two', null, undefined, NaN, 2 ** 31]) {
    expect(await refusal(() => checkQuota(value, '--quota'))).toMatch(
      /^--quota: The quota must be a positive integer/,
    );
  }
});
