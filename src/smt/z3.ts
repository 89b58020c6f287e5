import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import type { Z3_ast, Z3_context, Z3_solver, Z3Core } from 'z3-solver';
import { type Constraint, FALSE, type Formula, type Literal, TRUE } from './formula.js';

export interface Budget {
  readonly seconds: number;
  readonly megabytes: number;
}

/** Z3 stopped without an answer. The message says why. */
export class NoAnswer extends Error {}

/** The message names the budget that ran out. */
export class OutOfBudget extends NoAnswer {}

/** Whether each literal holds in the assignment that Z3 found. Good until the next question. */
export type Model = (literal: Literal) => boolean;

/**
 * Finds a model of the formula, as it now stands, in which the literals hold. Null proves that there is none.
 * A `small` effort is the caller's guess that the answer needs next to no search. It affects the speed alone.
 */
export type Ask = (formula: Formula, assumed: readonly Literal[], effort?: 'small') => Promise<Model | null>;

interface Engine {
  readonly api: Z3Core;
  readonly context: Z3_context;
  /** Z3's term for each variable and for its negation. All formulas share them. */
  readonly positive: Z3_ast[];
  readonly negative: Z3_ast[];
  /** As `api.solver_check_assumptions`, but on the calling thread. */
  checkHere(solver: Z3_solver, assumptions: readonly Z3_ast[]): number;
  stop(): Promise<void>;
}

/** The part of Z3's Emscripten module that calls its C functions. */
interface Emscripten {
  ccall(name: string, result: 'number', types: readonly string[], values: readonly unknown[]): number;
}

const SATISFIABLE = 1;
const UNSATISFIABLE = -1;

/**
 * Z3 starts a thread for each question, which takes longer than most questions about a small formula. Those are
 * tried on the calling thread first, where no timer can stop them, so for a fixed effort (Z3's `rlimit`).
 */
const SMALL_FORMULA = 50_000;
const FIRST_EFFORT = 500_000;

let loaded: Engine | null = null;
let lastTurn: Promise<unknown> = Promise.resolve();

/** The package's version is that of the Z3 inside it. */
export function z3Version(): string {
  return (createRequire(import.meta.url)('z3-solver/package.json') as { version: string }).version;
}

async function load(): Promise<Engine> {
  const { init, killThreads } = await import('z3-solver');
  const z3 = await init({ printErr: () => {} });
  // Every variable is Boolean and matters, so tracking relevancy would only cost time.
  z3.Z3.global_param_set('smt.relevancy', '0');
  // Questions differ in their assumptions, which this simplification cannot use.
  z3.Z3.global_param_set('smt.propagate_values', 'false');
  const config = z3.Z3.mk_config();
  const context = z3.Z3.mk_context_rc(config);
  z3.Z3.del_config(config);
  const checkHere = (solver: Z3_solver, assumptions: readonly Z3_ast[]): number => {
    const pointers = new Uint8Array(Uint32Array.from(assumptions, Number).buffer);
    const types = ['number', 'number', 'number', 'array'];
    const values = [context, solver, assumptions.length, pointers];
    z3.Z3.update_param_value(context, 'rlimit', String(FIRST_EFFORT));
    const answer = (z3.em as Emscripten).ccall('Z3_solver_check_assumptions', 'number', types, values);
    z3.Z3.update_param_value(context, 'rlimit', '0');
    return answer;
  };
  return { api: z3.Z3, context, positive: [], negative: [], checkHere, stop: () => killThreads(z3.em) };
}

/** Z3 keeps the error of its latest call, and goes on. A constraint dropped that way could make a false model. */
function throwLatestError({ api, context }: Engine): void {
  const code = api.get_error_code(context);
  if (Number(code) !== 0) throw new Error(api.get_error_msg(context, code));
}

/** Z3 answers a call that it cannot serve with a null pointer. */
function made<T>(engine: Engine, pointer: T): T {
  if (pointer) return pointer;
  throwLatestError(engine);
  throw new Error('a call returned nothing');
}

/** How Z3, and the WebAssembly runtime under it, say that memory ran out. */
const NO_MEMORY = /out of memory|memory exceeded|memout|bad_alloc|\bOOM\b|Cannot enlarge memory/i;

/** What to tell the user of anything but the clock that stopped Z3. */
export function stoppedBy(cause: unknown, megabytes: number): NoAnswer {
  const said = cause instanceof Error ? cause.message : String(cause);
  return NO_MEMORY.test(said)
    ? new OutOfBudget(`Z3's memory budget of ${megabytes} MB ran out.`, { cause })
    : new NoAnswer(`Z3 stopped without an answer: ${said.replace(/\.$/, '')}.`, { cause });
}

function termOf(engine: Engine, literal: Literal): Z3_ast {
  const { api, context, positive, negative } = engine;
  const variable = Math.abs(literal);
  for (let next = positive.length; next <= variable; next++) {
    const name = api.mk_int_symbol(context, next);
    positive.push(made(engine, api.mk_const(context, name, api.mk_bool_sort(context))));
    api.inc_ref(context, positive[next]);
    negative.push(made(engine, api.mk_not(context, positive[next])));
    api.inc_ref(context, negative[next]);
  }
  return literal > 0 ? positive[variable] : negative[variable];
}

function assert(engine: Engine, solver: Z3_solver, constraint: Constraint): void {
  const { api, context } = engine;
  const terms = (literals: readonly Literal[]): Z3_ast[] => literals.map((each) => termOf(engine, each));
  const clause = (parts: Z3_ast[]): void => {
    api.solver_assert(context, solver, made(engine, api.mk_or(context, parts)));
    throwLatestError(engine);
  };
  const held: Z3_ast[] = [];
  const hold = (term: Z3_ast): Z3_ast => {
    api.inc_ref(context, made(engine, term));
    held.push(term);
    return term;
  };
  switch (constraint.kind) {
    case 'clause':
      return clause(terms(constraint.literals));
    case 'or':
      for (const literal of constraint.literals) clause(terms([constraint.head, -literal]));
      return clause(terms([-constraint.head, ...constraint.literals]));
    case 'some': {
      const cases = constraint.terms.map((term) =>
        term.length === 1 ? termOf(engine, term[0]) : hold(api.mk_and(context, terms(term))),
      );
      clause([termOf(engine, -constraint.head), ...cases]);
      break;
    }
    case 'sum': {
      const { head, literals, weights, bound } = constraint;
      const sum = hold(api.mk_pbge(context, terms(literals), [...weights], bound));
      clause([termOf(engine, -head), sum]);
      clause([termOf(engine, head), hold(api.mk_not(context, sum))]);
      break;
    }
    case 'comment':
      return;
  }
  for (const term of held) api.dec_ref(context, term);
}

/** The number of literals, which is what SMALL_FORMULA counts. */
function lengthOf(constraint: Constraint): number {
  if (constraint.kind === 'some') return constraint.terms.reduce((sum, term) => sum + term.length, 0);
  return constraint.kind === 'comment' ? 0 : constraint.literals.length;
}

function newSolver(engine: Engine): Z3_solver {
  const { api, context } = engine;
  // It is asked hundreds of questions about one formula, which the solver for QF_FD answers more slowly.
  const solver = made(engine, api.mk_simple_solver(context));
  api.solver_inc_ref(context, solver);
  api.solver_assert(context, solver, termOf(engine, TRUE));
  return solver;
}

function readModel(engine: Engine, solver: Z3_solver, variables: number): Model {
  const { api, context } = engine;
  const model = made(engine, api.solver_get_model(context, solver));
  api.model_inc_ref(context, model);
  const values = new Uint8Array(variables);
  for (let variable = 1; variable < variables; variable++) {
    const declaration = api.get_app_decl(context, api.to_app(context, termOf(engine, variable)));
    const value = api.model_get_const_interp(context, model, declaration);
    if (value && Number(api.get_bool_value(context, value)) === SATISFIABLE) values[variable] = 1;
  }
  api.model_dec_ref(context, model);
  return (literal) => (values[Math.abs(literal)] === 1) === literal > 0;
}

async function checkInThread(
  { api, context }: Engine,
  solver: Z3_solver,
  assumptions: Z3_ast[],
  deadline: number,
): Promise<number> {
  // An interrupt that comes before the search has begun is lost, so it is repeated.
  const watch = setInterval(() => performance.now() > deadline && api.solver_interrupt(context, solver), 50);
  try {
    return Number(await api.solver_check_assumptions(context, solver, assumptions));
  } finally {
    clearInterval(watch);
  }
}

async function takeTurn<T>({ seconds, megabytes }: Budget, work: (ask: Ask) => Promise<T>): Promise<T> {
  const deadline = performance.now() + seconds * 1000;
  const solvers = new Map<Formula, { solver: Z3_solver; asserted: number; length: number }>();
  const hard = new Set<Formula>();
  const outOfTime = new OutOfBudget(`Z3's time budget of ${seconds} s ran out.`);
  let broken: NoAnswer | null = null;

  async function search(
    engine: Engine,
    formula: Formula,
    assumed: readonly Literal[],
    effort?: 'small',
  ): Promise<Model | null> {
    const { api, context } = engine;
    const open = solvers.get(formula) ?? { solver: newSolver(engine), asserted: 0, length: 0 };
    solvers.set(formula, open);
    let unread = 0;
    while (open.asserted < formula.constraints.length) {
      if (open.asserted % 1024 === 0 && performance.now() > deadline) throw outOfTime;
      const constraint = formula.constraints[open.asserted++];
      assert(engine, open.solver, constraint);
      unread += lengthOf(constraint);
    }
    open.length += unread;
    const assumptions = assumed.map((literal) => termOf(engine, literal));
    const isFirstTry = (effort ? unread : open.length) <= SMALL_FORMULA && !hard.has(formula);
    const answer = isFirstTry
      ? await setImmediate(engine.checkHere(open.solver, assumptions))
      : await checkInThread(engine, open.solver, assumptions, deadline);
    if (answer === UNSATISFIABLE) return null;
    if (answer === SATISFIABLE) return readModel(engine, open.solver, formula.names.length);
    if (performance.now() > deadline) throw outOfTime;
    if (!isFirstTry) throwLatestError(engine);
    if (!isFirstTry) throw new Error(api.solver_get_reason_unknown(context, open.solver));
    // A solver that was cut short is never asked again.
    hard.add(formula);
    solvers.delete(formula);
    api.solver_dec_ref(context, open.solver);
    return search(engine, formula, assumed);
  }

  const ask: Ask = async (formula, assumed, effort) => {
    if (broken) throw broken;
    if (assumed.includes(FALSE)) return null;
    if (performance.now() >= deadline) throw outOfTime;
    try {
      loaded ??= await load();
      if (solvers.size === 0) loaded.api.global_param_set('memory_max_size', String(megabytes));
      return await search(loaded, formula, assumed, effort);
    } catch (cause) {
      if (cause === outOfTime) throw cause;
      broken = stoppedBy(cause, megabytes);
      throw broken;
    }
  };

  try {
    return await work(ask);
  } finally {
    if (loaded && broken) {
      // Z3's heap cannot be trusted once a call has failed. The next turn loads it afresh.
      await loaded.stop();
      loaded = null;
    } else if (loaded) {
      loaded.api.global_param_set('memory_max_size', '0');
      for (const { solver } of solvers.values()) loaded.api.solver_dec_ref(loaded.context, solver);
    }
  }
}

/** Lends Z3 to `work`, loading it at the first question. Z3 is not re-entrant, so callers take turns. */
export function withZ3<T>(budget: Budget, work: (ask: Ask) => Promise<T>): Promise<T> {
  const turn = lastTurn.then(() => takeTurn(budget, work));
  lastTurn = turn.catch(() => {});
  return turn;
}
