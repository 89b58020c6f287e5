import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findPerson } from '../../src/market/lookup.js';
import { indexMarket, NONE } from '../../src/market/market.js';
import { explain } from '../../src/questions/explain/reasons.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { marketOf, smallCases } from '../markets.js';
import { blockingPairs, cutoffsOf, isStable, wishingPairs } from '../oracle.js';
import { anyMatching, matchingFrom, programme } from '../solver/any-matching.js';

/** What the definitions give for each person above the partner. */
function expectedChoices(native, quota, pairs, side, person) {
  const at = side === 'left' ? 0 : 1;
  const { id, prefers } = native[side][person];
  const partner = pairs.find((pair) => pair[at] === id)?.[1 - at];
  const holds = (list, other) => list.some((pair) => pair[at] === id && pair[1 - at] === other);
  const kindOf = (other) => {
    const { prefers: theirs } = native[at ? 'left' : 'right'].find((agent) => agent.id === other);
    if (!theirs.includes(id)) return 'not-listed-back';
    if (!holds(wishingPairs(native, pairs), other)) return 'holds-preferred';
    if (holds(blockingPairs(native, quota, pairs, 'cutoff'), other)) return 'blocking';
    return person >= cutoffsOf(native, pairs)[at] ? 'own-cutoff' : 'outside-cutoff';
  };
  const above = partner ? prefers.slice(0, prefers.indexOf(partner)) : prefers;
  return {
    status: partner ? 'hired' : 'not-hired',
    partners: partner ? [{ id: partner, rank: above.length + 1 }] : [],
    choices: above.map((other, i) => ({ id: other, rank: i + 1, kind: kindOf(other) })),
  };
}

function expectExplanations({ native, quota, pairs, market, matching }) {
  const cutoffStable = isStable(native, quota, pairs);
  for (const side of ['left', 'right']) {
    native[side].forEach(({ id }, person) => {
      const explanation = explain(market, quota, matching, side, person);
      const expected = expectedChoices(native, quota, pairs, side, person);
      expect(explanation).toMatchObject({ id, meritRank: person + 1, cutoffStable, ...expected });
      // Nobody on the reader's own side is ever named: they are the rivals.
      expect(JSON.stringify([explanation.summary, explanation.choices])).not.toMatch(
        new RegExp(`\\b${id[0]}\\d`),
      );
    });
  }
}

function letter(text, quota, side, id, options) {
  const market = programme();
  const person = findPerson(market, side, id, 'id');
  const { summary, choices } = explain(market, quota, matchingFrom(market, text), side, person, options);
  return [summary, ...choices.map(({ sentence }) => sentence)];
}

describe('explain', () => {
  it('gives everybody the reasons of the definitions, in any matching', () => {
    fc.assert(fc.property(anyMatching(), expectExplanations), { numRuns: 300 });
  });

  it('does so in every stable matching of the small cases', () => {
    for (const { market: native, quotas } of smallCases) {
      const market = marketOf(native);
      for (const { quota, matchings } of quotas) {
        for (const { pairs } of matchings) {
          const matching = matchingFrom(market, pairs.map((pair) => pair.join('-')).join(' '));
          expectExplanations({ native, quota, pairs, market, matching });
        }
      }
    }
  });

  it('tells the hired why they did not get each better partner', () => {
    expect(letter('Ana-Xi Bo-Yan', 2, 'left', 'Bo')).toMatchInlineSnapshot(`
      [
        "You are hired, and paired with Yan (your 5th choice).",
        "Vic (your 1st choice) could not be hired in this round.",
        "Wen (your 2nd choice) did not list you, and a pair needs both to list each other.",
        "Xi (your 3rd choice) is paired with somebody they ranked above you.",
        "Zoe (your 4th choice) was outside the merit cutoff on the mentee side, and so was not hired.",
      ]
    `);
    expect(letter('Ana-Xi Bo-Yan', 2, 'right', 'Xi')).toEqual([
      'You are hired, and paired with Ana (your 1st choice).',
    ]);
  });

  it('tells those who are not hired why', () => {
    expect(letter('Ana-Xi Bo-Yan', 2, 'right', 'Zoe')).toMatchInlineSnapshot(`
      [
        "You are not hired. The quota of 2 pairs is filled. On the mentee side hiring went down to merit rank 2, and yours is 4.",
        "Ana (your 1st choice) could not be paired with you, because you were outside the merit cutoff.",
        "Bo (your 2nd choice) could not be paired with you, because you were outside the merit cutoff.",
      ]
    `);
    expect(letter('Ana-Xi Ana-Zoe Bo-Yan', 3, 'right', 'Wen')).toMatchInlineSnapshot(`
      [
        "You are not hired. You were within the merit cutoff, but nobody on your list was available to you.",
        "Ana (your 1st choice) did not list you, and a pair needs both to list each other.",
      ]
    `);
    expect(letter('Ana-Xi Bo-Yan', 2, 'left', 'Cy')).toMatchInlineSnapshot(`
      [
        "You are not hired, because you were not eligible in this round.",
      ]
    `);
    expect(letter('Ana-Xi Bo-Yan', 2, 'left', 'Di')).toMatchInlineSnapshot(`
      [
        "You are not hired. You listed nobody, and people are paired only with those they list.",
      ]
    `);
  });

  it('speaks of a person with seats as one person', () => {
    expect(letter('Ana-Xi Ana-Zoe Bo-Yan', 3, 'left', 'Ana')).toMatchInlineSnapshot(`
      [
        "You are hired, and paired with Xi (your 1st choice) and Zoe (your 3rd choice). That fills 2 of your 2 seats.",
        "Yan (your 2nd choice) is paired with somebody they ranked above you.",
      ]
    `);
    expect(letter('Ana-Xi Ana-Zoe Bo-Yan Ed-Uma', 4, 'right', 'Uma')).toMatchInlineSnapshot(`
      [
        "You are hired, and paired with Ed (your 2nd choice).",
        "Ana (your 1st choice) has every seat filled by somebody they ranked above you.",
      ]
    `);
    expect(letter('Ana-Xi', 1, 'left', 'Bo')[0]).toMatch(
      /merit rank 1, and yours is 3, counting every seat\.$/,
    );
    expect(letter('Ana-Xi', 1, 'left', 'Ana')).toMatchInlineSnapshot(`
      [
        "You are hired, and paired with Xi (your 1st choice). That fills 1 of your 2 seats.",
        "Yan (your 2nd choice) could not be paired with you, because your free seats were outside the merit cutoff.",
        "Zoe (your 3rd choice) could not be paired with you, because your free seats were outside the merit cutoff.",
        "Uma (your 4th choice) could not be paired with you, because your free seats were outside the merit cutoff.",
      ]
    `);
  });

  it('says when the matching is not stable, and whether the reader has grounds to object', () => {
    expect(letter('Ana-Yan Bo-Xi', 2, 'right', 'Xi')).toMatchInlineSnapshot(`
      [
        "You are hired, and paired with Bo (your 2nd choice). This matching is not cutoff-stable, and you have grounds to ask for it to be changed.",
        "Ana (your 1st choice) would also rather be paired with you, and neither merit nor the quota stands in the way.",
      ]
    `);
    expect(letter('Ana-Wen', 1, 'right', 'Wen')[0]).toMatch(/not cutoff-stable, so it may yet be changed\.$/);
    expect(letter('Bo-Uma', 1, 'left', 'Bo')[0]).toMatch(
      /^You are hired, and paired with Uma \(not on your list\)/,
    );
  });

  it('writes the same discreet letter whatever the others listed', () => {
    const rewritten = fc.tuple(anyMatching(), fc.nat()).map(([situation, pick]) => ({ ...situation, pick }));
    const property = fc.property(rewritten, ({ native, quota, pairs, market, matching, pick }) => {
      fc.pre(isStable(native, quota, pairs));
      const person = pick % native.left.length;
      const { id } = native.left[person];
      // Everybody but its partner strikes the reader off, which leaves the matching stable.
      const right = native.right.map((agent) => ({
        ...agent,
        prefers: agent.prefers.filter(
          (d) => d !== id || pairs.some((pair) => pair.join() === `${id},${agent.id}`),
        ),
      }));
      const discreetly = (inMarket) => explain(inMarket, quota, matching, 'left', person, { discreet: true });
      expect(discreetly(marketOf({ ...native, right }))).toEqual(discreetly(market));
    });
    fc.assert(property, { numRuns: 200 });
    expect(letter('Ana-Xi Bo-Yan', 2, 'left', 'Bo', { discreet: true })[1]).toBe(
      'Vic (your 1st choice) was not available to you.',
    );
  });

  it('pages a long list, and refuses a person who is not there', () => {
    const market = indexMarket(generateMarket({ left: 2, right: 150 }));
    const nobody = new Int32Array(2).fill(NONE);
    const page = explain(market, 1, nobody, 'left', 0, { first: 4, offset: 109 });
    expect(page.choiceCount).toBe(150);
    expect(page.choices.map(({ sentence }) => /your (\w+)/.exec(sentence)[1])).toEqual([
      '110th',
      '111th',
      '112th',
      '113th',
    ]);
    expect(() => explain(market, 1, nobody, 'left', 2)).toThrow(/^person: /);
  });
});
