import {
  existsSync,
  linkSync,
  readdirSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../src/market/limits.js';
import { MAIN, workbench } from './command.js';

const { inProcess: qstable, qstable: spawned, start, path, write, writeCase, read } = workbench();
const market = writeCase('paper-example-14');
const solve = ['solve', market, '-q', '1', '--no-certify'];

describe('bad usage', () => {
  it.each([
    [['slove'], 'Did you mean solve?'],
    [[], 'Usage: qstable'],
    [['solve', market, '--notion', 'pairwise'], '--quota: The pairwise notion needs a quota'],
    [['solve', market, '--quota', '0'], 'positive integer'],
    [['solve', market, '--quota', '1.5'], 'positive integer'],
    [[...solve, '--limit', '-1'], '0 or more'],
    [[...solve, '--notion', 'weak'], 'cutoff, ordinary, pairwise'],
    [[...solve, '--bundle', 'b.json'], '--bundle: This needs the cross-check'],
    [[...solve, '--key', market], '--key: A key signs a bundle'],
    [
      [...solve, '--notion', 'pairwise', '--objective', 'rank-sum'],
      '--objective: This is for the cutoff and ordinary notions',
    ],
    [[...solve, '--notion', 'pairwise', '--search-limit', '2000000'], '--search-limit: '],
    [['verify', market, '--seed', 'spring'], '--seed: This needs --market'],
    [['step', market, '--from', '1'], '--to'],
    [['ladder', market, '--from', '3', '--to', '2'], '--to: The range ends at 2'],
    [
      ['solve', 'absent.csv', '.'],
      'absent.csv: This cannot be read: no such file or directory.\nerror: .: This cannot be read: it is a folder.',
    ],
  ])('%j is refused with status 2, and no stack trace', async (args, message) => {
    const { status, stdout, stderr } = await qstable(args);
    expect({ status, stdout, stderr }).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it('gives every problem of a market at once; with --json, as a document too', async () => {
    const file = write('bad.json', {
      left: [{ id: 'a', prefers: ['y'] }],
      right: [{ id: 'x', prefers: ['b'] }],
    });
    const { status, json, stderr } = await spawned('solve', file, '-q', 1, '--json');
    expect([status, json.error.code, json.error.problems.length]).toEqual([2, 'BAD_USER_INPUT', 2]);
    expect(stderr).toBe(
      json.error.problems.map(({ place, message }) => `error: ${place}: ${message}\n`).join(''),
    );
  });

  it('refuses standard input for two files', async () => {
    const args = [MAIN, 'check', '-', '--matching', '-'];
    const { status, stderr } = await start(process.execPath, args, { input: read(market) }).result;
    expect([status, stderr]).toEqual([2, expect.stringContaining('- is given twice')]);
  });

  it('refuses a file past the limit without reading it', async () => {
    truncateSync(path(write('huge.json', '')), LIMITS.bytes + 1);
    expect(await qstable('convert', 'huge.json')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('past the limit'),
    });
  });

  it('takes --help and --version for no failure', async () => {
    expect(await qstable('solve', '--help')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('--no-certify'),
    });
    expect(await qstable('--version')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/),
    });
  });
});

describe('output files', () => {
  symlinkSync(path(market), path('soft.csv'));
  linkSync(path(market), path('hard.csv'));

  it.each([
    [[...solve, '--csv', `./${market}`], 'is also an input'],
    [[...solve, '--outlook-csv', 'soft.csv'], 'is also an input'],
    [['convert', market, '--out', 'hard.csv'], 'is also an input'],
    [['least-disruption', 'absent.json', '--matching', market, '--csv', market], 'is also an input'],
    [['verify', market, '--smtlib', market], 'is also an input'],
    [[...solve, '--csv', 'a.csv', '--outlook-csv', './a.csv'], 'is also the output of --csv'],
    [[...solve, '--csv', 'nowhere/a.csv'], 'no such file or directory'],
    [[...solve, '--csv', '.'], 'is a folder'],
  ])('%j is refused, and nothing is written', async (args, message) => {
    const before = [read(market), readdirSync(path('.'))];
    expect(await qstable(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect([read(market), readdirSync(path('.'))]).toEqual(before);
  });

  it('replaces an earlier output through its link, and keeps it private', async () => {
    writeFileSync(path('private.csv'), 'old', { mode: 0o600 });
    symlinkSync(path('private.csv'), path('latest.csv'));
    await qstable(solve, '--csv', 'latest.csv');
    expect([read('private.csv'), statSync(path('private.csv')).mode & 0o777]).toEqual([
      expect.stringContaining('d1,e1'),
      0o600,
    ]);
  });

  it.skipIf(!existsSync('/dev/full'))('reports a full disk with status 4', async () => {
    const toFile = await qstable(solve, '--csv', '/dev/full');
    const toOutput = await start('sh', [
      '-c',
      '"$@" >/dev/full',
      'sh',
      process.execPath,
      MAIN,
      ...solve,
      '--json',
    ]).result;
    for (const { status, stderr } of [toFile, toOutput]) {
      expect([status, stderr]).toEqual([4, expect.stringMatching(/^error: .*no space left on device.*\n$/)]);
    }
  });
});
