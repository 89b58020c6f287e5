import { LIMITS } from './limits.js';
import { InputError, type Problem, type ReadRemedy, type Warning } from './problems.js';
import { someOf } from './wording.js';

const EXAMPLES = 5;
const SETTLEMENTS = 100;

interface Tally {
  readonly summary: (count: number) => string;
  readonly examples: string[];
  readonly remedies: ReadRemedy[];
  count: number;
}

/** A name that has no row, with the message of its problem and the names of the side on which it was sought. */
export interface UnknownName {
  readonly name: string;
  readonly message: string;
  readonly candidates: readonly string[];
}

/** What reading has found so far: problems to report all at once, and warnings counted by kind. */
export class Notes {
  readonly unknownNames: UnknownName[] = [];
  readonly #problems: Problem[] = [];
  readonly #tallies = new Map<string, Tally>();
  readonly #mentions = new Map<string, number>();

  /** A market that a program built has no file to read again, so its problems name no option. */
  constructor(readonly offersOptions = true) {}

  /** Reading goes on after a problem, until there are too many to be worth listing. */
  problem(place: string, message: string, remedies?: readonly ReadRemedy[]): void {
    if (this.#problems.some((each) => each.place === place && each.message === message)) return;
    if (this.#problems.length === LIMITS.problems) {
      const more = `Reading stopped after ${LIMITS.problems} problems; there are more.`;
      throw new InputError([...this.#sorted(), { place, message: more }]);
    }
    this.#problems.push({ place, message, ...(remedies && { remedies }) });
  }

  /** A problem after which nothing more can be read. */
  stop(place: string, message: string, remedies?: readonly ReadRemedy[]): never {
    this.problem(place, message, remedies);
    throw new InputError(this.#sorted());
  }

  stopIfProblems(): void {
    if (this.#problems.length > 0) throw new InputError(this.#sorted());
  }

  /** Counts one case of a warning. Only the first few are spelt out. */
  warn(
    code: string,
    summary: (count: number) => string,
    example: () => string,
    remedies?: () => readonly ReadRemedy[],
  ): void {
    const tally = this.#tally(code, summary);
    if (tally.count++ >= EXAMPLES) return;
    tally.examples.push(example());
    for (const remedy of remedies?.() ?? [])
      if (!tally.remedies.some((each) => JSON.stringify(each) === JSON.stringify(remedy)))
        tally.remedies.push(remedy);
  }

  /** Counts one change to who is in the market. People check these one by one, so many more are spelt out. */
  settled(code: string, summary: (count: number) => string, example: () => string): void {
    const tally = this.#tally(code, summary);
    if (tally.count++ < SETTLEMENTS) tally.examples.push(example());
  }

  /** How many times something has come up, this time included. */
  mentionsOf(key: string): number {
    const count = (this.#mentions.get(key) ?? 0) + 1;
    this.#mentions.set(key, count);
    return count;
  }

  warnings(): Warning[] {
    return [...this.#tallies].map(([code, { summary, examples, remedies, count }]) => ({
      code,
      message: `${summary(count)}: ${someOf(examples, count, '; ', SETTLEMENTS)}.`,
      ...(remedies.length > 0 && { remedies }),
    }));
  }

  #tally(code: string, summary: Tally['summary']): Tally {
    let tally = this.#tallies.get(code);
    if (!tally) this.#tallies.set(code, (tally = { summary, examples: [], remedies: [], count: 0 }));
    return tally;
  }

  #sorted(): Problem[] {
    const { compare } = new Intl.Collator('en', { numeric: true });
    return this.#problems.toSorted((a, b) => compare(a.place, b.place));
  }
}
