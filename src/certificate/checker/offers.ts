import { NONE, type Side } from '../../market/market.js';
import { demand, isIndex } from './rules.js';

/**
 * Follows one side's offers through a changing cell. Each offer is the number of entries that the proposer
 * passes over before the one that takes it, or before its list ends.
 *
 * Invariant: no pair that a proposer has passed over or been displaced from is in a stable matching of this
 * cell, or of any cell with more proposers or fewer receivers. Between steps nobody is waiting to propose, so
 * the pairs held are the proposers' best stable matching.
 */
export class Offers {
  /** The cell, the size of its matching, and the sum of the proposers' entries and of the receivers'. */
  now: { proposers: number; receivers: number; size: number; proposerSum: number; receiverSum: number };
  /** Each proposer's entry for its partner, and each receiver's, or NONE. */
  readonly given: Int32Array;
  readonly held: Int32Array;
  /** The proposers moved since the reader last emptied this. */
  readonly moved: number[] = [];
  /** While a trial runs, each proposer moved and the entry that it left. */
  private readonly history: number[] = [];
  private trials = 0;

  constructor(
    private readonly own: Side,
    private readonly other: Side,
    private readonly offers: Iterator<number, undefined>,
  ) {
    this.now = { proposers: 0, receivers: other.size, size: 0, proposerSum: 0, receiverSum: 0 };
    this.given = new Int32Array(own.size).fill(NONE);
    this.held = new Int32Array(other.size).fill(NONE);
  }

  /** Whether the partner that a proposer's entry names is in the cell, and would take the proposer. */
  wouldTake(entry: number): boolean {
    const receiver = this.own.partner[entry];
    if (receiver >= this.now.receivers) return false;
    return this.held[receiver] === NONE || this.own.twin[entry] < this.held[receiver];
  }

  /** Parts a proposer from its partner and, unless `entry` is NONE, gives it that one, who must be single. */
  move(proposer: number, entry: number): void {
    const { now, own, given, held } = this;
    const old = given[proposer];
    if (this.trials > 0) this.history.push(proposer, old);
    this.moved.push(proposer);
    if (old !== NONE) {
      held[own.partner[old]] = NONE;
      now.size--;
      now.proposerSum -= old;
      now.receiverSum -= own.twin[old];
    }
    if (entry !== NONE) {
      held[own.partner[entry]] = own.twin[entry];
      now.size++;
      now.proposerSum += entry;
      now.receiverSum += own.twin[entry];
    }
    given[proposer] = entry;
  }

  /** Runs `steps`, and then takes them back. */
  trial(steps: () => void): void {
    const { proposers, receivers } = this.now;
    const [length, trials] = [this.history.length, this.trials++];
    steps();
    this.trials = 0;
    for (let i = this.history.length - 2; i >= length; i -= 2)
      this.move(this.history[i], this.history[i + 1]);
    [this.history.length, this.trials] = [length, trials];
    [this.now.proposers, this.now.receivers] = [proposers, receivers];
  }

  /** Both steps return the proposer who ends up single, or NONE. */
  addProposer(): number {
    const proposer = this.now.proposers++;
    return this.follow(proposer, this.own.start[proposer]);
  }

  removeReceiver(): number {
    const held = this.held[--this.now.receivers];
    if (held === NONE) return NONE;
    this.move(this.other.partner[held], NONE);
    return this.follow(this.other.partner[held], this.other.twin[held] + 1);
  }

  private follow(proposer: number, from: number): number {
    const { own, other } = this;
    for (;;) {
      const passed = this.offers.next().value;
      demand(passed !== undefined, 'offer-missing');
      const end = own.start[proposer + 1];
      demand(isIndex(passed, end - from + 1), 'offer-in-list');
      const entry = from + passed;
      for (let k = from; k < entry; k++) demand(!this.wouldTake(k), 'offer-skips');
      if (entry === end) return proposer;
      demand(this.wouldTake(entry), 'offer-accepted');

      const displaced = this.held[own.partner[entry]];
      if (displaced !== NONE) this.move(other.partner[displaced], NONE);
      this.move(proposer, entry);
      if (displaced === NONE) return NONE;
      proposer = other.partner[displaced];
      from = other.twin[displaced] + 1;
    }
  }
}
