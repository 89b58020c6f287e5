import { spawnSync } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { EXAMPLE, expected, NO_Z3, workbench } from './command.js';

const { inProcess: qstable, path, write, writeCase, read, copyOfProduct } = workbench();
const example14 = writeCase('paper-example-14');
const hasCvc5 = spawnSync('cvc5', ['--version']).status === 0;

describe('certify', () => {
  const { matchings } = expected('paper-example-14', 2);
  const certify = (list, ...flags) =>
    qstable('certify', example14, '-q', 2, '--claimed', write('claimed.json', { matchings: list }), ...flags);

  it('accepts the whole stable set', async () => {
    const { status, json } = await certify(matchings, '--json', NO_Z3);
    expect([status, json.verdict]).toEqual([0, 'CERTIFIED']);
  });

  it('shows the missing matching, with status 1', async () => {
    const { status, json } = await certify(matchings.slice(1), '--json');
    expect([status, json.verdict]).toEqual([1, 'REFUTED']);
    expect(json.claims).toContainEqual(
      expect.objectContaining({
        name: 'no-matching-missing',
        status: 'REFUTED',
        by: 'Z3',
        counterexample: { pairs: matchings[0].pairs },
      }),
    );
  });

  it('shows the unstable matching', async () => {
    const { status, stdout } = await certify(
      [
        ...matchings,
        {
          pairs: [
            ['d2', 'e3'],
            ['d3', 'e2'],
          ],
        },
      ],
      NO_Z3,
    );
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/Counterexample: +d2–e3, d3–e2\n[^]*Verdict: REFUTED/),
    ]);
  });
});

describe('bundles', () => {
  let fingerprint;
  beforeAll(async () => {
    ({ fingerprint } = (await qstable('keygen', 'ours.pem', '--json')).json);
    await qstable('keygen', 'theirs.pem');
    await qstable(
      'solve',
      EXAMPLE,
      '--bundle',
      'signed.json',
      '--key',
      'ours.pem',
      '--smtlib',
      'solve.smt2',
      NO_Z3,
    );
  });

  it('keygen keeps a key private, and never replaces one', async () => {
    const before = read('ours.pem');
    expect(statSync(path('ours.pem')).mode & 0o077).toBe(0);
    expect([(await qstable('keygen', 'ours.pem')).status, read('ours.pem')]).toEqual([2, before]);
  });

  it('verify proves a bundle again, Z3 included, from a copy of the product that has no solver', async () => {
    const audited = copyOfProduct('audited', (dist) => rmSync(`${dist}/solver`, { recursive: true }));
    expect((await audited('solve', EXAMPLE)).status).toBe(4);
    const { status, json } = await audited(
      'verify',
      'signed.json',
      '--key',
      'ours.pem.pub',
      '--json',
      '--market',
      EXAMPLE,
    );
    expect([status, json]).toMatchObject([
      0,
      { verdict: 'CERTIFIED', signature: { status: 'signed-by-key', fingerprint } },
    ]);
    expect(json.claims).toContainEqual(expect.objectContaining({ by: 'Z3', status: 'PROVED' }));
    expect(json.claims).toContainEqual(expect.objectContaining({ name: 'bundle-market', status: 'PROVED' }));
    expect((await audited('verify', 'signed.json', '--smtlib', 'verify.smt2', NO_Z3)).stdout).toMatch(
      /Verdict: CERTIFIED/,
    );
    expect(read('verify.smt2')).toBe(read('solve.smt2'));
  });

  it("verify says no to another's key, and to an edit", async () => {
    expect((await qstable('verify', 'signed.json', '--key', 'theirs.pem.pub', NO_Z3)).status).toBe(1);
    const bundle = JSON.parse(read('signed.json'));
    bundle.result.recommended.pairs[0][0] = 'Nobody';
    const { status, json } = await qstable(
      'verify',
      write('edited.json', bundle),
      '--json',
      '--smtlib',
      'none.smt2',
      NO_Z3,
    );
    expect([status, json.verdict]).toEqual([1, 'REFUTED']);
  });

  it('verify refuses what is no bundle, and solve what is no private key', async () => {
    expect(await qstable('verify', EXAMPLE)).toMatchObject({ status: 2, stdout: '' });
    const { status, stderr } = await qstable(
      'solve',
      EXAMPLE,
      '--bundle',
      'never.json',
      '--key',
      'ours.pem.pub',
    );
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: ours\.pem\.pub: /)]);
  });

  it.skipIf(!hasCvc5)('cvc5 confirms the exported obligations', () => {
    const { stdout } = spawnSync('cvc5', ['--incremental', path('solve.smt2')], { encoding: 'utf8' });
    expect(new Set(stdout.match(/^(un)?sat$|^unknown$|error/gm))).toEqual(new Set(['unsat']));
  });
});
