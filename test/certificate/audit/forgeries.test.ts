/** A forger edits a bundle, and then mends its hashes and its stored claims, so that only the proofs can object. */
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hashOfMarket } from '../../../src/certificate/audit/consistency.js';
import { bundleHash } from '../../../src/certificate/bundle.js';
import { nodeSha256 } from '../../../src/certificate/signing.js';
import { InputError } from '../../../src/market/problems.js';
import { readPairs } from '../../../src/market/read/pairs.js';
import { releasedIndex } from '../../../src/market/released.js';
import { matchingInForce } from '../../../src/market/lookup.js';
import { bundleText } from '../../../src/questions/bundle.js';
import { answerDisruption } from '../../../src/questions/least-disruption.js';
import { answerVerify } from '../../../src/questions/verify.js';
import { anyMarket, caseNamed, doubling, peopleMarkets } from '../../markets.js';
import { acceptablePairs, chosenOf, expectedAt, feasibleMatchings, keyOf, placeOf } from '../../oracle.js';
import { bundleFile, peopleOf, textOf } from '../answers.js';

const verify = (bundle, options) => answerVerify({ bundle, z3: 'never', ...options });
const hashed = (bundle) => JSON.stringify({ ...bundle, hash: bundleHash(bundle) });
const reasonsIn = ({ claims }) => claims.flatMap(({ reason }) => reason ?? []).join();

async function forged(text, edit, options = {}) {
  const bundle = JSON.parse(text);
  edit(bundle);
  bundle.marketHash = hashOfMarket(bundle, nodeSha256);
  const claims = (await verify(hashed(bundle))).claims
    .filter(({ name }) => !name.startsWith('bundle-'))
    .map((claim) => ({ ...claim, status: 'PROVED', reason: undefined, counterexample: undefined }));
  return verify(hashed({ ...bundle, claims }), options);
}

async function disruptionFile(market, quota, current) {
  const given = matchingInForce(market, current, 'current');
  const { proof } = await answerDisruption(market, { ...given, quota, z3: 'never' });
  return textOf(bundleText(market, proof));
}

describe('a lottery', () => {
  const native = caseNamed('paper-example-14').market;
  const drawn = (seed) => peopleOf(native, { merit: 'lottery', seed });

  test('cannot be climbed by somebody who is marked as erased', async () => {
    const { roster } = drawn('spring');
    const rigged = { ...native, left: native.left.toReversed() };
    const byId = (side) => roster[side].ids.map((id) => native[side].find((each) => each.id === id));
    [rigged.left, rigged.right] = [byId('left').toReversed(), byId('right')];
    const verification = await forged(await bundleFile(peopleOf(rigged), 2), (bundle) => {
      bundle.result.reading.meritLottery = roster.reading.meritLottery;
      bundle.erased.left = roster.left.ids.slice(1);
    });
    expect([verification.verdict, reasonsIn(verification)]).toEqual([
      'REFUTED',
      expect.stringContaining('is no pseudonym'),
    ]);
  });

  test('for merit cannot be hidden from an auditor whose files it reorders', async () => {
    const text = await bundleFile(drawn('ground until it suits'), 2);
    const market = async (lottery) => peopleOf(native, lottery).roster;
    const naming = (sides) =>
      forged(text, ({ result }) => (result.reading.meritLottery.sides = sides), { market });
    expect((await naming(['left', 'right'])).verdict).toBe('CERTIFIED');
    expect((await naming(['right'])).verdict).toBe('REFUTED');
    await expect(naming([])).rejects.toThrow('one side or both');
  });

  test.each([
    [`${'a'.repeat(64)}7`, `"${'a'.repeat(64)}7"`],
    ['spring\u200b', '"spring\\u200b"'],
  ])('has its whole seed shown, for ties and for merit: case %#', async (seed, shown) => {
    const right = native.right.with(0, { id: 'e1', prefers: [['d1', 'd2']] });
    const market = peopleOf({ ...native, right }, { merit: 'lottery', ties: 'lottery', seed });
    const { notes } = await verify(await bundleFile(market, 2));
    expect(notes.filter((note) => note.includes(shown))).toHaveLength(2);
    expect(notes.join()).toContain('fixed beforehand');
  });
});

test('least disruption shows the pairs that it was measured from', async () => {
  const current = [['d1', 'e2']];
  const { verdict, decision, notes } = await verify(await disruptionFile(peopleOf(doubling(4)), 4, current));
  expect([verdict, decision.current]).toEqual(['CERTIFIED', current]);
  expect(notes.join()).toContain('1 pair that the bundle says were in force');
});

test("a quota other than the files' is pointed out", async () => {
  const market = peopleOf({ ...doubling(4), quota: 4 });
  const notesAt = async (quota) =>
    (await verify(await bundleFile(market, quota), { market: market.roster })).notes.join();
  expect(await notesAt(3)).toContain('a quota of 4, but the bundle was solved with 3');
  expect(await notesAt(4)).not.toContain('a quota of');
});

test.each([
  ['a warning', ({ result }) => (result.warnings = [{ code: 'ONE_SIDED', message: 'Invented.' }])],
  ['a remark on the reading', ({ result }) => (result.reading.approved = true)],
])('version 2 has no place for %s', async (_, edit) => {
  await expect(forged(await bundleFile(peopleOf(doubling(4)), 4), edit)).rejects.toThrow('without the field');
});

describe('version 1', () => {
  const released = (native, quota) => bundleFile(releasedIndex(peopleOf(native).roster), quota);

  test('cannot pass off a decision for seats as one for people', async () => {
    const { verdict, claims, notes } = await verify(
      await released(caseNamed('two-hired-people-object').market, 2),
    );
    expect(verdict).toBe('CERTIFIED');
    expect(claims.at(-1).statement).toContain('each seat counted as a person');
    expect(notes.join()).toContain('NOT stable. Bo and Yan block it.');
  });

  test('says that its ties are only its own record', async () => {
    const { notes } = await verify(readFileSync(new URL('../../fixtures/bundle-v1.json', import.meta.url)));
    expect(notes.join()).toContain('are its own record');
  });

  test.each([
    ['ONE_SIDED', ({ result }) => result.warnings.push({ code: 'ONE_SIDED', message: '' })],
    ['QUOTA_ABOVE_MARKET', ({ result }) => result.warnings.push({ code: 'QUOTA_ABOVE_MARKET', message: '' })],
    ['exactly as it is read', ({ market }) => (market.left[0].capacity = 1)],
  ])('is refuted, as the release did: %s', async (reason, edit) => {
    expect(reasonsIn(await forged(await released(doubling(4), 4), edit))).toContain(reason);
  });

  test('keeps warnings that are true', async () => {
    const { left, right } = doubling(4);
    const text = await released({ left, right: right.with(0, { id: 'e1', prefers: [] }) }, 9);
    const warnings = ['ONE_SIDED', 'QUOTA_ABOVE_MARKET'].map((code) => ({ code, message: '' }));
    expect((await forged(text, ({ result }) => (result.warnings = warnings))).verdict).toBe('CERTIFIED');
  });
});

describe('a published list', () => {
  const read = (name, text) =>
    readPairs({ name, bytes: Buffer.from(text) }, { takesChosen: true, isPublished: true });

  test('cannot hide a pair above its header, or beside another matching', async () => {
    await expect(read('a.csv', 'Dee,Zoe\nleft,right\nAna,Xi\n')).rejects.toThrow('above the header row');
    await expect(read('a.json', '{"pairs": [["Dee", "Zoe"]], "chosen": []}')).rejects.toThrow('both');
  });

  test('may have a title', async () => {
    expect([...(await read('a.csv', 'Results,\nleft,right\nAna,Xi\n'))]).toEqual([['Ana', 'Xi']]);
  });
});

/** Whether all that a bundle's result and decision say is so, by brute force on the bundle's own market. */
function isTrue({ market, result, decision, quota }) {
  const truth = expectedAt(market, quota);
  const find = ({ pairs }) => truth.matchings.find((each) => keyOf(each.pairs) === keyOf(pairs));
  const measures = ({ cutoffs, maximalPairs, meritSum, rankSum }) =>
    JSON.stringify([cutoffs, maximalPairs, meritSum, rankSum]);
  const counts = (said, { count }) =>
    said.countIsExact === false ? BigInt(said.count) <= BigInt(count) : said.count === count;
  const places = (pairs, sides) =>
    chosenOf(market, pairs).flatMap(([d, e]) =>
      sides.map((side) => (side === 'left' ? placeOf(market, side, d, e) : placeOf(market, side, e, d))),
    );
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  const recommended = ({ meritSum, rankSum }) => 1000 * meritSum + rankSum;
  const kept = ({ pairs }) =>
    pairs.filter((pair) => decision.current.map(String).includes(String(pair))).length;
  const cost = {
    recommended,
    'rank-sum': ({ rankSum }) => rankSum,
    'best-for-left': ({ pairs }) => sum(places(pairs, ['left'])),
    'best-for-right': ({ pairs }) => sum(places(pairs, ['right'])),
    'worst-rank': ({ pairs }) => Math.max(0, ...places(pairs, ['left', 'right'])),
    'least-disruption': (matching) => -kept(matching),
  }[decision.objective ?? decision.basis];
  const wins = (own, costOf) =>
    truth.matchings.every(
      (each) => (own.pairs.length - each.pairs.length || costOf(each) - costOf(own)) >= 0,
    );
  const people = (sides) => [sides.left.toSorted(), sides.right.toSorted()];
  return (
    [decision, result.recommended, ...result.matchings].every(
      (shown) => find(shown) && measures(shown) === measures(find(shown)),
    ) &&
    new Set(result.matchings.map(find)).size === result.matchings.length &&
    counts(result, truth) &&
    result.groups.length === truth.groups.length &&
    truth.groups.every((real) =>
      result.groups.some(
        (said) => `${said.cutoffs} ${said.size}` === `${real.cutoffs} ${real.size}` && counts(said, real),
      ),
    ) &&
    ['alwaysHired', 'neverHired'].every((key) =>
      isDeepStrictEqual(people(result[key]), people(truth[key])),
    ) &&
    wins(result.recommended, recommended) &&
    (!cost || wins(decision, cost)) &&
    (!decision.current || decision.kept === kept(decision))
  );
}

const FORGERIES = 600;

test(`of ${FORGERIES} bundles with edits anywhere, no false one is CERTIFIED`, async () => {
  const draws = fc.sample(fc.noBias(fc.nat()), 1 << 16);
  let next = 0;
  const draw = (below) => (draws[next++ % draws.length] + (next >> 16)) % Math.max(1, below);
  const anyOf = (items) => items[draw(items.length)];
  const natives = fc
    .sample(fc.oneof(peopleMarkets(4, 3), anyMarket(4)), 100 + FORGERIES / 10)
    .filter((native) => acceptablePairs(native).length >= 4);
  const objectives = ['recommended', 'rank-sum', 'best-for-left', 'best-for-right', 'worst-rank'];

  function editWithin(root) {
    const spots = [];
    (function visit(node) {
      for (const [key, value] of Object.entries(node)) {
        spots.push([node, key]);
        if (typeof value === 'object' && value !== null) visit(value);
      }
    })(root);
    if (spots.length === 0) return;
    const [holder, key] = anyOf(spots);
    const value = holder[key];
    const at = draw(value?.length);
    if (typeof value === 'number')
      holder[key] = anyOf([
        value + 1,
        value - 1,
        value + 1,
        value - 1,
        draw(16),
        -1,
        value + 2 ** 32,
        value + 0.5,
      ]);
    else if (typeof value === 'boolean') holder[key] = !value;
    else if (/^\d+$/.test(value) && typeof value === 'string')
      holder[key] = String(Number(value) + anyOf([1, -1]));
    else if (typeof value === 'string') holder[key] = value.replace(/\d+$/, 1 + draw(4));
    else if (Array.isArray(value))
      anyOf([
        () => value.splice(at, 1),
        () => value.splice(at - (at % 3), 3),
        () => value.push(...structuredClone(value.slice(at, at + 1))),
        () => value.reverse(),
        () => value.splice(0),
      ])();
  }

  const seen = { certified: 0, false: 0 };
  for (let made = 0; made < FORGERIES;) {
    const native = draw(4) === 0 ? doubling(4) : anyOf(natives);
    const market = peopleOf(native);
    const quota = draw(6) === 0 ? null : Math.max(1 + draw(5), market.fixed.length);
    const honest = () =>
      draw(3) === 0
        ? disruptionFile(market, quota, anyOf(feasibleMatchings(native)))
        : bundleFile(market, quota, undefined, { objective: anyOf(objectives), limit: 4 });
    const [text, other] = [await honest(), JSON.parse(await honest())];
    const edits = [
      (bundle) => editWithin(bundle.result),
      (bundle) => editWithin(bundle.result.groups),
      (bundle) => editWithin(bundle.decision),
      (bundle) => editWithin(bundle.witnesses),
      (bundle) => editWithin([...bundle.market.left, ...bundle.market.right].map(({ prefers }) => prefers)),
      (bundle) => Object.assign(bundle.decision, anyOf(bundle.result.matchings)),
      (bundle) => (bundle.witnesses.decisionCuts = other.witnesses.decisionCuts),
      (bundle) => bundle.decision.objective && (bundle.decision.objective = anyOf(objectives)),
      (bundle) => quota && (bundle.quota = bundle.result.quota = 1 + draw(5)),
      (bundle) => (anyOf(bundle.market[anyOf(['left', 'right'])]).capacity = anyOf([0, 2, 3])),
      ({ result, witnesses }) => {
        const at = draw(result.groups.length);
        result.count = String(result.count - (result.groups.splice(at, 1)[0]?.count ?? 0));
        witnesses.meritSums.splice(at, 1);
      },
    ];
    for (let turn = 0; turn < 10; turn++, made++) {
      let bundle;
      // Without a witness, all rests on Z3.
      const z3 = made % 30 === 0 ? 'always' : 'never';
      const edit = (each) => {
        for (let count = 1 + draw(2); count > 0; count--) anyOf(edits)(each);
        if (z3 === 'always') each.witnesses.underFilled.steps = [];
        bundle = each;
      };
      const { verdict } = await forged(text, edit, { z3 }).catch((error) => {
        if (error instanceof InputError) return {};
        throw error;
      });
      if (verdict === 'REFUTED') seen.false++;
      if (verdict !== 'CERTIFIED') continue;
      seen.certified++;
      expect(isTrue(bundle), JSON.stringify(bundle)).toBe(true);
    }
  }
  expect(Math.min(seen.certified, seen.false)).toBeGreaterThan(FORGERIES / 10);
}, 300_000);
