import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { encodeRoster } from '../../src/market/binary.js';
import { describeChange } from '../../src/market/changes.js';
import { eraseFromRoster, freshPseudonym } from '../../src/market/erase.js';
import { writtenHash } from '../../src/market/hash.js';
import { indexPreferences } from '../../src/market/market.js';
import { nativeOf, rosterOf } from '../../src/market/native.js';
import { reviseRoster } from '../../src/market/revise.js';
import { peopleMarkets } from '../markets.js';

const native = {
  quota: 3,
  fixed: [['Ana', 'Xi']],
  left: [
    { id: 'Ana', prefers: [['Xi', 'Yan']], capacity: 2, details: { Email: 'ana@example.org' } },
    { id: 'Bo', prefers: ['Yan'] },
  ],
  right: [
    { id: 'Xi', prefers: ['ANA'], details: { 'Last year': 'Bo, then ana', Town: 'Havana' } },
    { id: 'Yan', prefers: ['Bo', 'Ana'] },
  ],
};
const revised = (...changes) => nativeOf(reviseRoster(rosterOf(native), changes), { keepTies: true });
const unchanged = { kind: 'quota', quota: null };

describe('a revision', () => {
  it('keeps all that it does not change', () => {
    const property = fc.property(peopleMarkets(), fc.constantFrom({}, { seed: 's' }), (market, options) => {
      const roster = rosterOf(market, options);
      const after = reviseRoster(roster, [unchanged]);
      expect([writtenHash(after), after.reading, after.warnings]).toEqual([
        writtenHash(roster),
        roster.reading,
        roster.warnings,
      ]);
    });
    fc.assert(property);
  });

  it('takes the seats and the fixed pairs of somebody who withdraws', () => {
    const after = revised({ kind: 'withdraw', side: 'left', id: 'ana' });
    expect([after.left[0], after.fixed]).toEqual([{ ...native.left[0], capacity: 0 }, undefined]);
  });

  it('adds a latecomer whom a later change can name', () => {
    const after = revised(
      { kind: 'add', side: 'right', id: 'Zoe', prefers: ['Bo'], meritRank: 2 },
      { kind: 'list', side: 'left', id: 'Bo', prefers: [['Yan', 'Zoe']] },
      { kind: 'forbid', left: 'Ana', right: 'Xi' },
      { kind: 'acceptable', acceptable: 'either' },
    );
    expect(after.right.map(({ id }) => id)).toEqual(['Xi', 'Zoe', 'Yan']);
    expect(after).toMatchObject({
      acceptable: 'either',
      forbidden: [['Ana', 'Xi']],
      left: [{}, { prefers: [['Zoe', 'Yan']] }],
    });
    expect(after.fixed).toBeUndefined();
  });

  it('puts a latecomer where a merit lottery would have', () => {
    const options = { merit: 'lottery', seed: '7' };
    const withRight = (ids) => rosterOf({ left: [], right: ids.map((id) => ({ id, prefers: [] })) }, options);
    const after = reviseRoster(
      withRight([...'abcdef']),
      [...'xyz'].map((id) => ({ kind: 'add', side: 'right', id })),
    );
    expect(after.right.ids).toEqual(withRight([...'abcdefxyz']).right.ids);
  });

  it.each([
    [
      { kind: 'withdraw', side: 'left', id: 'Anna' },
      'changes[1].id: "Anna" is unknown on the left side. Did you mean "Ana"?',
    ],
    [
      { kind: 'list', side: 'left', id: 'Bo', prefers: ['Xi', 'Quentin'] },
      'changes[1].prefers[1]: "Quentin" is unknown',
    ],
    [{ kind: 'add', side: 'left', id: 'Bo' }, 'changes[1].id: "Bo" is here already'],
    [
      { kind: 'capacity', side: 'left', id: 'Bo', capacity: -1 },
      'changes[1].capacity: This must be a whole number',
    ],
    [{ kind: 'capacity', side: 'right', id: 'Yan', capacity: 2 }, 'Both sides have capacities'],
    [{ kind: 'fix', left: 'Bo', right: 'Xi' }, 'changes[1]: "Bo" and "Xi" cannot be a fixed pair'],
    [{ kind: 'retire' }, 'changes[1].kind: Give one of'],
    [{ kind: 'withdraw', id: 'Bo' }, 'changes[1].side: Give left or right.'],
  ])('refuses %j', (change, message) => expect(() => revised(unchanged, change)).toThrow(message));

  it('is described without anybody’s preferences', () => {
    const change = { kind: 'add', side: 'right', id: 'Zoe', prefers: ['Bo'] };
    expect(describeChange(change, { left: 'mentor', right: 'mentee' })).toBe('Zoe joined the mentee side.');
  });
});

describe('erasing', () => {
  const erased = (roster, side, id) =>
    eraseFromRoster(roster, { side, id, pseudonym: freshPseudonym([roster]) });

  it('leaves no trace of the name or the details in what is stored', () => {
    const roster = erased(rosterOf(native), 'left', 'Ana');
    expect(Buffer.from(encodeRoster(roster)).toString()).not.toMatch(/\bana\b/i);
    expect(nativeOf(roster)).toMatchObject({
      fixed: [['Erased person 1', 'Xi']],
      right: [{ details: { 'Last year': 'Bo, then Erased person 1', Town: 'Havana' } }, {}],
    });
    expect(erased(roster, 'right', 'Yan').right.ids).toEqual(['Xi', 'Erased person 2']);
  });

  it('keeps the index, and the drawn order, through later revisions', () => {
    const property = fc.property(peopleMarkets(6, 5), fc.nat(), (market, pick) => {
      const roster = rosterOf(market, { seed: 's' });
      const once = erased(roster, 'left', roster.left.ids[pick % roster.left.ids.length]);
      const after = reviseRoster(erased(once, 'right', roster.right.ids[0]), [unchanged]);
      expect(indexPreferences(after)).toEqual(indexPreferences(roster));
      expect([after.left.draw, after.right.draw, after.right.erased]).toEqual([
        roster.left.draw,
        roster.right.draw,
        [0],
      ]);
    });
    fc.assert(property);
  });
});
