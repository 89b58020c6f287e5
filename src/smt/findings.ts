import type { Matching } from '../market/result.js';
import { NoAnswer } from './z3.js';

/** A prover's word on one claim, in agents. */
export interface Finding<Name extends string = string> {
  readonly name: Name;
  readonly status: 'PROVED' | 'REFUTED' | 'UNKNOWN';
  readonly leansOn: readonly string[];
  readonly milliseconds: number;
  readonly reason?: string;
  readonly counterexample?: Matching;
}

type Outcome = Pick<Finding, 'status' | 'reason' | 'counterexample'>;

const WEIGHT = { PROVED: 1, UNKNOWN: 2, REFUTED: 3 };

/** Collects outcomes. A refutation outweighs a doubt, and a doubt a proof; of equals the first stands. */
export class Findings<Name extends string> {
  readonly #outcomes = new Map<Name, Outcome>();
  readonly #milliseconds = new Map<Name, number>();
  #lastCharge = performance.now();

  constructor(readonly names: readonly Name[]) {}

  #record(name: Name, outcome: Outcome): void {
    const earlier = this.#outcomes.get(name);
    if (!earlier || WEIGHT[earlier.status] < WEIGHT[outcome.status]) this.#outcomes.set(name, outcome);
  }

  /** Every obligation of these claims has been put, so those not refuted or doubted are proved. */
  conclude(...names: Name[]): void {
    for (const name of names) this.#record(name, { status: 'PROVED' });
  }

  doubt(name: Name, reason: string): void {
    this.#record(name, { status: 'UNKNOWN', reason });
  }

  refute(name: Name, reason: string, counterexample?: Matching): void {
    this.#record(name, { status: 'REFUTED', reason, counterexample });
  }

  /** Shares the time since the last charge among these claims. */
  charge(...names: Name[]): void {
    const now = performance.now();
    const share = (now - this.#lastCharge) / names.length;
    for (const name of names) this.#milliseconds.set(name, (this.#milliseconds.get(name) ?? 0) + share);
    this.#lastCharge = now;
  }

  /** Runs a proof. Whatever it has not settled when Z3 stops is UNKNOWN. */
  async collect(proof: () => Promise<void>): Promise<Finding<Name>[]> {
    try {
      await proof();
    } catch (error) {
      if (!(error instanceof NoAnswer)) throw error;
      const open = this.names.filter((name) => !this.#outcomes.has(name));
      for (const name of open) this.doubt(name, error.message);
      this.charge(...open);
    }
    return this.list();
  }

  list(): Finding<Name>[] {
    return this.names.map((name) => ({
      name,
      leansOn: [],
      milliseconds: this.#milliseconds.get(name) ?? 0,
      ...(this.#outcomes.get(name) ?? { status: 'UNKNOWN', reason: 'It was not reached.' }),
    }));
  }
}
