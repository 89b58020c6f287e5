import { IntList } from '../market/int-list.js';
import { NONE } from '../market/market.js';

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

/** Collects the matchings of a run, one after another. */
export class Tracer {
  private readonly recorded: Int32Array;
  private readonly start = new IntList();
  private readonly agent = new IntList();
  private readonly from = new IntList();
  private readonly to = new IntList();

  /** `like` is a trace of about the same length, if there is one. It saves growing the lists. */
  constructor(
    private readonly entry: Int32Array,
    private readonly touched: IntList,
    like?: Trace,
  ) {
    this.start.reserve(like?.start.length ?? 0);
    for (const list of [this.agent, this.from, this.to])
      list.reserve(Math.ceil(1.25 * (like?.agent.length ?? 0)));
    this.recorded = new Int32Array(entry.length).fill(NONE);
    this.start.push(0);
  }

  /** Appends the run's present matching. */
  record(): void {
    const { recorded, touched, entry } = this;
    const { values, length } = touched;
    const agent = this.agent.reserve(length);
    const from = this.from.reserve(length);
    const to = this.to.reserve(length);
    let end = this.agent.length;
    for (let i = 0; i < length; i++) {
      const proposer = values[i];
      const now = entry[proposer];
      if (recorded[proposer] === now) continue;
      agent[end] = proposer;
      from[end] = recorded[proposer];
      to[end++] = recorded[proposer] = now;
    }
    touched.length = 0;
    this.start.push((this.agent.length = this.from.length = this.to.length = end));
  }

  finish(): Trace {
    return { start: this.start.view(), agent: this.agent.view(), from: this.from.view(), to: this.to.view() };
  }
}

/** Each proposer's entry in matching `index`. */
export function entriesAt({ start, agent, to }: Trace, index: number, proposers: number): Int32Array {
  const entries = new Int32Array(proposers).fill(NONE);
  for (let c = 0; c < start[index + 1]; c++) entries[agent[c]] = to[c];
  return entries;
}

/** Shows each matching in turn, as each proposer's entry. */
export function replay(
  { start, agent, to }: Trace,
  proposers: number,
  visit: (index: number, entries: Int32Array) => void,
): void {
  const entries = new Int32Array(proposers).fill(NONE);
  for (let i = 0; i < start.length - 1; i++) {
    for (let c = start[i]; c < start[i + 1]; c++) entries[agent[c]] = to[c];
    visit(i, entries);
  }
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
