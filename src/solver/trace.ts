import { NONE } from '../market/market.js';
import { IntList } from './int-list.js';

/**
 * A series of matchings, each kept as its difference from the one before. Matching i is made by the changes
 * from `start[i]` up to `start[i + 1]`. Each change moves a proposer from one entry to another, or to NONE.
 */
export interface Trace {
  readonly start: Int32Array;
  readonly agent: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
}

export interface Tracer {
  /** Appends the run's present matching. */
  record(): void;
  finish(): Trace;
}

export function tracerOf(run: { readonly entry: Int32Array; readonly touched: IntList }): Tracer {
  const recorded = new Int32Array(run.entry.length).fill(NONE);
  const [start, agent, from, to] = [new IntList(), new IntList(), new IntList(), new IntList()];
  start.push(0);
  return {
    record(): void {
      const { touched, entry } = run;
      for (let i = 0; i < touched.length; i++) {
        const proposer = touched.values[i];
        const now = Math.max(entry[proposer], NONE);
        if (recorded[proposer] === now) continue;
        agent.push(proposer);
        from.push(recorded[proposer]);
        to.push(now);
        recorded[proposer] = now;
      }
      touched.length = 0;
      start.push(agent.length);
    },
    finish: () => ({ start: start.view(), agent: agent.view(), from: from.view(), to: to.view() }),
  };
}

/** Each proposer's entry in matching `index`. */
export function entriesAt({ start, agent, to }: Trace, index: number, proposers: number): Int32Array {
  const entries = new Int32Array(proposers).fill(NONE);
  for (let c = 0; c < start[index + 1]; c++) entries[agent[c]] = to[c];
  return entries;
}

/** For each matching, the sum of `weight` over its pairs. */
export function sumsAlong({ start, from, to }: Trace, weight: (entry: number) => number): Float64Array {
  const sums = new Float64Array(start.length - 1);
  let sum = 0;
  for (let i = 0; i < sums.length; i++) {
    for (let c = start[i]; c < start[i + 1]; c++) {
      if (from[c] !== NONE) sum -= weight(from[c]);
      if (to[c] !== NONE) sum += weight(to[c]);
    }
    sums[i] = sum;
  }
  return sums;
}
