import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { init, killThreads } from 'z3-solver';

const folder = new URL('../lemmas/', import.meta.url);
const lemmas = readdirSync(folder).map((file) => [file, readFileSync(new URL(file, folder), 'utf8')]);
const hasCvc5 = spawnSync('cvc5', ['--version']).status === 0;

const ASSERTION = /^\(assert \(![^]*?:named (\S+)\)\)\n/gm;

/** The lemma without each of its assertions in turn. Without the last, a model shows that the premises can hold. */
const weakened = (text) =>
  [...text.matchAll(ASSERTION)].map(([assertion, name]) => [name, text.replace(assertion, '')]);

function cvc5(input, ...flags) {
  const options = { input, encoding: 'utf8', timeout: 20_000 };
  const { stdout, stderr } = spawnSync('cvc5', ['--lang', 'smt2', ...flags], options);
  return stdout + stderr;
}

let z3;
beforeAll(async () => (z3 = await init()));
afterAll(() => killThreads(z3.em));

/** On this thread: the package's own `eval_smtlib2_string` lets go of its text before Z3 has read it. */
function askZ3(text) {
  const config = z3.Z3.mk_config();
  z3.Z3.set_param_value(config, 'rlimit', '20000000');
  const context = z3.Z3.mk_context(config);
  z3.Z3.del_config(config);
  const answer = z3.em.ccall('Z3_eval_smtlib2_string', 'string', ['number', 'string'], [context, text]);
  z3.Z3.del_context(context);
  return answer;
}

describe.each(lemmas)('%s', (file, text) => {
  test('is proved by Z3', () => {
    expect(askZ3(text)).toBe('unsat\n');
  });

  test.skipIf(!hasCvc5)('is proved by cvc5', () => {
    expect(cvc5(text, '--strict-parsing')).toBe('unsat\n');
  });

  test.skipIf(!hasCvc5)('has a finite model when any assertion is dropped', () => {
    for (const [name, rest] of weakened(text))
      expect([name, cvc5(rest, '--finite-model-find')]).toEqual([name, 'sat\n']);
  });

  test('names every assertion, uses the common words, and is in the manual', () => {
    const words = (lemma) => /^; ---- Words[^]*^; ---- The lemma/m.exec(lemma)[0];
    expect(weakened(text).length).toBe(text.split('(assert').length - 1);
    expect(weakened(text).at(-1)[0]).toBe('conclusion-denied');
    expect(words(text)).toBe(words(lemmas[0][1]));
    expect(readFileSync(new URL('../docs/lemmas.md', folder), 'utf8')).toContain(`lemmas/${file}`);
  });
});
