import { describe, expect, it } from 'vitest';
import { caseNamed } from '../markets.js';
import { byPairs, EXAMPLE, expected, NO_Z3, workbench } from './command.js';

const { inProcess: qstable, write, writeCase, read } = workbench();
const example14 = writeCase('paper-example-14');
const example22 = writeCase('paper-example-22');
const wider = writeCase('pairwise-is-wider');
const bestTwo = write('best.json', [['d1', 'e1']]);
const worstTwo = write('worst.json', [['d2', 'e2']]);

const pairsOf = ({ matchings }) => byPairs(matchings).map(({ pairs }) => pairs.join(' '));

describe('step', () => {
  it.each(['walk', 'paper'])('by the %s method splits the stable set, with a certificate', async (method) => {
    const { status, json } = await qstable(
      'step',
      example22,
      '--from',
      1,
      '--to',
      2,
      '--method',
      method,
      '--json',
      NO_Z3,
    );
    expect(status).toBe(0);
    expect(json).toMatchObject({
      from: 1,
      to: 2,
      method,
      kept: { count: '1' },
      lost: { count: '2' },
      gained: { count: '1' },
    });
    expect([json.kept, json.lost, json.gained].map(pairsOf)).toEqual([
      ['d1,e1'],
      ['d1,e2', 'd2,e1'],
      ['d1,e2 d2,e1'],
    ]);
    expect(json.gained.matchings).toEqual([expected('paper-example-22', 2).matchings[0]]);
    expect(json.lost.matchings[0].loss).toMatchObject({ kind: 'free-pair', pair: ['d2', 'e1'] });
    expect(json.outlookChanges.entersAlways).toEqual({ left: ['d1'], right: ['e1'] });
    expect(json.trace?.steps[0].rounds[0].name).toBe(method === 'paper' ? 'H_0' : undefined);
    expect(json.certificate.verdict).toBe('CERTIFIED');
  });

  it('goes down, gives reasons in words, and writes CSV', async () => {
    const { stdout } = await qstable(
      'step',
      example22,
      '--from',
      2,
      '--to',
      1,
      '--csv',
      'step.csv',
      '--no-certify',
    );
    expect(stdout).toMatch(/Lost: 1\n.*d1–e2, d2–e1\n +It has 2 pairs, and the quota is now 1\./);
    expect(stdout).toMatch(/No longer always hired +left +1 +d1\n/);
    expect(read('step.csv').match(/^(kept|lost|gained)/gm)).toEqual([
      'kept',
      'lost',
      'lost',
      'gained',
      'gained',
    ]);
  });

  it("prints the rounds of the paper's algorithm", async () => {
    const { stdout } = await qstable(
      'step',
      example14,
      '--from',
      1,
      '--to',
      2,
      '--method',
      'paper',
      '--no-certify',
    );
    expect(stdout).toMatch(
      /H_0: 3 new matchings[^]*\(1, 3\) is maximal left; \(2, 3\) has size 2[^]*H_1: 0 new/,
    );
  });
});

describe('least-disruption', () => {
  it('keeps the pair in force, where the recommended matching would not', async () => {
    const args = ['least-disruption', example14, '--matching', write('now.json', [['d1', 'e4']]), '-q', 2];
    const { json } = await qstable(args, '--json', NO_Z3);
    expect(json).toMatchObject({ before: 1, kept: 1, certificate: { verdict: 'CERTIFIED' } });
    expect(json.matching.pairs.join(' ')).toBe('d1,e4 d2,e3');
    expect(json.moves).toEqual([
      { side: 'left', id: 'd2', from: null, to: 'e3' },
      { side: 'right', id: 'e3', from: null, to: 'd2' },
    ]);
    const { stdout } = await qstable(args, '--no-certify', '--csv', 'new.csv');
    expect(stdout).toMatch(/left +d2 +comes in +e3\n/);
    expect(read('new.csv')).toMatch(/\nd1,e4,.*\r\nd2,e3,/);
  });
});

describe('ladder', () => {
  it('covers every quota that can be filled, unless told otherwise', async () => {
    const { json } = await qstable('ladder', example14, '--json');
    expect(json.rungs.map(({ quota, count, meritSum }) => [quota, count, meritSum])).toEqual(
      [1, 2, 3].map((q) => [
        q,
        expected('paper-example-14', q).count,
        expected('paper-example-14', q).recommended.meritSum,
      ]),
    );
    const { stdout } = await qstable('ladder', example14, '--from', 2, '--to', 5);
    expect(stdout).toContain('From quota 3 on, more money changes nothing.');
    expect(stdout).toMatch(/\n +d2 +2 +3–5\n/);
  });
});

describe('check', () => {
  it('answers no with status 1, under the notion asked for', async () => {
    const args = ['check', wider, '--matching', worstTwo, '--quota', 1];
    const { status, json } = await qstable(args, '--json');
    expect([status, json.cutoffStable, json.pairwiseStable]).toEqual([1, false, true]);
    expect(json.blocking).toEqual([
      { pair: ['d1', 'e1'], notion: 'cutoff', reason: expect.stringContaining('d1 outranks d2') },
    ]);
    const pairwise = await qstable(args, '--notion', 'pairwise');
    expect([pairwise.status, pairwise.stdout]).toEqual([
      0,
      expect.stringMatching(/\nSTABLE under the pairwise notion/),
    ]);
  });

  it('answers yes with status 0', async () => {
    const { status, json } = await qstable('check', wider, '--matching', bestTwo, '-q', 1, '--json');
    expect([status, json]).toMatchObject([0, { cutoffStable: true, pairwiseStable: true, blocking: [] }]);
  });

  it('says why a matching is not feasible', async () => {
    const matching = write('three.csv', 'd1,e2\nd2,e3\n');
    const { status, stdout } = await qstable('check', example14, '--matching', matching, '-q', 1);
    expect(status).toBe(1);
    expect(stdout).toMatch(/has 2 pairs, and the quota is 1\.\n +d1 and e2 cannot be a pair[^]*\nNOT STABLE/);
  });

  it('refuses an unknown name and an agent in two pairs, both at once', async () => {
    const matching = write('bad.json', [
      ['Amara', 'Mateo'],
      ['Amara', 'Kofii'],
    ]);
    const { status, stderr } = await qstable('check', EXAMPLE, '--matching', matching);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: bad\.json.*"Amara" is in two pairs.*\nerror: bad\.json.*"Kofi"/);
  });
});

describe('a matching with somebody who is not eligible', () => {
  const market = write('barred.json', {
    quota: 1,
    left: [
      { id: 'Ana', prefers: ['Xi'], eligible: false },
      { id: 'Bo', prefers: ['Xi'] },
      { id: 'Cy', prefers: ['Yan'] },
    ],
    right: [
      { id: 'Xi', prefers: ['Ana', 'Bo'] },
      { id: 'Yan', prefers: ['Cy'] },
    ],
  });
  const pairs = write('barred.csv', 'Ana,Xi\nCy,Yan\n');

  it('is not feasible, which is an answer and not an error', async () => {
    const { status, json } = await qstable('check', market, '--matching', pairs, '--json');
    expect([status, json]).toMatchObject([1, { size: 2, feasible: false, pairwiseStable: false }]);
    expect(json.faults).toEqual([
      { kind: 'over-quota', pair: null, reason: 'The matching has 2 pairs, and the quota is 1.' },
      {
        kind: 'ineligible',
        pair: ['Ana', 'Xi'],
        reason: 'Ana and Xi cannot be a pair: Ana is not eligible.',
      },
    ]);
  });

  it('can be in force, and then that person leaves', async () => {
    const { json } = await qstable('least-disruption', market, '--matching', pairs, '-q', 2, '--json', NO_Z3);
    expect([json.before, json.kept, json.moves]).toEqual([
      2,
      1,
      [
        { side: 'left', id: 'Ana', from: 'Xi', to: null },
        { side: 'left', id: 'Bo', from: null, to: 'Xi' },
        { side: 'right', id: 'Xi', from: 'Ana', to: 'Bo' },
      ],
    ]);
  });
});

describe('explain', () => {
  it('prints a letter about the recommended matching, and nothing else, on standard output', async () => {
    const { status, stdout } = await qstable('explain', EXAMPLE, '--person', 'Hana');
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^For Hana\nYou are not matched/)]);
    expect(stdout).not.toContain('Layout');
  });

  it('explains a given matching, or the best for an objective', async () => {
    const given = await qstable(
      'explain',
      example14,
      '-q',
      1,
      '--person',
      'd1',
      '--matching',
      bestTwo,
      '--json',
    );
    expect(given.json).toMatchObject({
      partners: [{ id: 'e1', rank: 2 }],
      choices: [{ id: 'e4', kind: 'outside-cutoff' }],
    });
    const best = await qstable(
      'explain',
      example14,
      '-q',
      1,
      '--person',
      'd1',
      '--objective',
      'best-for-left',
      '--json',
    );
    expect(best.json).toMatchObject({ partners: [{ id: 'e4', rank: 1 }], choices: [] });
  });

  it('asks for the side of an id that is on both, and takes its own name', async () => {
    const side = [{ id: '1', prefers: ['1'] }];
    const file = write('same.json', {
      quota: 1,
      sides: { left: 'tutor', right: 'pupil' },
      left: side,
      right: side,
    });
    expect(await qstable('explain', file, '--person', 1)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('on both sides'),
    });
    expect((await qstable('explain', file, '--person', 1, '--side', 'Pupil', '--json')).json.side).toBe(
      'right',
    );
  });
});

describe('grid', () => {
  it("prints the table of the paper's Example 14", async () => {
    const { stdout } = await qstable('grid', example14);
    expect(stdout.match(/(?<=^ +\d +d\d +)μ.*/gm)).toEqual([
      'μ1  μ1  μ1  μ2',
      'μ1  μ1  μ3  μ5',
      'μ1  μ4  μ6  μ7',
    ]);
    expect(stdout).toMatch(/μ1 +\(1, 1\) +\(1, 3\), \(2, 2\), \(3, 1\) +d1–e1\n/);
  });

  it('gives the sizes of a window, thinned on request', async () => {
    expect((await qstable('grid', example14, '--json')).json.sizes).toEqual(
      caseNamed('paper-example-14').sizes,
    );
    const { stdout } = await qstable(
      'grid',
      example14,
      '--from',
      '2,2',
      '--to',
      '3,4',
      '--max-side',
      2,
      '--sizes',
    );
    expect(stdout).toMatch(/t \\ s +2 +4\n +2 +d2 +1 +2\n +3 +d3 +2 +3\nRows or columns are left out/);
  });

  it("lists a cell's matchings, and refuses a cell off the grid", async () => {
    const { stdout } = await qstable('grid', EXAMPLE, '--cell', '9,7', '--limit', 1);
    expect(stdout).toMatch(
      /Cell \(9, 7\): 2 stable matchings of 6 pairs\n.*\n.*Amara–Mateo.*\n +1 of 2 listed/,
    );
    expect(await qstable('grid', example14, '--cell', '4,1')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: --cell: /),
    });
  });

  it("draws a matching's staircase", async () => {
    const { stdout } = await qstable('grid', example14, '--matching', bestTwo);
    expect(stdout.match(/(?<=^ +\d +d\d +)[#M.].*/gm)).toEqual(['#  #  M  .', '#  M  .  .', 'M  .  .  .']);
    expect(stdout).toMatch(/Frontier: 3 wishing pairs[^]*d1 +1 +e4 +4\n/);
  });
});
