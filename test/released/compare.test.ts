import { expect, test } from 'vitest';
import { breaks, EXACT, freshRules } from './compare.js';

const was = {
  count: '2',
  rankSum: 5,
  summary: 'Stable.',
  groups: [{ size: 1 }],
  certificate: { verdict: 'CERTIFIED', claims: [{ name: 'count', by: 'Z3', status: 'PROVED' }] },
};
const [PLACES, SEATS] = [freshRules('ties-by-merit'), freshRules('seats-left')];
const claims = (...list) => ({ certificate: { verdict: 'CERTIFIED', claims: list } });

test.each([
  ['a new field', { unfilled: null }, []],
  ['another sentence', { summary: 'It is stable.' }, []],
  ['a new claim', claims({ name: 'decision', by: 'Z3', status: 'PROVED' }, ...was.certificate.claims), []],
  ['another rank sum', { rankSum: 4 }, [EXACT]],
  ['another count', { count: '1' }, [EXACT, PLACES]],
  ['one more group', { groups: [{ size: 1 }, { size: 1 }] }, [EXACT, PLACES]],
  ['a lost claim', claims(), [EXACT, PLACES]],
  ['another type', { count: 2 }, [EXACT, PLACES, SEATS]],
  ['a lost sentence', { summary: undefined }, [EXACT, PLACES, SEATS]],
  ['a lost field in a list', { groups: [{}] }, [EXACT, PLACES, SEATS]],
  ['a new null', { rankSum: null }, [EXACT, PLACES, SEATS]],
  ['another verdict', { certificate: { ...was.certificate, verdict: 'PARTIAL' } }, [EXACT, PLACES, SEATS]],
])('%s breaks the rules that it should', (_, change, broken) => {
  const all = [EXACT, PLACES, SEATS];
  expect(all.map((rules) => breaks('solve', was, { ...was, ...change }, rules).length > 0)).toEqual(
    all.map((rules) => broken.includes(rules)),
  );
});
