import fc from 'fast-check';
import { expect, it } from 'vitest';
import { namePairs } from '../../src/market/names.js';
import { eachMatching } from '../../src/solver/listing.js';
import { solve } from '../../src/solver/stable-set.js';
import { lossReason, outlookChanges, splitStep } from '../../src/solver/step.js';
import { anyMarket, anyQuota, marketOf } from '../markets.js';
import { blockingPairs, expectedAt, keysOf } from '../oracle.js';

const without = (these, those) => these.filter((each) => !those.includes(each));
const peopleWithout = (these, those) => ({
  left: without(these.left, those.left),
  right: without(these.right, those.right),
});

it('splits any change of quota, up or down, as the definitions do', () => {
  const property = fc.property(anyMarket(), anyQuota(), anyQuota(), (native, from, to) => {
    const market = marketOf(native);
    const step = splitStep(solve(market, from), solve(market, to));
    const [before, after] = [expectedAt(native, from), expectedAt(native, to)];
    const [old, fresh] = [before, after].map(({ matchings }) => keysOf(matchings.map(({ pairs }) => pairs)));
    const expected = {
      kept: without(old, without(old, fresh)),
      lost: without(old, fresh),
      gained: without(fresh, old),
    };
    for (const [part, keys] of Object.entries(expected)) {
      expect(keysOf([...eachMatching(market, step[part].groups)].map((m) => namePairs(market, m)))).toEqual(
        keys,
      );
      expect(step[part].count).toBe(BigInt(keys.length));
    }

    for (const matching of eachMatching(market, step.lost.groups)) {
      const pairs = namePairs(market, matching);
      const { kind, pair } = lossReason(market, matching, to);
      expect(kind).toBe(pairs.length > to ? 'over-quota' : 'free-pair');
      if (kind === 'free-pair') expect(blockingPairs(native, to, pairs, 'cutoff')).toContainEqual(pair);
    }

    expect(outlookChanges(market, step)).toEqual({
      entersAlways: peopleWithout(after.alwaysHired, before.alwaysHired),
      leavesAlways: peopleWithout(before.alwaysHired, after.alwaysHired),
      entersNever: peopleWithout(after.neverHired, before.neverHired),
      leavesNever: peopleWithout(before.neverHired, after.neverHired),
    });
  });
  fc.assert(property, { numRuns: 200 });
});
