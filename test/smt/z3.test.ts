import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Formula } from '../../src/smt/formula.js';
import { NoAnswer, OutOfBudget, withZ3 } from '../../src/smt/z3.js';

const ample = { seconds: 60, megabytes: 1024 };
const upTo = (n) => Array.from({ length: n }, (_, i) => i);

/** One more pigeon than holes: unsatisfiable, and exponentially hard to show. */
function pigeonhole(holes) {
  const formula = new Formula();
  const sits = upTo(holes + 1).map(() => upTo(holes).map(() => formula.variable('sits')));
  sits.forEach((own, pigeon) => {
    formula.forbid(own.map((literal) => -literal));
    for (const other of sits.slice(0, pigeon))
      own.forEach((literal, hole) => formula.forbid([literal, other[hole]]));
  });
  return formula;
}

const expectWorking = async () => expect(await withZ3(ample, (ask) => ask(pigeonhole(3), []))).toBeNull();

test('a weighted sum holds exactly when it reaches its bound', async () => {
  const anyTerm = fc.record({ weight: fc.integer({ min: -4, max: 4 }), holds: fc.boolean() });
  await fc.assert(
    fc.asyncProperty(
      fc.array(anyTerm, { maxLength: 5 }),
      fc.integer({ min: -6, max: 6 }),
      async (terms, bound) => {
        const formula = new Formula();
        const variables = terms.map(() => formula.variable('term'));
        const reaches = formula.atLeast(
          'sum',
          variables,
          bound,
          terms.map(({ weight }) => weight),
        );
        const given = variables.map((variable, k) => (terms[k].holds ? variable : -variable));
        const sum = terms.reduce((total, { weight, holds }) => total + (holds ? weight : 0), 0);
        const canBe = (literal) =>
          withZ3(ample, async (ask) => (await ask(formula, [...given, literal])) !== null);
        expect(await Promise.all([canBe(reaches), canBe(-reaches)])).toEqual([sum >= bound, sum < bound]);
      },
    ),
    { numRuns: 50 },
  );
});

test('a small formula that is too hard for the first try gets its answer, and so do later questions', async () => {
  const formula = pigeonhole(8);
  const excused = formula.variable('excused');
  formula.constraints[formula.constraints.findIndex(({ kind }) => kind === 'clause')].literals.push(excused);
  await withZ3(ample, async (ask) => {
    expect(await ask(formula, [-excused])).toBeNull();
    expect((await ask(formula, []))(excused)).toBe(true);
  });
});

test('a failure that is no lack of memory is reported in its own words, and Z3 works afterwards', async () => {
  const formula = new Formula();
  const [head, literal] = [formula.variable('head'), formula.variable('literal')];
  formula.constraints.push({ kind: 'sum', head, literals: [literal], weights: [], bound: 1 });
  const failure = await withZ3(ample, (ask) => ask(formula, [])).catch((error) => error);
  expect(failure).toBeInstanceOf(NoAnswer);
  expect(failure.message).toMatch(/^Z3 stopped without an answer: .*same length/);
  await expectWorking();
});

test('a search is stopped when its time runs out, and Z3 works afterwards', async () => {
  await expectWorking();
  const attempt = withZ3({ ...ample, seconds: 0.5 }, (ask) => ask(pigeonhole(20), []));
  await expect(attempt).rejects.toThrow(new OutOfBudget("Z3's time budget of 0.5 s ran out."));
  await expectWorking();
});

test.each([
  ['reading a formula', 1, 20],
  ['searching', 20, 30],
])('memory that runs out while %s is reported, and Z3 works afterwards', async (_, megabytes, holes) => {
  const attempt = withZ3({ ...ample, megabytes }, (ask) => ask(pigeonhole(holes), []));
  await expect(attempt).rejects.toThrow(`memory budget of ${megabytes} MB`);
  await expectWorking();
});
