import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { BUNDLED_COMMANDS } from '../../src/cli/bundled.js';
import { EXAMPLE, ROOT, workbench } from './command.js';

const { inProcess, path, qstable } = workbench();
const TIES = join(ROOT, 'examples/templates/ratings.csv');
const person = JSON.parse(readFileSync(EXAMPLE, 'utf8')).left[0].id;

beforeAll(async () => {
  writeFileSync(path('market.json.gz'), gzipSync(readFileSync(EXAMPLE)));
  await inProcess('solve', EXAMPLE, '--no-certify', '--workbook', 'decision.xlsx');
});

/** Between them, these call every part of Node that the bundle loads late. */
const RUNS = {
  solve: [TIES, '--quota', 2, '--ties', 'lottery', '--seed', 'lots', '--no-certify'],
  step: ['market.json.gz', '--from', 2, '--to', 3, '--no-certify'],
  'least-disruption': [EXAMPLE, '--matching', 'decision.xlsx', '--quota', 2, '--no-certify'],
  'fill-gaps': [EXAMPLE, '--matching', 'decision.xlsx', '--no-certify'],
  check: [EXAMPLE, '--matching', 'missing.csv'],
  explain: [EXAMPLE, '--person', person],
  letters: [EXAMPLE],
  grid: [EXAMPLE],
};

test.for(BUNDLED_COMMANDS)('%s says the same from the bundle as from its own files', async (name) => {
  const bundled = await qstable(name, RUNS[name]);
  const { status, stdout, stderr } = await inProcess(name, RUNS[name]);
  expect(status).toBe(name === 'check' ? 2 : 0);
  expect([bundled.status, bundled.stdout, bundled.stderr]).toEqual([status, stdout, stderr]);
});
