import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { matchingOf } from '../../src/market/lookup.js';
import { indexMarket, NONE } from '../../src/market/market.js';
import { checkMatching } from '../../src/solver/check.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { caseNamed, marketOf, smallCases } from '../markets.js';
import { blockingPairs, cutoffsOf, feasibleMatchings, isFeasible, isStable, keysOf } from '../oracle.js';
import { anyMatching, matchingFrom, programme } from './any-matching.js';

const under = (notion, { blocking }) => blocking.filter((each) => each.notion === notion);
const checked = (text, quota, market = programme()) =>
  checkMatching(market, quota, matchingFrom(market, text));

describe('checkMatching', () => {
  it('agrees with the definitions on any matching', () => {
    const property = fc.property(anyMatching(), ({ native, quota, pairs, market, matching }) => {
      const report = checkMatching(market, quota, matching);
      expect(report).toMatchObject({
        size: pairs.length,
        cutoffs: cutoffsOf(native, pairs),
        feasible: isFeasible(native, quota, pairs),
        cutoffStable: isStable(native, quota, pairs, 'cutoff'),
        pairwiseStable: isStable(native, quota, pairs, 'pairwise'),
      });
      for (const notion of ['cutoff', 'pairwise']) {
        const expected = blockingPairs(native, quota, pairs, notion);
        expect(under(notion, report).map(({ pair }) => pair)).toEqual(expected);
        expect(report.blockingCount[notion]).toBe(expected.length);
      }
    });
    fc.assert(property, { numRuns: 600 });
  });

  it('passes exactly the listed matchings of every small case', () => {
    for (const { market: native, quotas } of smallCases) {
      const market = marketOf(native);
      const all = feasibleMatchings(native).map((pairs) => ({
        pairs,
        matching: matchingOf(market, pairs, 'm'),
      }));
      for (const { quota, matchings, pairwise } of quotas) {
        const reports = all.map(({ matching }) => checkMatching(market, quota, matching, { first: 0 }));
        const passing = (verdict) =>
          keysOf(all.filter((_, i) => reports[i][verdict]).map(({ pairs }) => pairs));
        expect(passing('cutoffStable')).toEqual(keysOf(matchings.map(({ pairs }) => pairs)));
        expect(passing('pairwiseStable')).toEqual(keysOf(pairwise));
      }
    }
  });

  it('says which notion a matching breaks', () => {
    const report = checked('d2-e2', 1, marketOf(caseNamed('pairwise-is-wider').market));
    expect(report.summary).toBe(
      'The matching is pairwise-stable, but not cutoff-stable: it has 1 blocking pair.',
    );
    expect(report.blocking).toMatchInlineSnapshot(`
      [
        {
          "notion": "cutoff",
          "pair": [
            "d1",
            "e1",
          ],
          "reason": "d1 is not hired and accepts e1; e1 is not hired and accepts d1. In merit d1 outranks d2, who is hired on the left side. In merit e1 outranks e2, who is hired on the right side.",
        },
      ]
    `);
  });

  it('words each way of blocking, and names a person once for all their seats', () => {
    const reasons = (text, quota) =>
      checked(text, quota).blocking.map(({ notion, reason }) => `${notion}: ${reason}`);
    expect(reasons('Ana-Yan Bo-Xi', 2)).toMatchInlineSnapshot(`
      [
        "cutoff: Ana has a free seat and accepts Xi; Xi prefers Ana to Bo. Both are hired.",
        "pairwise: Ana prefers Xi to Yan; Xi prefers Ana to Bo. Both are hired.",
      ]
    `);
    expect(reasons('Ana-Xi Bo-Yan', 3)).toMatchInlineSnapshot(`
      [
        "cutoff: Ana has a free seat and accepts Zoe; Zoe is not hired and accepts Ana. The quota has a place left for them.",
        "cutoff: Ana has a free seat and accepts Uma; Uma is not hired and accepts Ana. The quota has a place left for them.",
        "cutoff: Ed has a free seat and accepts Uma; Uma is not hired and accepts Ed. The quota has a place left for them.",
        "pairwise: Ana has a free seat and accepts Zoe; Zoe is not hired and accepts Ana. The quota has a place left for them.",
        "pairwise: Ana has a free seat and accepts Uma; Uma is not hired and accepts Ana. The quota has a place left for them.",
        "pairwise: Ed has a free seat and accepts Uma; Uma is not hired and accepts Ed. The quota has a place left for them.",
      ]
    `);
    expect(reasons('Ana-Xi Ed-Yan', 2)).toMatchInlineSnapshot(`
      [
        "cutoff: Bo is not hired and accepts Yan; Yan prefers Bo to Ed. In merit Bo outranks Ed, who is hired on the mentor side.",
        "pairwise: Bo is not hired and accepts Yan; Yan prefers Bo to Ed. In merit Bo outranks Ed, who would be replaced.",
      ]
    `);
    expect(checked('', 1).blockingCount).toEqual({ cutoff: 9, pairwise: 9 });
  });

  it('names what makes a matching infeasible', () => {
    const report = checked('Ana-Wen Bo-Uma Di-Xi Ed-Yan', 3);
    expect(report).toMatchObject({
      feasible: false,
      cutoffStable: false,
      pairwiseStable: false,
      faultCount: 4,
    });
    expect(report.faults.map(({ reason }) => reason)).toEqual([
      'The matching has 4 pairs, and the quota is 3.',
      'Ana and Wen cannot be a pair: Ana did not list Wen.',
      'Bo and Uma cannot be a pair: neither listed the other.',
      'Di and Xi cannot be a pair: neither listed the other.',
    ]);
    expect(checked('Bo-Wen', 1).faults[0].reason).toMatch(/: Wen did not list Bo\.$/);
  });

  it('takes nobody for wishing to leave a partner whom it ranked higher, listed back or not', () => {
    expect(checked('Bo-Wen', 2).blocking.filter(({ pair }) => pair[0] === 'Bo')).toEqual([]);
    expect(checked('Bo-Uma', 2).blocking.filter(({ pair }) => pair[0] === 'Bo')).toHaveLength(6);
  });

  it('counts all of very many blocking pairs, and spells out a page', () => {
    const market = indexMarket(generateMarket({ left: 300 }));
    const check = (options) => checkMatching(market, 5, new Int32Array(300).fill(NONE), options);
    expect(check().blockingCount).toEqual({ cutoff: 90_000, pairwise: 90_000 });
    expect(check().blocking).toHaveLength(200);
    expect(check({ first: 3, offset: 40, notion: 'pairwise' }).blocking).toEqual(
      under('pairwise', check()).slice(40, 43),
    );
    expect(() => check({ first: -1 })).toThrow(/^first: /);
    expect(() => check({ offset: 0.5 })).toThrow(/^offset: /);
    expect(() => checked('', 0)).toThrow(/^quota: /);
  });
});
