import { LIMITS } from './limits.js';
import { InputError, type Problem, type Warning } from './problems.js';
import { someOf } from './wording.js';

const EXAMPLES = 5;

interface Tally {
  readonly summary: (count: number) => string;
  readonly examples: string[];
  count: number;
}

/** What reading has found so far: problems to report all at once, and warnings counted by kind. */
export class Notes {
  readonly #problems: Problem[] = [];
  readonly #tallies = new Map<string, Tally>();

  /** Reading goes on after a problem, until there are too many to be worth listing. */
  problem(place: string, message: string): void {
    if (this.#problems.some((each) => each.place === place && each.message === message)) return;
    if (this.#problems.length === LIMITS.problems) {
      const more = `Reading stopped after ${LIMITS.problems} problems; there are more.`;
      throw new InputError([...this.#sorted(), { place, message: more }]);
    }
    this.#problems.push({ place, message });
  }

  /** A problem after which nothing more can be read. */
  stop(place: string, message: string): never {
    this.problem(place, message);
    throw new InputError(this.#sorted());
  }

  stopIfProblems(): void {
    if (this.#problems.length > 0) throw new InputError(this.#sorted());
  }

  /** Counts one case of a warning. Only the first few are spelt out. */
  warn(code: string, summary: (count: number) => string, example: () => string): void {
    let tally = this.#tallies.get(code);
    if (!tally) this.#tallies.set(code, (tally = { summary, examples: [], count: 0 }));
    if (tally.count++ < EXAMPLES) tally.examples.push(example());
  }

  warnings(): Warning[] {
    return [...this.#tallies].map(([code, { summary, examples, count }]) => ({
      code,
      message: `${summary(count)}: ${someOf(examples, count, '; ')}.`,
    }));
  }

  #sorted(): Problem[] {
    const { compare } = new Intl.Collator('en', { numeric: true });
    return this.#problems.toSorted((a, b) => compare(a.place, b.place));
  }
}
