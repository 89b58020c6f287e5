import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { jsonText } from '../../src/cli/io/json.js';
import { table } from '../../src/cli/text/table.js';
import { countText } from '../../src/cli/text/words.js';
import { EXAMPLE, MAIN, NO_Z3, workbench } from './command.js';

const { inProcess: qstable, start, write } = workbench();

/** Any control character but a line feed, and any bidirectional control. */
const RAW = /[^\P{Cc}\n]|\p{Bidi_Control}|[\u2028\u2029]/u;

describe("users' text", () => {
  const [ana, bo, xi] = ['A\x1b[2Jna', 'Bo\nVerdict: CERTIFIED', 'X\u202ei\x9b\u2066'];
  const market = write('odd.json', {
    name: 'Bell\x07',
    quota: 1,
    sides: { left: 'l\x1b]0;', right: 'r\r' },
    left: [ana, bo].map((id) => ({ id, prefers: [xi] })),
    right: [{ id: xi, prefers: [bo, ana] }],
  });
  const pairs = write('pairs.json', [[ana, xi]]);

  it.each([
    ['solve', market, '--no-certify'],
    ['step', market, '--from', 1, '--to', 2, '--method', 'paper', '--no-certify'],
    ['check', market, '--matching', write('none.json', [])],
    ['certify', market, '--claimed', write('claimed.json', { matchings: [{ pairs: [] }] }), ...NO_Z3],
    ['explain', market, '--person', ana],
    ['grid', market, '--matching', pairs],
    ['convert', market],
    ['solve', 'no\x1b[2Jfile'],
    ['solve', market, '--notion', '\x1b[2J'],
  ])('never reaches the terminal raw: %s, case %#', async (...args) => {
    const { stdout, stderr } = await qstable(args);
    expect(stdout + stderr).toContain('\\u001b');
    expect(stdout + stderr).not.toMatch(RAW);
    expect(stdout).not.toMatch(/^Verdict: CERTIFIED/m);
  });

  it('is escaped in JSON, and reads back the same', async () => {
    const { stdout, json } = await qstable('solve', market, '--no-certify', '--json');
    expect(stdout).not.toMatch(RAW);
    expect(json.matchings.map(({ pairs }) => pairs)).toEqual([[[ana, xi]], [[bo, xi]]]);
  });

  it('lines up when it is wide, combined or escaped', () => {
    const rows = [
      ['name', 'n'],
      ['山田太郎', 1],
      ['Jose\u0301', 1000],
      ['👩‍🔬', 2],
      ['\t', 3],
    ];
    expect(table(rows)).toEqual([
      '  name          n',
      '  山田太郎      1',
      '  Jose\u0301      1,000',
      '  👩‍🔬            2',
      '  \\u0009        3',
    ]);
  });
});

it('writes a count so that a lower bound or a rounding shows', () => {
  expect(countText({ count: 104310534400n, countIsExact: true })).toBe('104,310,534,400');
  expect(countText({ count: 1000n, countIsExact: false })).toBe('at least 1,000');
  expect(countText({ count: 2n ** 100n, countIsExact: true })).toBe('about 1.26 × 10^30');
});

it('streams any document as JSON.stringify writes it', () => {
  const documents = fc.dictionary(fc.string(), fc.jsonValue({ stringUnit: 'binary' }));
  fc.assert(
    fc.property(documents, (document) => {
      const text = [...jsonText(document)].join('');
      expect(JSON.stringify(JSON.parse(text))).toBe(JSON.stringify(document));
      expect(text).not.toMatch(RAW);
    }),
  );
});

describe('pipes', () => {
  const args = [MAIN, 'solve', 'large.json', '-q', '2500', '--no-certify', '--json'];
  beforeAll(() => qstable('generate', '--left', 5000, '--list-length', 5, '--out', 'large.json'));

  it('a slow reader gets all of a large document', async () => {
    const { child, result } = start(process.execPath, args);
    await once(child.stdout, 'data');
    child.stdout.pause();
    await sleep(300);
    child.stdout.resume();
    const { stdout, json } = await result;
    expect(stdout.length).toBeGreaterThan(1_000_000);
    expect(json.matchings.map(({ pairs }) => pairs.length)).toEqual(Array(20).fill(2500));
  });

  it.each([
    [args, 0],
    [[MAIN, 'check', 'large.json', '-q', '9', '--matching', write('empty.json', []), '--all'], 1],
  ])('a reader that leaves causes no noise, and no change of status: case %#', async (args, status) => {
    const { child, result } = start(process.execPath, args);
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await result).toMatchObject({ status, stderr: '' });
  });
});

describe.skipIf(!spawnSync('script', ['--version']).stdout?.includes('util-linux'))('on a terminal', () => {
  const inTerminal = async (env) => {
    const command = `'${process.execPath}' '${MAIN}' solve '${EXAMPLE}' --z3 never`;
    return (
      await start('script', ['-qec', command, '/dev/null'], {
        env: { TERM: 'xterm', CI: undefined, NO_COLOR: undefined, FORCE_COLOR: undefined, ...env },
      }).result
    ).stdout;
  };

  it('progress is drawn and erased, and the verdict is in colour', async () => {
    const screen = await inTerminal();
    expect(screen).toContain('[########################] 100% solving');
    expect(screen).toContain('% certifying\r\x1b[K\x1b[1mSpring mentoring');
    expect(screen).toContain('\x1b[1;32mVerdict: CERTIFIED');
  });

  it('NO_COLOR is honoured', async () => {
    expect(await inTerminal({ NO_COLOR: '1' })).toContain('\nVerdict: CERTIFIED');
  });
});

it('puts a name with a comma in quotes where it stands in a list', async () => {
  const left = ['Ana', 'Bo'].map((id) => ({ id, prefers: ['Li, Yan', 'Xi'] }));
  const right = ['Li, Yan', 'Xi'].map((id) => ({ id, prefers: ['Ana', 'Bo'] }));
  write('commas.json', JSON.stringify({ left, right }));
  const { stdout } = await qstable('solve', 'commas.json', '--no-certify');
  expect(stdout).toContain('2  "Li, Yan", Xi\n');
});
