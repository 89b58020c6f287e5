import { describe, expect, it } from 'vitest';
import { answerSolve } from '../../src/questions/solve.js';
import { hasShared, marketOf, readShared } from '../markets.js';

describe.skipIf(!hasShared)('public data', () => {
  it('every speed-dating market is certified at every quota by the checker, and at every third by Z3 too', async () => {
    for (const { name, market, quotas } of readShared('cases/real/speed-dating.json')) {
      const indexed = marketOf(market);
      for (const { quota, count } of quotas) {
        const answer = await answerSolve(indexed, { quota, z3: quota % 3 === 1 ? 'auto' : 'never' });
        const proved = (by) =>
          answer.proof.certificate.claims.filter((c) => c.by === by && c.status === 'PROVED').length;
        expect([
          name,
          quota,
          String(answer.stableSet.count),
          answer.proof.certificate.verdict,
          proved('Z3'),
          proved('CHECKER'),
        ]).toEqual([name, quota, count, 'CERTIFIED', quota % 3 === 1 ? 8 : 0, 9]);
      }
    }
  }, 300_000);

  it('the 86 matchings of project-seats at quota 600 are certified', async () => {
    const answer = await answerSolve(marketOf(readShared('cases/real/project-seats.market.json')), {
      quota: 600,
    });
    expect([answer.stableSet.count, answer.proof.certificate.verdict]).toEqual([86n, 'CERTIFIED']);
  });
});
