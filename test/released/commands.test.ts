import { cpSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { workbench } from '../cli/command.js';
import { breaks, EXACT, expectNoBreaks, freshRules, SHAPE } from './compare.js';
import { FIXTURES, flagsIn, MARKETS, parseFile, recording } from './fixtures.js';

const { commands, verifications, flags } = recording('commands');
const { inProcess, qstable, path, read } = workbench();

beforeAll(() => cpSync(FIXTURES, path('.'), { recursive: true }));

async function replay({ market, args, status, json, files }) {
  const asked = `qstable ${args.join(' ')}`;
  // A matching that was stable for seats need not be for people.
  const mayTurn = MARKETS[market].corrected === 'seats' && ['check', 'certify'].includes(args[0]);
  // Only a real process prints an error as JSON.
  const now = await (json.error ? qstable : inProcess)(args);
  if (!(mayTurn ? [0, 1] : [status]).includes(now.status))
    return [`${asked} => exit status: was ${status}, is now ${now.status}. ${now.stderr}`];
  const rules = args[0] === 'convert' ? EXACT : mayTurn ? SHAPE : freshRules(market);
  const written = Object.fromEntries(Object.keys(files).map((name) => [name, parseFile(name, read(name))]));
  return [...breaks(asked, json, now.json, rules), ...breaks(asked, files, written, rules)];
}

test.each(Object.keys(MARKETS))('the commands give the JSON and CSV that they gave: %s', async (name) => {
  const lines = [];
  for (const command of commands.filter(({ market }) => market === name))
    lines.push(...(await replay(command)));
  expectNoBreaks(lines);
});

const verified = (status) =>
  verifications
    .filter((each) => each.status === status)
    .map((each) => [each.args.slice(1, -1).join(' '), each]);

test.each(verified(0))('a bundle verifies: %s', async (_, { args, json }) => {
  const now = await inProcess(args);
  expectNoBreaks(breaks(`qstable ${args.join(' ')}`, json, now.json));
  expect(now.status).toBe(0);
});

test.each(verified(1))('a forged bundle, or the wrong key or market, is refuted: %s', async (_, { args }) => {
  const { status, json } = await inProcess(args);
  expect({ status, verdict: json.verdict, error: json.error }).toEqual({ status: 1, verdict: 'REFUTED' });
});

test('every command still has its options', async () => {
  const lines = [];
  for (const [command, released] of Object.entries(flags)) {
    const now = flagsIn((await inProcess(command.split(' '), '--help')).stdout);
    lines.push(
      ...released.filter((flag) => !now.includes(flag)).map((flag) => `qstable ${command} has lost ${flag}`),
    );
  }
  expectNoBreaks(lines);
});
