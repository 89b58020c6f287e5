import { IntList } from '../market/int-list.js';
import { NONE, type Side } from '../market/market.js';
import type { Roles } from './roles.js';
import { UndoableState } from './undo.js';

/** Worse than every entry, so that a receiver with a free seat takes any offer. */
const OPEN = 0x7fffffff;
/** Better than every entry, so that a dismissed receiver takes none, and the inner loop needs no second test. */
const DISMISSED = -1;

/**
 * One run of deferred acceptance over a cell that changes. Admitting a proposer and dismissing a receiver both
 * just continue the run, and leave the matching the best stable one for the proposers. Receivers may have several
 * seats. No list is copied for a seat: a receiver keeps a bit for each entry of their own list.
 */
export class DeferredAcceptance {
  /** The cell: how many proposers and receivers, best first, are in it. */
  proposerCount = 0;
  receiverCount: number;
  size = 0;
  /** Both merit ranks of every pair, added up. */
  meritSum = 0;
  /** Each proposer's entry for their partner, or NONE. */
  readonly entry: Int32Array;
  /** The state's own. */
  readonly touched: IntList;
  /** The proposers whom the latest step left without a partner. */
  readonly rejected = new IntList();
  readonly proposers: Side;
  readonly receivers: Side;

  /**
   * First `entry`. From `bars`, two numbers for each receiver: the entry that an offer must beat, and then the
   * proposer held or, with seats, how many are held. From `bits`, with seats, the receivers' entries that are held.
   */
  readonly state: UndoableState;
  private readonly bars: number;
  private readonly bits: number;
  private readonly hasSeats: boolean;
  private readonly marked = { proposerCount: 0, receiverCount: 0, size: 0, meritSum: 0 };

  constructor({ proposers, receivers }: Roles) {
    [this.proposers, this.receivers, this.receiverCount] = [proposers, receivers, receivers.size];
    this.hasSeats = receivers.capacity.some((seats) => seats > 1);
    this.bars = proposers.size;
    this.bits = this.bars + 2 * receivers.size;
    this.state = new UndoableState(
      this.bars,
      this.bits + (this.hasSeats ? (receivers.partner.length >> 5) + 1 : 0),
    );
    this.touched = this.state.touched;
    this.entry = this.state.values.subarray(0, proposers.size).fill(NONE);
    for (let slot = this.bars; slot < this.bits; slot += 2) this.state.values[slot] = OPEN;
  }

  /** Whether a receiver takes no more without letting somebody go. That is so of the dismissed too. */
  isFull(receiver: number): boolean {
    return this.state.values[this.bars + 2 * receiver] !== OPEN;
  }

  /** Whether a receiver in the cell has a partner. */
  isHired(receiver: number): boolean {
    return this.hasSeats ? this.state.values[this.bars + 2 * receiver + 1] > 0 : this.isFull(receiver);
  }

  /** Whether the last agent of each side of the cell is hired. */
  isTight(): boolean {
    return (
      this.size > 0 && this.entry[this.proposerCount - 1] !== NONE && this.isHired(this.receiverCount - 1)
    );
  }

  /** Raises the size by one at most. */
  admitProposer(): void {
    const proposer = this.proposerCount++;
    this.rejected.length = 0;
    this.meritSum += proposer + 1;
    this.propose(proposer, this.proposers.start[proposer]);
  }

  /** Lowers the size by at most the receiver's seats. */
  dismissReceiver(): void {
    const receiver = this.receiverCount - 1;
    const { values } = this.state;
    const slot = this.bars + 2 * receiver;
    const held = this.hasSeats ? values[slot + 1] : Number(this.isFull(receiver));
    this.receiverCount--;
    this.rejected.length = 0;
    this.size -= held;
    this.meritSum -= held * (receiver + 1);
    this.state.makeRoom();
    this.state.set(slot, DISMISSED);
    for (let i = 0, k = this.receivers.start[receiver + 1]; i < held; i++) {
      const proposer = this.hasSeats ? this.receivers.partner[(k = this.heldBefore(k))] : values[slot + 1];
      this.propose(proposer, this.entry[proposer] + 1);
    }
  }

  /** Starts an excursion: steps that `undo` takes back. */
  mark(): void {
    this.state.isLogging = true;
    this.marked.proposerCount = this.proposerCount;
    this.marked.receiverCount = this.receiverCount;
    this.marked.size = this.size;
    this.marked.meritSum = this.meritSum;
  }

  undo(): void {
    if (!this.state.isLogging) return;
    this.state.undoTo(0);
    this.state.isLogging = false;
    this.proposerCount = this.marked.proposerCount;
    this.receiverCount = this.marked.receiverCount;
    this.size = this.marked.size;
    this.meritSum = this.marked.meritSum;
  }

  /** The last of the receivers' entries before `end` that is held. There must be one. */
  private heldBefore(end: number): number {
    const { values } = this.state;
    let word = end >> 5;
    let held = values[this.bits + word] & ~(-1 << (end & 31));
    while (held === 0) held = values[this.bits + --word];
    return 32 * word + 31 - Math.clz32(held);
  }

  private flip(entry: number): void {
    const index = this.bits + (entry >> 5);
    this.state.set(index, this.state.values[index] ^ (1 << (entry & 31)));
  }

  /** Gives a seat to the offer that is the receiver's entry `offer`. Returns the proposer who loses theirs, or NONE. */
  private seat(receiver: number, offer: number): number {
    const { state, receivers } = this;
    const slot = this.bars + 2 * receiver;
    const worst = state.values[slot];
    this.flip(offer);
    if (worst !== OPEN) {
      this.flip(worst);
      state.set(slot, this.heldBefore(worst));
      return receivers.partner[worst];
    }
    const held = state.values[slot + 1] + 1;
    state.set(slot + 1, held);
    if (held === receivers.capacity[receiver])
      state.set(slot, this.heldBefore(receivers.start[receiver + 1]));
    return NONE;
  }

  /** Follows one chain of displacements until a free seat is taken, or a list runs out. */
  private propose(proposer: number, from: number): void {
    const { state, bars } = this;
    const { values } = state;
    const { start, partner, twin } = this.proposers;
    for (;;) {
      const end = start[proposer + 1];
      let k = from;
      while (k < end && values[bars + 2 * partner[k]] < twin[k]) k++;

      state.makeRoom();
      state.setEntry(proposer, k < end ? k : NONE);
      if (k === end) {
        this.meritSum -= proposer + 1;
        return this.rejected.push(proposer);
      }

      if (this.hasSeats) proposer = this.seat(partner[k], twin[k]);
      else {
        const slot = bars + 2 * partner[k];
        const displaced = values[slot] === OPEN ? NONE : values[slot + 1];
        state.set(slot, twin[k]);
        state.set(slot + 1, proposer);
        proposer = displaced;
      }
      if (proposer === NONE) {
        this.meritSum += partner[k] + 1;
        return void this.size++;
      }
      from = values[proposer] + 1;
    }
  }
}
