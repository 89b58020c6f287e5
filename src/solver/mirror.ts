import { NONE, type Side } from '../market/market.js';
import type { Roles } from './roles.js';
import { UndoableState } from './undo.js';

export interface Mark extends Readonly<Pick<Mirror, 'proposerCount' | 'receiverCount' | 'size'>> {
  readonly moment: number;
}

/**
 * Deferred acceptance the other way round: the receivers make the offers, one for each seat, so the matching is the
 * best stable one for them. It admits receivers and dismisses proposers. The two sides keep the names of their
 * usual roles.
 */
export class Mirror {
  /** Lowering it is enough to dismiss proposers who have no partner. */
  proposerCount: number;
  receiverCount = 0;
  size = 0;
  /** Each proposer's entry for their partner, or NONE. */
  readonly entry: Int32Array;
  readonly proposers: Side;
  readonly receivers: Side;

  /** First `entry`, and then each receiver's next entry to try. */
  readonly state: UndoableState;

  constructor({ proposers, receivers }: Roles) {
    [this.proposers, this.receivers, this.proposerCount] = [proposers, receivers, proposers.size];
    this.state = new UndoableState(proposers.size, proposers.size + receivers.size);
    this.entry = this.state.values.subarray(0, proposers.size).fill(NONE);
    this.state.values.set(receivers.start.subarray(0, receivers.size), proposers.size);
  }

  admitReceiver(): void {
    const receiver = this.receiverCount++;
    const { capacity, start } = this.receivers;
    const seats = Math.min(capacity[receiver], start[receiver + 1] - start[receiver] + 1);
    for (let seat = 0; seat < seats; seat++) this.offerSeat(receiver);
  }

  dismissProposer(): void {
    const proposer = --this.proposerCount;
    const held = this.entry[proposer];
    if (held === NONE) return;
    this.state.makeRoom();
    this.state.setEntry(proposer, NONE);
    this.size--;
    this.offerSeat(this.proposers.partner[held]);
  }

  /** The present cell, for `undoTo`. */
  mark(): Mark {
    this.state.isLogging = true;
    const { proposerCount, receiverCount, size } = this;
    return { moment: this.state.moment, proposerCount, receiverCount, size };
  }

  /** Marks may nest. Once the log is empty, steps are for good until the next mark. */
  undoTo({ moment, proposerCount, receiverCount, size }: Mark): void {
    this.state.undoTo(moment);
    this.state.isLogging = moment > 0;
    this.proposerCount = proposerCount;
    this.receiverCount = receiverCount;
    this.size = size;
  }

  /** Follows one chain of freed seats until somebody without a partner takes one, or a list runs out. */
  private offerSeat(receiver: number): void {
    const { state, entry, proposers, proposerCount } = this;
    const { start, partner, twin } = this.receivers;
    for (;;) {
      const end = start[receiver + 1];
      let k = state.values[proposers.size + receiver];
      // Unsigned, NONE is worse than every entry.
      while (k < end && (partner[k] >= proposerCount || entry[partner[k]] >>> 0 < twin[k])) k++;

      state.makeRoom();
      state.set(proposers.size + receiver, Math.min(k + 1, end));
      if (k === end) return;
      const held = entry[partner[k]];
      state.setEntry(partner[k], twin[k]);
      if (held === NONE) return void this.size++;
      receiver = proposers.partner[held];
    }
  }
}
