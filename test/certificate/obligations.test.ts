import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { latticesOf } from '../../src/certificate/lattices.js';
import { exportObligations } from '../../src/certificate/obligations.js';
import { matchingOf } from '../../src/market/lookup.js';
import { indexMarket } from '../../src/market/market.js';
import { InputError } from '../../src/market/problems.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { bundleObligations } from '../../src/questions/verify.js';
import { describeGroups } from '../../src/smt/description.js';
import { answerScript } from '../../src/smt/script.js';
import { measure } from '../../src/solver/measure.js';
import { caseNamed, doubling, marketOf, nativeFrom, peopleAtQuota } from '../markets.js';
import { bundleFile, solved, textOf } from './answers.js';

const hasCvc5 = spawnSync('cvc5', ['--version']).status === 0;
const example14 = caseNamed('paper-example-14').market;
const NAMES = [') (assert false) (', 'x\n(assert false)', 'y\r(exit)', '|"; é\u2028'];
const awkward = NAMES.map((id) => ({ id, prefers: NAMES }));

function scriptOf(native, quota, corrupt = () => {}) {
  const market = marketOf(native);
  const { answer, witness } = solved(market, quota, 3);
  corrupt(answer, witness, market);
  return textOf(exportObligations(market, answer, witness));
}

/** What the obligations that cvc5 does not confirm would have proved. */
function unconfirmed(script) {
  const flags = ['--lang', 'smt2', '--strict-parsing', '--incremental'];
  const { status, stdout, stderr } = spawnSync('cvc5', flags, { input: script, encoding: 'utf8' });
  const asked = [...script.matchAll(/^; unsat proves: (.*)$/gm)].map((match) => match[1]);
  const answers = stdout.trim().split('\n');
  expect([status, stderr, answers.length]).toEqual([0, '', asked.length]);
  expect(asked.length).toBeGreaterThanOrEqual(3);
  return asked.filter((_, k) => answers[k] !== 'unsat');
}

describe.skipIf(!hasCvc5)('cvc5', () => {
  test('confirms the obligations of any true answer', () => {
    fc.assert(
      fc.property(peopleAtQuota(), fc.nat(3), ([native, quota], pick) => {
        expect(unconfirmed(scriptOf(native, pick === 0 ? null : quota))).toEqual([]);
      }),
      { numRuns: 40 },
    );
  });

  test.each([
    ['a group of 268 matchings', doubling(8), 8],
    ['no acceptable pair', nativeFrom([[0], []], [[1]]), 1],
    ['names that look like SMT-LIB', { left: awkward, right: awkward }, 2],
  ])('confirms those of a market with %s', (_, native, quota) => {
    expect(unconfirmed(scriptOf(native, quota))).toEqual([]);
  });

  test('does not confirm a group that is described without one of its matchings', () => {
    const market = marketOf(doubling(2));
    const { answer, witness } = solved(market, 2);
    const lattices = latticesOf(market, 2, witness).map((lattice) => ({ ...lattice, rotations: [] }));
    const script = textOf(answerScript(market, answer, describeGroups(market, lattices, [[2, 2]]), ''));
    expect(unconfirmed(script).join()).toContain('lacks no matching');
  });

  test.each([
    ['No group is missing.', example14, 2, ({ stableSet }) => stableSet.groups.pop()],
    ['has the maximal pairs', example14, 1, ({ listed }) => listed[0].maximalPairs.pop()],
    [
      'beats the recommended one',
      example14,
      1,
      (answer) => (answer.stableSet.recommended = answer.listed[1]),
    ],
    [
      'beats the recommended one',
      nativeFrom(
        [
          [1, 2, 0],
          [0, 1],
        ],
        [[0, 1], [1, 0], []],
      ),
      2,
      (answer) => (answer.stableSet.recommended = answer.listed.find(({ rankSum }) => rankSum === 7)),
    ],
    [
      'Listed matching 3 is cutoff-stable',
      example14,
      1,
      ({ listed }, _, market) => listed.push(measure(market, matchingOf(market, [['d2', 'e3']], 'pairs'))),
    ],
  ])('rejects "%s" where it is false', (claim, native, quota, corrupt) => {
    expect(unconfirmed(scriptOf(native, quota, corrupt))).toEqual([expect.stringContaining(claim)]);
  });
});

test('names appear only in comments, in printable ASCII', () => {
  const script = scriptOf({ left: awkward, right: awkward }, 2);
  const plain = NAMES.map((_, k) => ({ id: `n${k}`, prefers: ['n0', 'n1', 'n2', 'n3'] }));
  const commands = (text) => text.replace(/^;.*\n/gm, '');
  expect(script).toMatch(/^[ -~\n]*$/);
  expect(commands(script)).toBe(commands(scriptOf({ left: plain, right: plain }, 2)));
});

test('a bundle gives the script of its answer', async () => {
  expect(textOf(await bundleObligations(await bundleFile(marketOf(example14), 2)))).toBe(
    scriptOf(example14, 2),
  );
});

test('an undescribed group and too large a market are refused before anything is written', () => {
  expect(() => scriptOf(example14, 2, (_, witness) => witness.full.back.splice(0))).toThrow(InputError);
  const large = indexMarket(generateMarket({ left: 5000, listLength: 5 }));
  const { answer, witness } = solved(large, 2500, 0);
  expect(() => exportObligations(large, answer, witness)).toThrow('too large');
});
