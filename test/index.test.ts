import { generateKeyPairSync } from 'node:crypto';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import {
  bundle,
  certify,
  check,
  explain,
  grid,
  InputError,
  ladder,
  leastDisruption,
  read,
  solve,
  step,
  verify,
} from '../dist/index.js';
import { EXAMPLE, expected, ROOT, workbench } from './cli/command.js';
import { caseNamed } from './markets.js';

const { inProcess: qstable, start, write } = workbench();
const native = caseNamed('paper-example-22').market;
const z3 = 'never';

describe('the library', () => {
  it('returns what the command prints', async () => {
    const market = await read(EXAMPLE);
    const solved = await solve(market, { objective: 'worst-rank', certify: false });
    const printed = async (...args) => (await qstable(args, EXAMPLE, '--json')).json;
    expect(solved).toEqual(await printed('solve', '--objective', 'worst-rank', '--no-certify'));
    expect(await step(market, { from: 6, to: 4, certify: false })).toEqual(
      await printed('step', '--from', 6, '--to', 4, '--no-certify'),
    );
    const { pairs } = solved.recommended;
    expect(await check(market, pairs, { quota: 7 })).toEqual(
      await printed('check', '--matching', write('pairs.json', pairs), '-q', 7),
    );
  });

  it('reads files in memory, with options, and gives back a native market', async () => {
    const file = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });
    const files = [file('a.csv', 'name,choice 1\nAna,Xi\n'), file('b.csv', 'name,choice 1\nXi,Ana\n')];
    expect(JSON.parse(JSON.stringify(await read(files, { sideNames: 'tutor,pupil' })))).toEqual({
      sides: { left: 'tutor', right: 'pupil' },
      left: [{ id: 'Ana', prefers: ['Xi'] }],
      right: [{ id: 'Xi', prefers: ['Ana'] }],
    });
  });

  it('lists the pairwise notion of a native market', async () => {
    const { count } = await solve(caseNamed('pairwise-is-wider').market, {
      quota: 1,
      notion: 'pairwise',
      certify: false,
    });
    expect(count).toBe('3');
  });

  it('certifies a list, or refutes it', async () => {
    const { matchings } = expected('paper-example-22', 2);
    expect((await certify(native, { matchings }, { quota: 2, z3 })).verdict).toBe('CERTIFIED');
    expect((await certify(native, { matchings: matchings.slice(1) }, { quota: 2, z3 })).verdict).toBe(
      'REFUTED',
    );
  });

  it('makes a signed bundle that it verifies', async () => {
    const { privateKey, publicKey } = generateKeyPairSync('ed25519');
    const text = await bundle(native, {
      quota: 1,
      z3,
      key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
    });
    const key = publicKey.export({ type: 'spki', format: 'pem' });
    expect(await verify(text, { z3, key })).toMatchObject({
      verdict: 'CERTIFIED',
      signature: { status: 'signed-by-key' },
    });
  });

  it.each([
    ['quota', () => solve(native)],
    ['quota', () => solve(native, { quota: 0.5 })],
    ['limit', () => solve(native, { quota: 1, limit: -1 })],
    ['notion', () => solve(native, { quota: 1, notion: 'weak' })],
    ['objective', () => solve(native, { quota: 1, objective: 'best' })],
    ['z3', () => solve(native, { quota: 1, z3: 'sometimes' })],
    ['qouta', () => solve(native, { qouta: 1 })],
    ['objective', () => solve(native, { quota: 1, notion: 'pairwise', objective: 'rank-sum' })],
    ['searchLimit', () => solve(native, { quota: 1, notion: 'pairwise', searchLimit: 2e6 })],
    ['options', () => step(native)],
    ['bundle', () => verify({})],
    ['to', () => step(native, { from: 1 })],
    ['pairs', () => check(native, [['d1']], { quota: 1 })],
    ['claimed', () => certify(native, undefined, { quota: 1 })],
    ['person', () => explain(native, { quota: 1 })],
    ['person', () => explain(native, { quota: 1, person: 'nobody' })],
    ['side', () => explain(native, { quota: 1, person: 'd1', side: 'up' })],
    ['objective', () => explain(native, { quota: 1, person: 'd1', objective: 'rank-sum', matching: [] })],
    ['matching', () => explain(native, { quota: 1, person: 'd1', matching: [['d1', 'e9']] })],
    ['to', () => ladder(native, { from: 3, to: 2 })],
    ['from', () => ladder(native, { from: 'one' })],
    ['from', () => grid(native, { from: 1 })],
    ['cell', () => grid(native, { cell: [99, 1] })],
    ['cell', () => grid(native, { cell: [1, 1], sizes: true })],
    ['pairs', () => leastDisruption(native, undefined, { quota: 1 })],
    ['absent.csv', () => read('absent.csv')],
    ['', () => solve(null, { quota: 1 })],
  ])('rejects a bad argument with an InputError at "%s"', async (place, call) => {
    const error = await call().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.problems[0].place).toContain(place);
  });

  it('lets the process end by itself after a proof by Z3, having printed nothing', async () => {
    const script = `import { read, solve } from ${JSON.stringify(pathToFileURL(join(ROOT, 'dist/index.js')))};
      const { certificate } = await solve(await read(${JSON.stringify(EXAMPLE)}));
      console.log(certificate.verdict, certificate.claims.some(({ by, status }) => by === 'Z3' && status === 'PROVED'));`;
    const result = await start(process.execPath, ['--input-type=module', '--eval', script]).result;
    expect(result).toMatchObject({ status: 0, stdout: 'CERTIFIED true\n', stderr: '' });
  });
});
