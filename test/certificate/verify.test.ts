import { spawnSync } from 'node:child_process';
import { createHash, generateKeyPairSync, verify } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { canonicalHash } from '../../src/certificate/audit/canonical.js';
import { bundleHash, signBundle } from '../../src/certificate/bundle.js';
import {
  generateSigningKey,
  nodeSha256,
  readPublicKey,
  readSigningKey,
} from '../../src/certificate/signing.js';
import { InputError } from '../../src/market/problems.js';
import { answerVerify } from '../../src/questions/verify.js';
import { caseNamed, peopleAtQuota } from '../markets.js';
import { bundleFile, claimOf, peopleOf, statusesBy } from './answers.js';

const FIXTURE = fileURLToPath(new URL('../fixtures/bundle-v1.json', import.meta.url));
const [key, otherKey] = [1, 2].map(() => readSigningKey(generateSigningKey(), 'key'));
const market = peopleOf(caseNamed('paper-example-14').market);
const file = await bundleFile(market, 2);
const signed = await bundleFile(market, 2, key);
const verifyBundle = (bundle, options) => answerVerify({ bundle, ...options });
const fast = { z3: 'never' };

/** The file after an edit, with its hash made anew. */
function forged(text, edit) {
  const bundle = JSON.parse(text);
  edit(bundle);
  return JSON.stringify({ ...bundle, hash: bundleHash(bundle) });
}
const refutedIn = ({ claims }) => claims.filter(({ status }) => status === 'REFUTED').map(({ name }) => name);

describe('a true bundle', () => {
  test('is proved again by both provers, whoever proved it first', async () => {
    const verification = await verifyBundle(Buffer.from(file));
    expect(verification).toMatchObject({
      verdict: 'CERTIFIED',
      hash: JSON.parse(file).hash,
      signature: { status: 'unsigned' },
      summary: { quota: 2, count: '3' },
    });
    expect(statusesBy(verification, 'Z3')).toEqual(['PROVED']);
  });

  test('verifies for any market of people, by merit or by lottery, with a quota or without', async () => {
    const anyReading = fc.constantFrom({}, { seed: 'a' }, { seed: 'b', merit: 'lottery' });
    await fc.assert(
      fc.asyncProperty(
        peopleAtQuota(),
        anyReading,
        fc.boolean(),
        async ([native, quota], reading, isOrdinary) => {
          const market = peopleOf(native, reading);
          const text = await bundleFile(market, isOrdinary ? null : quota);
          const verification = await verifyBundle(text, { ...fast, market: market.roster });
          expect(verification.claims.filter(({ status }) => status !== 'PROVED')).toEqual([]);
        },
      ),
      { numRuns: 150 },
    );
  });

  test('keeps odd names as they are', async () => {
    const ids = ['__proto__', 'a"b\\', ': [{', '😀\n'];
    const side = ids.map((id) => ({ id, prefers: ids }));
    const text = await bundleFile(peopleOf({ left: side, right: side }), 2);
    expect(JSON.parse(text).market.left).toEqual(side);
    expect((await verifyBundle(text, fast)).verdict).toBe('CERTIFIED');
  });

  test('is the same bytes for the same input, but for the timings and so the hash', async () => {
    const timeless = (text) => text.replace(/"(milliseconds|hash)": .*/g, '');
    expect(timeless(await bundleFile(peopleOf(caseNamed('paper-example-14').market), 2))).toBe(
      timeless(file),
    );
  });

  test('survives being laid out anew', async () => {
    const reordered = Object.fromEntries(Object.entries(JSON.parse(signed)).reverse());
    const text = `\ufeff${JSON.stringify(reordered, null, '\t').replaceAll('\n', '\r\n')}`;
    expect((await verifyBundle(Buffer.from(text), { ...fast, key })).verdict).toBe('CERTIFIED');
  });

  test('made by version 0.1.0 still opens', async () => {
    expect(await verifyBundle(readFileSync(FIXTURE))).toMatchObject({
      verdict: 'CERTIFIED',
      signature: { status: 'signed' },
    });
  });

  test('of version 2 is verified by a process that loads nothing of solver/ and then ends by itself', () => {
    const hook = `export function resolve(specifier, context, next) {
      if (specifier.includes('/solver/')) throw new Error('barred: ' + specifier);
      return next(specifier, context);
    }`;
    const script = `
      import { register } from 'node:module';
      register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
      const dist = ${JSON.stringify(new URL('../../dist/', import.meta.url))};
      const { answerVerify } = await import(dist + 'questions/verify.js');
      const { verdict, claims } = await answerVerify({ bundle: ${JSON.stringify(file)} });
      const isBarred = await import(dist + 'solver/stable-set.js').catch((error) => error.message.startsWith('barred'));
      console.log(verdict, claims.some(({ by }) => by === 'Z3'), isBarred);`;
    const child = spawnSync(process.execPath, ['--input-type=module'], {
      input: script,
      encoding: 'utf8',
      timeout: 100_000,
    });
    expect([child.status, child.stdout, child.stderr]).toEqual([0, 'CERTIFIED true true\n', '']);
  });
});

describe('an edited bundle', () => {
  test('fails its hash', async () => {
    const verification = await verifyBundle(signed.replace('"notes": [', '"notes": ["Approved.", '), fast);
    expect(refutedIn(verification)).toEqual(['bundle-hash', 'bundle-signature']);
  });

  test.each([
    ['the count', 'count', ({ result }) => (result.count = '4')],
    ["a group's count", 'count', ({ result }) => (result.groups[0].count = '2')],
    ['a group', 'bundle-consistent', ({ result }) => result.groups.pop()],
    [
      'a group and its meritSum',
      'no-group-missing',
      ({ result, witnesses }) => [result.groups.pop(), witnesses.meritSums.pop()],
    ],
    ['a pair', 'cutoff-stable', ({ result }) => (result.matchings[0].pairs[0][1] = 'e4')],
    ['a name', 'bundle-consistent', ({ result }) => (result.recommended.pairs[0][0] = 'nobody')],
    ['a maximal pair', 'maximal-pairs', ({ result }) => result.matchings[0].maximalPairs[0][0]++],
    ['the recommendation', 'recommended', ({ result }) => (result.recommended = result.matchings[1])],
    ['who is always hired', 'hiring-outlook', ({ result }) => result.alwaysHired.left.push('d2')],
    ['who is never hired', 'bundle-consistent', ({ result }) => result.neverHired.left.push('nobody')],
    [
      'one who is always hired and never',
      'bundle-consistent',
      ({ result }) => result.neverHired.left.push('d1'),
    ],
    ['the quota', 'bundle-consistent', (bundle) => (bundle.quota = 3)],
    ['both quotas', 'cutoff-stable', (bundle) => (bundle.quota = bundle.result.quota = 3)],
    ['a list', 'cutoff-stable', (bundle) => bundle.market.left[0].prefers.reverse()],
    ["the market's hash", 'bundle-consistent', (bundle) => (bundle.marketHash = '0'.repeat(64))],
    [
      'the tie-break',
      'bundle-consistent',
      (bundle) => (bundle.tieBreak = { rule: 'merit', seed: null, tiesInLists: 1, tiesInMerit: 0 }),
    ],
    ["a side's name", 'bundle-consistent', ({ result }) => (result.reading.sides.left = 'mentor')],
    ['the verdict', 'bundle-consistent', (bundle) => (bundle.verdict = 'PARTIAL')],
    ["a claim's statement", 'bundle-consistent', ({ claims }) => (claims[4].statement = 'There is one.')],
    ['an objection to a proof', 'bundle-consistent', ({ claims }) => (claims[0].reason = 'It is false.')],
    ['a claim dropped', 'bundle-consistent', ({ claims }) => claims.pop()],
    ['a claim invented', 'bundle-consistent', ({ claims }) => claims.push({ ...claims[0], name: 'fair' })],
    [
      'a refutation invented',
      'bundle-consistent',
      (bundle) => (bundle.verdict = bundle.claims[0].status = 'REFUTED'),
    ],
  ])('that was hashed anew is refuted for %s', async (_, name, edit) => {
    const verification = await verifyBundle(forged(file, edit));
    expect(verification.verdict).toBe('REFUTED');
    expect(refutedIn(verification)).toContain(name);
    expect(refutedIn(verification)).not.toContain('bundle-hash');
  });

  test.each([
    ['"count": "3"', '"count": 3'],
    ['"id":"e4"', '"id":"e5"'],
    ['"notes"', '"approved": true, "notes"'],
  ])('so that it cannot be read is still refuted: %s to %s', async (from, to) => {
    const verification = await verifyBundle(signed.replace(from, to), fast);
    expect(verification).toMatchObject({
      verdict: 'REFUTED',
      signature: { status: 'invalid' },
      summary: null,
    });
    expect(refutedIn(verification)).toEqual(['bundle-hash', 'bundle-consistent']);
  });

  test('in what it only records is not vouched for, and the record is not repeated', async () => {
    const text = forged(file, ({ notes }) => notes.push('Approved.'));
    const { notes } = await verifyBundle(text, fast);
    expect(notes.at(-1)).toMatch(/does not vouch for .*its notes/);
    expect(notes).not.toContain('Approved.');
  });

  test('whose witness is gone is PARTIAL, whatever it stores, until Z3 proves it', async () => {
    const text = forged(file, ({ witnesses }) => (witnesses.full.steps = []));
    expect((await verifyBundle(text, fast)).verdict).toBe('PARTIAL');
    expect((await verifyBundle(text)).verdict).toBe('CERTIFIED');
  });
});

test("a bundle is held to the auditor's own market, and to its ties", async () => {
  const { left, right } = caseNamed('paper-example-14').market;
  const refutedBy = async (native) =>
    refutedIn(await verifyBundle(file, { ...fast, market: peopleOf({ left, right, ...native }).roster }));
  expect(await refutedBy({ name: 'Renamed' })).toEqual([]);
  expect(await refutedBy({ left: left.toReversed() })).toEqual(['bundle-market']);
  const tied = right.with(0, { id: 'e1', prefers: [['d1', 'd2']] });
  const strict = right.with(0, { id: 'e1', prefers: ['d1', 'd2'] });
  const hidden = await verifyBundle(await bundleFile(peopleOf({ left, right: strict }), 2), {
    ...fast,
    market: peopleOf({ left, right: tied }).roster,
  });
  expect(claimOf(hidden, 'bundle-market', 'CHECKER').reason).toMatch(/the same market\. Their tieBreak is/);
});

describe('a signature', () => {
  const resigned = JSON.stringify(signBundle(JSON.parse(signed), otherKey));
  const impostor = resigned.replace(otherKey.fingerprint, key.fingerprint);
  const rehashed = forged(signed, ({ notes }) => notes.push('Approved.'));

  test.each([
    ['signed', 'CERTIFIED', signed, undefined],
    ['signed-by-key', 'CERTIFIED', signed, key],
    ['signed-by-other', 'REFUTED', resigned, key],
    ['unsigned', 'REFUTED', file, key],
    ['invalid', 'REFUTED', impostor, key],
    ['invalid', 'REFUTED', rehashed, undefined],
  ])('is reported as %s, and the bundle as %s', async (status, verdict, text, signer) => {
    const verification = await verifyBundle(text, {
      ...fast,
      key: signer && readPublicKey(signer.publicKey, 'key'),
    });
    expect([verification.signature.status, verification.verdict]).toEqual([status, verdict]);
    expect(claimOf(verification, 'count', 'CHECKER').status).toBe('PROVED');
  });

  test('is Ed25519 over the documented text', () => {
    const { hash, signature } = JSON.parse(signed);
    expect(
      verify(
        null,
        Buffer.from(`qstable-bundle ${hash}`),
        key.publicKey,
        Buffer.from(signature.value, 'base64'),
      ),
    ).toBe(true);
  });

  test('needs an Ed25519 key', () => {
    const curve = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({
      type: 'pkcs8',
      format: 'pem',
    });
    for (const pem of ['', 'not a key', curve, key.publicKey])
      expect(() => readSigningKey(pem, 'k.pem')).toThrow(/^k\.pem: .*Ed25519/);
    expect(() => readPublicKey(curve, 'k.pem')).toThrow(InputError);
  });
});

describe('a malformed file', () => {
  test.each([
    ['', 'JSON'],
    ['null', 'not an audit bundle'],
    [file.slice(0, 900), 'JSON'],
    ['['.repeat(100_000) + ']'.repeat(100_000), 'nests too deeply'],
    [Buffer.from([0xff, 0xfe, 0x7b, 0]), 'JSON'],
    [file.replace('"version": 2', '"version": 3'), 'version is 3'],
    [file.replace('"count": "3"', '"count": "4", "count": "3"'), 'same key twice'],
    [forged(file, ({ result }) => (result.approved = true)), 'b.json, result'],
    [forged(file, ({ result }) => (result.groups[1].count = -1)), 'b.json, result.groups[1].count'],
    [forged(file, ({ market }) => market.left[1].prefers.push('e9')), 'b.json, market.left[1].prefers[1]'],
    [forged(file, ({ market }) => market.left[0].prefers.push('e4')), 'on this list twice'],
  ])('is refused with its place and cause, case %#', async (text, message) => {
    const attempt = verifyBundle(text, { place: 'b.json' });
    await expect(attempt).rejects.toThrow(InputError);
    await expect(attempt).rejects.toThrow(message);
  });

  test.each([1, 2])(
    'of version %i gets a verdict or a clean error, whatever is put anywhere in it',
    async (version) => {
      const untidy = peopleOf(caseNamed('two-hired-people-object').market, { seed: 's' });
      const text =
        version === 1
          ? readFileSync(FIXTURE, 'utf8')
          : await bundleFile(untidy, 2, key, { objective: 'rank-sum' });
      const anyValue = fc.oneof(
        fc.constantFrom(-2, -1, 0, 1, 2 ** 31, 2 ** 32, 2 ** 53 - 1, '', [], undefined),
        fc.jsonValue({ maxDepth: 2 }),
      );
      let runs = 0;
      await fc.assert(
        fc.asyncProperty(
          fc.constantFrom('result', 'witnesses', 'market', 'decision', ''),
          fc.array(fc.nat(), { minLength: 1, maxLength: 6, size: 'max' }),
          anyValue,
          async (part, path, value) => {
            const edited = forged(text, (bundle) => {
              let [holder, at] = [bundle, null];
              for (
                let node = bundle[part] ?? bundle, k = 0;
                k < path.length && typeof node === 'object' && node;
                k++
              ) {
                const keys = Object.keys(node);
                [holder, at] = [node, keys[path[k] % keys.length] ?? 0];
                node = node[at];
              }
              holder[at] = value;
            });
            const outcome = await verifyBundle(edited, runs++ % 15 === 0 ? {} : fast).catch((error) => error);
            if (!(outcome instanceof InputError)) expect(outcome).toHaveProperty('verdict');
          },
        ),
        { numRuns: 500 },
      );
    },
  );
});

test('the hash is of the canonical text of RFC 8785', () => {
  const value = {
    '\ufb33': [1e21, 0.1, -0],
    '😀': { b: null, a: [[], {}] },
    10: '\u0001€"',
    9: true,
    gone: undefined,
  };
  const text = '{"10":"\\u0001€\\"","9":true,"😀":{"a":[[],{}],"b":null},"\ufb33":[1e+21,0.1,0]}';
  expect(canonicalHash(value, nodeSha256)).toBe(createHash('sha256').update(text).digest('hex'));
});
