import { deserialize, serialize } from 'node:v8';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { groupSet } from '../../src/solver/groups.js';
import { eachMatching } from '../../src/solver/listing.js';
import { solve } from '../../src/solver/stable-set.js';
import { certifyList, claimedMatchings } from '../../src/questions/certify.js';
import { answerSolve, certifyStableSet } from '../../src/questions/solve.js';
import { certifySplit, solveStep } from '../../src/questions/step.js';
import { anyMarket, anyQuota, caseNamed, marketOf } from '../markets.js';

const checkerOnly = { z3: 'never' };
const stored = (value) => deserialize(serialize(value));
const example = marketOf(caseNamed('paper-example-22').market);

describe('the certifying half', () => {
  it('certifies what the solving half stored', async () => {
    await fc.assert(
      fc.asyncProperty(anyMarket(), anyQuota(), anyQuota(), async (native, from, to) => {
        const market = marketOf(native);
        const step = stored(solveStep(market, from, to));
        const certificates = [
          await certifyStableSet(market, step.from, checkerOnly),
          await certifySplit(market, step, checkerOnly),
          await certifyList(market, to, [...eachMatching(market, step.to.groups)], checkerOnly),
        ];
        expect(certificates.map(({ verdict }) => verdict)).toEqual(['CERTIFIED', 'CERTIFIED', 'CERTIFIED']);
      }),
    );
  });

  it('judges the stored value, and not one that it finds again', async () => {
    const stableSet = solve(example, 1);
    const lacking = { ...stableSet, ...groupSet(stableSet.groups.slice(0, -1)) };
    expect((await certifyStableSet(example, lacking, checkerOnly)).verdict).toBe('REFUTED');
    const step = solveStep(example, 1, 2);
    const emptied = { ...step, kept: groupSet([]) };
    expect((await certifySplit(example, emptied, checkerOnly)).verdict).toBe('REFUTED');
  });
});

it('reports progress that only rises, stage by stage', async () => {
  const seen = [];
  await answerSolve(example, {
    quota: 1,
    ...checkerOnly,
    onProgress: (stage, fraction) => seen.push((stage === 'solving' ? 0 : 1) + fraction),
  });
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  expect([seen[0], seen.at(-1)]).toEqual([0, 2]);
});

it('reports the unknown names of several claimed matchings at once', () => {
  const claimed = [[['d9', 'e1']], [['d1', 'e1']], [['d1', 'e9']]];
  expect(() => claimedMatchings(example, claimed)).toThrow(
    /^matchings\[0\]\.pairs\[0\]\[0\]: .*\nmatchings\[2\]\.pairs\[0\]\[1\]: /,
  );
});
