import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { NO_Z3, ROOT, workbench } from './command.js';

const { inProcess: qstable, path, write, read } = workbench();

const market = write('market.json', {
  left: [
    { id: 'Ana', prefers: [['Xi', 'Yan']], capacity: 2, details: { Email: 'ana@example.org' } },
    { id: 'Bo', prefers: ['Xi', 'Zoe'] },
  ],
  right: ['Xi', 'Yan', 'Zoe'].map((id) => ({ id, prefers: ['Ana', 'Bo'] })),
});

test('a withdrawal and a latecomer, and both ways on, each with a bundle that verifies', async () => {
  const pairs = write('pairs.json', [
    ['Ana', 'Xi'],
    ['Ana', 'Yan'],
    ['Bo', 'Zoe'],
  ]);
  const changes = write('changes.json', [
    { kind: 'add', side: 'left', id: 'Cy', prefers: ['Yan'] },
    { kind: 'list', side: 'right', id: 'Yan', prefers: ['Cy'] },
  ]);
  const revised = await qstable(
    'revise',
    market,
    '--changes',
    changes,
    '--withdraw',
    'ana',
    '-o',
    'second.json',
  );
  expect(revised.stderr).toContain('Yan has a new list.\nAna withdrew.');

  for (const [command, partner] of [
    ['fill-gaps', 'Zoe'],
    ['least-disruption', 'Xi'],
  ]) {
    const args = [
      command,
      'second.json',
      '--matching',
      pairs,
      '--csv',
      'new.csv',
      '--bundle',
      'b.json',
      NO_Z3,
    ];
    const { stdout } = await qstable(...args, '--json');
    const { matching, before } = JSON.parse(stdout);
    const explain = ['explain', 'second.json', '--person', 'Bo', '--json'];
    const explained = await qstable(...explain, '--matching', write('moved.json', stdout));
    expect(explained.json.partners.map(({ id }) => id)).toEqual([partner]);
    expect([before, matching.pairs]).toEqual([
      3,
      [
        ['Bo', partner],
        ['Cy', 'Yan'],
      ],
    ]);
    expect((await qstable('verify', 'b.json', '--matching', 'new.csv', NO_Z3)).status).toBe(0);
  }
  const { stdout } = await qstable(
    'fill-gaps',
    'second.json',
    '--matching',
    pairs,
    '-o',
    'third.json',
    NO_Z3,
  );
  expect(stdout).toContain('Ana has withdrawn');
  expect(JSON.parse(read('third.json')).fixed).toEqual([['Bo', 'Zoe']]);
});

test.each([
  [[], 'Give at least one of these'],
  [['--withdraw', 'Anna'], 'Ana'],
  [['--changes', write('object.json', {})], 'object.json: This must be a JSON array'],
  [['--changes', write('null.json', [null])], 'changes[0].kind'],
])('revise refuses %j', async (args, message) => {
  expect(await qstable('revise', market, args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test('erase keeps the lists as written, says what it cannot reach, and will not redraw a lottery', async () => {
  const { stdout, stderr } = await qstable('erase', market, '--person', 'Ana');
  expect(stdout + stderr).not.toMatch(/\bana\b/i);
  expect(JSON.parse(stdout).left[0]).toEqual({
    id: 'Erased person 1',
    prefers: [['Xi', 'Yan']],
    capacity: 2,
  });
  expect(stderr).toContain('backups');
  expect(await qstable('erase', market, '--person', 'Xi', '--seed', 's')).toMatchObject({
    status: 2,
    stdout: '',
  });
});

test('the commands print what docs/rounds.md shows', async () => {
  cpSync(join(ROOT, 'examples'), path('examples'), { recursive: true });
  const [, block] = /^```console\n([^]*?)^```/m.exec(readFileSync(join(ROOT, 'docs/rounds.md'), 'utf8'));
  const steps = block.split('$ qstable ').slice(1);
  expect(steps).toHaveLength(3);
  for (const [command, ...shown] of steps.map((step) => step.split('\n'))) {
    const { status, stdout } = await qstable(command.split(' '), command.startsWith('revise') ? [] : NO_Z3);
    expect({ command, status }).toEqual({ command, status: 0 });
    for (const part of shown.join('\n').split('…')) expect(stdout).toContain(part.trim());
  }
});

test.each(['fill-gaps', 'least-disruption'])(
  '%s ends with its verdict, and somebody who already has a partner does not "come in"',
  async (command) => {
    const pairs = write('one-pair.json', [['Ana', 'Xi']]);
    const { stdout } = await qstable(command, market, '--matching', pairs, NO_Z3);
    expect(stdout).toMatch(/Ana +gains a partner +Yan\n/);
    expect(stdout).toMatch(/Yan +comes in +Ana\n/);
    expect(stdout).toMatch(/Verdict: CERTIFIED.*\n$/);
  },
);

test("a solve's JSON stands for its chosen matching, or else a warning says that it does not", async () => {
  const solved = write('solved.json', {
    recommended: { pairs: [['Ana', 'Xi']] },
    chosen: { pairs: [['Bo', 'Zoe']] },
  });
  expect(JSON.parse((await qstable('convert', market, '--fixed', solved)).stdout).fixed).toEqual([
    ['Bo', 'Zoe'],
  ]);
  const { json, stderr } = await qstable('explain', market, '--matching', solved, '--person', 'Xi', '--json');
  expect(json.partners[0].id).toBe('Ana');
  expect(stderr).toContain('also holds a chosen matching');
});

test('the grid says which of its pairs are fixed', async () => {
  const { stdout } = await qstable('grid', market, '--fixed', write('fixed.json', [['Bo', 'Zoe']]));
  expect(stdout).toMatch(/^Fixed, .*: Bo–Zoe$/m);
});

test('in ratings, an unused column of 0 and 1 is offered as acceptance and not as capacities', async () => {
  const rows = ['side,from,to,score,again', 'a,Ana,Xi,7,1', 'a,Ana,Yan,9,0', 'b,Xi,Ana,8,0', 'b,Yan,Ana,6,1'];
  const { stderr } = await qstable('convert', write('ratings.csv', rows.join('\n')));
  expect(stderr).toMatch(/"again" holds only 0 and 1 .*--accept-column/);
});

test("fill-gaps prints its answer before Z3's word", async () => {
  const { stdout } = await qstable('fill-gaps', market, '--matching', write('kept.json', [['Ana', 'Xi']]));
  expect(stdout).toMatch(/Who moves[^]*Z3 now tries[^]*Verdict: CERTIFIED/);
});
