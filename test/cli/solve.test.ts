import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { doubling, hasShared, sharedPath } from '../markets.js';
import { byPairs, EXAMPLE, expected, MAIN, NO_Z3, ROOT, workbench } from './command.js';

const {
  inProcess: qstable,
  qstable: spawned,
  start,
  traced,
  write,
  writeCase,
  read,
  copyOfProduct,
} = workbench();
const example14 = writeCase('paper-example-14');

describe('solve --json', () => {
  it('gives the stable set in the fixed shape, proved by Z3 and by the checker', async () => {
    const { status, json, stderr } = await spawned('solve', example14, '--quota', 2, '--json');
    const { count, groups, alwaysHired, neverHired, matchings } = expected('paper-example-14', 2);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(json).toMatchObject({ quota: 2, notion: 'cutoff', count, countIsExact: true, warnings: [] });
    expect([json.groups, json.alwaysHired, json.neverHired]).toEqual([groups, alwaysHired, neverHired]);
    expect(byPairs(json.matchings)).toEqual(byPairs(matchings));
    expect(json.recommended).toEqual(matchings.find(({ cutoffs }) => cutoffs.join() === '2,3'));
    expect(json.certificate.verdict).toBe('CERTIFIED');
    expect(new Set(json.certificate.claims.map(({ by, status }) => `${status} by ${by}`))).toEqual(
      new Set(['PROVED by Z3', 'PROVED by CHECKER']),
    );
  });

  it.each([
    [[], 20],
    [['--limit', 0], 0],
    [['--limit', 1000], 268],
  ])('with %j lists %i matchings, and counts them all', async (flags, listed) => {
    const { json } = await qstable(
      'solve',
      write('d8.json', doubling(8)),
      '-q',
      8,
      '--no-certify',
      '--json',
      flags,
    );
    expect([json.count, json.matchings.length, json.certificate]).toEqual(['268', listed, null]);
  });

  it('refuses a list that memory could not hold', async () => {
    const file = write('d32.json', doubling(32));
    const { status, stderr } = await qstable('solve', file, '-q', 32, '--no-certify', '--limit', 2e9);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: --limit: At most 625000 matchings/)]);
  });

  it("takes the market's own quota, and answers a larger one than can be filled with a warning", async () => {
    expect((await qstable('solve', EXAMPLE, '--no-certify', '--json')).json.quota).toBe(6);
    const { json } = await qstable('solve', example14, '-q', 9, '--no-certify', '--json');
    expect([json.count, json.warnings.map(({ code }) => code)]).toEqual(['2', ['QUOTA_ABOVE_MARKET']]);
  });

  it('adds the best matching for an objective, and proves it the best', async () => {
    const { json } = await qstable(
      'solve',
      example14,
      '-q',
      2,
      '--objective',
      'rank-sum',
      '--limit',
      0,
      '--json',
      NO_Z3,
    );
    expect(json).toMatchObject({
      objective: 'rank-sum',
      chosen: { rankSum: 4 },
      recommended: { rankSum: 5 },
      matchings: [],
    });
    expect(json.certificate).toMatchObject({ verdict: 'CERTIFIED' });
    expect(json.certificate.claims.at(-1)).toMatchObject({ name: 'objective', status: 'PROVED' });
  });

  it('lists the pairwise notion, and shows that it differs', async () => {
    const { json } = await qstable(
      'solve',
      writeCase('pairwise-is-wider'),
      '-q',
      1,
      '--notion',
      'pairwise',
      '--json',
    );
    const { pairwise } = expected('pairwise-is-wider', 1);
    expect(json).toMatchObject({ notion: 'pairwise', count: '3', countIsExact: true });
    expect(byPairs(json.matchings)).toEqual(byPairs(pairwise.map((pairs) => ({ pairs }))));
    expect(json.certificate.verdict).toBe('CERTIFIED');
    expect(json.comparison).toMatchObject({ differ: true, witness: { pairs: [['d2', 'e2']] } });
  });

  it('gives a lower bound past the search limit of the pairwise notion', async () => {
    const flags = ['-q', 1, '--notion', 'pairwise', '--search-limit', 2, '--no-certify'];
    const { json } = await qstable('solve', example14, flags, '--json');
    expect(json).toMatchObject({
      count: '2',
      countIsExact: false,
      warnings: [{ code: 'PAIRWISE_LOWER_BOUND' }],
    });
    expect((await qstable('solve', example14, flags)).stdout).toContain(
      'at least 2 pairwise-stable matchings',
    );
  });

  it('reads standard input', async () => {
    const args = [MAIN, 'solve', '-', '--no-certify', '--json'];
    const { json } = await start(process.execPath, args, { input: readFileSync(EXAMPLE, 'utf8') }).result;
    expect(json.count).toBe('7');
  });

  it('loads no prover, server or spreadsheet package without the cross-check', async () => {
    const { status, loaded } = await traced('solve', EXAMPLE, '--no-certify', '--json');
    const packages = new Set(loaded.flatMap((url) => /.*node_modules\/([^/]+)/.exec(url)?.[1] ?? []));
    expect([status, [...packages].sort()]).toEqual([0, ['commander', 'fastest-levenshtein', 'zod']]);
    expect(loaded.filter((url) => /\/dist\/(smt|certificate|api)\//.test(url))).toEqual([]);
  });

  it.skipIf(!hasShared)('finds the 86 matchings of the project seats', async () => {
    const { json } = await qstable(
      'solve',
      sharedPath('cases/real/project-seats.market.json'),
      '-q',
      600,
      '--json',
    );
    expect([json.count, json.certificate.verdict]).toEqual(['86', 'CERTIFIED']);
  });
});

describe('solve, for people', () => {
  it("uses the sides' own names, and ends with the verdict", async () => {
    const { status, stdout } = await qstable('solve', EXAMPLE, NO_Z3);
    expect(status).toBe(0);
    expect(stdout).toContain('mentor (left): 10 people; merit from the order in the file');
    expect(stdout).toContain('Quota 6: 7 cutoff-stable matchings, in 6 groups');
    expect(stdout).toMatch(
      /mentor +merit +gets choice +mentee +merit +gets choice\n +Amara +1 +1 +Mateo +3 +1\n/,
    );
    expect(stdout).toMatch(/Always hired +mentor +4 +Amara, Chen, Emeka, Freya\n/);
    expect(stdout).toMatch(/Never hired +mentor +2 +Hana, Jolanta\n/);
    expect(stdout).toMatch(/\nVerdict: CERTIFIED\..*\n$/);
  });

  it('never looks certified without the cross-check', async () => {
    const { stdout } = await qstable('solve', EXAMPLE, '--no-certify');
    expect(stdout).toMatch(/No verdict: .*\n$/);
    expect(stdout).not.toMatch(/CERTIFIED|PROVED/);
  });

  it('says how ties were broken, and counts a choice in people, not in seats', async () => {
    const file = write('seats.json', {
      left: ['Ana', 'Bo', 'Cy'].map((id) => ({ id, prefers: [['Xi', 'Yan']] })),
      right: [
        { id: 'Xi', prefers: ['Ana', 'Bo', 'Cy'], capacity: 2 },
        { id: 'Yan', prefers: ['Cy', 'Ana', 'Bo'] },
      ],
    });
    const { stdout } = await qstable('solve', file, '-q', 3, '--no-certify');
    expect(stdout).toContain('right: 2 people, 3 seats');
    expect(stdout).toContain('3 ties in lists and 0 in merit, broken by merit');
    expect(stdout).toMatch(/\n +Cy +3 +joint 1 +Yan +2 +1\n/);
  });

  it('names those who listed nobody', async () => {
    const { stdout } = await qstable(
      'solve',
      `${ROOT}test/fixtures/inputs/trouble/empty-lists.csv`,
      '-q',
      2,
      NO_Z3,
    );
    expect(stdout).toMatch(/listed nobody +tutor +1 +Ana\n +pupil +2 +Yan, Zed\n/);
  });

  it('cuts long lists, and says how to see the rest', async () => {
    await qstable('generate', '--left', 200, '--list-length', 5, '--out', 'long.json');
    const flags = ['solve', 'long.json', '-q', 100, '--no-certify'];
    const pairRows = ({ stdout }) => stdout.match(/^ +d\d+ +\d+ +\d+ +e\d+/gm).length;
    const [cut, whole] = [await qstable(flags), await qstable(flags, '--all')];
    expect([pairRows(cut), pairRows(whole)]).toEqual([50, 100]);
    expect(cut.stdout).toContain('... and 50 more. Add --all to see them.');
    expect(cut.stdout).toMatch(/20 of \d+ listed\. Raise --limit/);
    expect(whole.stdout).not.toContain('--all');
  });
});

describe('solve, into spreadsheets', () => {
  it('writes files that check and certify read back', async () => {
    const outputs = ['--csv', 'one.csv', '--matchings-csv', 'all.csv', '--outlook-csv', 'outlook.csv'];
    const { stderr } = await qstable('solve', EXAMPLE, '--no-certify', outputs);
    expect(stderr).toContain('Wrote 7 matchings to all.csv');
    expect(read('outlook.csv')).toContain('mentor,Hana,8,never\r\n');
    expect((await qstable('check', EXAMPLE, '--matching', 'one.csv', '--json')).json).toMatchObject({
      size: 6,
      cutoffStable: true,
    });
    expect((await qstable('certify', EXAMPLE, '--claimed', 'all.csv', NO_Z3)).status).toBe(0);
  });

  it('says when a file holds only some of the matchings', async () => {
    const { stderr } = await qstable(
      'solve',
      EXAMPLE,
      '--no-certify',
      '--limit',
      2,
      '--matchings-csv',
      'two.csv',
    );
    expect(stderr).toContain('Wrote 2 of 7 matchings (raise --limit for more)');
  });
});

describe('a solver that is wrong', () => {
  const faulty = copyOfProduct('faulty', (dist) => {
    renameSync(`${dist}/solver/stable-set.js`, `${dist}/solver/sound.js`);
    writeFileSync(
      `${dist}/solver/stable-set.js`,
      `import * as sound from './sound.js';
      const lacking = (set) => ({ ...set, groups: set.groups.slice(0, -1), count: set.count - set.groups.at(-1).count });
      export const solve = (...args) => lacking(sound.solve(...args));
      export const solveWithWitness = (...args) => ({ ...sound.solveWithWitness(...args), stableSet: solve(...args) });`,
    );
  });

  it('is REFUTED with an error and status 1, and its answer goes into no spreadsheet', async () => {
    const { status, stdout, stderr } = await faulty('solve', EXAMPLE, '--csv', 'false.csv', NO_Z3);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^error: REFUTED: .*no-group-missing/);
    expect(stdout).toMatch(/Counterexample: .*Amara–Mateo/);
    expect(stdout).toMatch(/\nVerdict: REFUTED\..*\n$/);
    expect(() => read('false.csv')).toThrow('ENOENT');
  });

  it('is REFUTED in a step too', async () => {
    const { status, json, stderr } = await faulty(
      'step',
      EXAMPLE,
      '--from',
      '5',
      '--to',
      '6',
      '--json',
      NO_Z3,
    );
    expect([status, json.certificate.verdict, stderr]).toEqual([
      1,
      'REFUTED',
      expect.stringMatching(/^error: REFUTED/),
    ]);
  });
});

describe('the answer for people', () => {
  const withZ3 = (name, body) =>
    copyOfProduct(name, (dist) => {
      renameSync(`${dist}/smt/prove-answer.js`, `${dist}/smt/sound.js`);
      const proof = `export * from './sound.js'; export async function proveAnswer() { ${body} }`;
      writeFileSync(`${dist}/smt/prove-answer.js`, proof);
    });

  it('is printed with the checker’s word before Z3 starts, but JSON waits', async () => {
    const interrupted = withZ3('interrupted', 'process.exit(9);');
    expect(await interrupted('solve', EXAMPLE)).toMatchObject({
      status: 9,
      stdout: expect.stringMatching(
        /Recommended: 6 pairs[^]*The checker has proved every claim\. Z3 now .*\n$/,
      ),
    });
    expect((await interrupted('step', EXAMPLE, '--from', '5', '--to', '6')).stdout).toContain('Z3 now');
    expect(await interrupted('solve', EXAMPLE, '--json')).toMatchObject({ status: 9, stdout: '' });
  });

  it('is followed by an alarm and status 1 if Z3 then refutes it', async () => {
    const finding = {
      name: 'count',
      status: 'REFUTED',
      leansOn: [],
      milliseconds: 0,
      reason: 'There are 8.',
    };
    const refuted = withZ3('refuted', `return { findings: [${JSON.stringify(finding)}] };`);
    const { status, stdout, stderr } = await refuted('solve', EXAMPLE);
    expect([status, stdout.match(/Recommended:/g).length]).toEqual([1, 1]);
    expect(stdout).toMatch(/count is refuted by Z3: There are 8\.[^]*Verdict: REFUTED/);
    expect(stderr).toMatch(/^error: REFUTED: .*Do not use the result/);
  });
});
