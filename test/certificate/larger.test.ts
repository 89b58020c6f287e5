/** A true answer must be CERTIFIED, from its bundle, on markets that are too large for brute force. */
import { expect, test } from 'vitest';
import { auditBundle } from '../../src/certificate/audit/index.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { asGiven } from '../../src/market/lookup.js';
import { nativeOf } from '../../src/market/native.js';
import { OBJECTIVES } from '../../src/market/objectives.js';
import { bundleText } from '../../src/questions/bundle.js';
import { answerDisruption } from '../../src/questions/least-disruption.js';
import { solve } from '../../src/solver/stable-set.js';
import { bundleFile, peopleOf, textOf } from './answers.js';

const KINDS = {
  admissions: { kind: 'admissions', left: 120, right: 8, capacity: 12, listLength: 3 },
  'seats on the left': { left: 12, right: 48, capacity: 4, capacitySide: 'left' },
  'many rotations': { left: 45, right: 15, capacity: 3 },
  'a thin market': { left: 80, right: 20, listLength: 2 },
  'thin, with seats': { left: 70, right: 25, capacity: 2, listLength: 1 },
};
const RULES = ['mutual', 'mutual', 'either', 'left', 'right', 'any'];

/** With ties, uneven seats, somebody who is not eligible, a refusal, a forbidden pair and a fixed one. */
function untidy({ left, right }, seed) {
  const edited = (people) =>
    people.map(({ id, prefers, capacity }, p) => ({
      id,
      prefers:
        (p + seed) % 4 === 0 && prefers.length > 2 ? [prefers.slice(0, 2), ...prefers.slice(3)] : prefers,
      capacity: p === 5 ? 0 : capacity && capacity - (p % 2),
      eligible: p !== 3,
    }));
  return {
    acceptable: RULES[seed % RULES.length],
    left: edited(left).with(6, { id: left[6].id, prefers: [], refuses: [right[0].id] }),
    right: edited(right),
    fixed: [[left[2].id, right[1].id]],
    forbidden: [[left[0].id, right[0].id]],
  };
}

const SEEDS = 3;

test.each(Object.keys(KINDS))(
  '%s, at quotas below, at and above its size',
  async (kind) => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const native = nativeOf(generateMarket({ ...KINDS[kind], seed }));
      const market = peopleOf(seed % 3 === 0 ? native : untidy(native, seed), seed % 2 ? { seed: 's' } : {});
      const most = solve(market, null).recommended.size;
      const current = asGiven(solve(market, most - 2).recommended.matching);
      for (const [i, quota] of [1, most >> 1, most - 1, most, most + 1, 1000, null].entries()) {
        const objective = OBJECTIVES[(seed + i) % (OBJECTIVES.length + 1)];
        const text = objective
          ? await bundleFile(market, quota, undefined, { objective, limit: 2 })
          : textOf(
              bundleText(market, (await answerDisruption(market, { ...current, quota, z3: 'never' })).proof),
            );
        const { claims } = await auditBundle(text);
        expect(
          claims.filter(({ status }) => status !== 'PROVED'),
          `seed ${seed}, quota ${quota}`,
        ).toEqual([]);
      }
    }
  },
  300_000,
);
