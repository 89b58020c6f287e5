import { IntList } from '../market/int-list.js';
import { refuse } from '../market/problems.js';
import { withRoom } from '../market/room.js';

/** A market can be built so that every excursion is long. Past this many changes undone, a run is refused. */
export const MAX_UNDONE = 6_000_000_000;

/** No offer makes more changes than this. */
const CHANGES_AN_OFFER = 8;

/**
 * A run's whole state in one array, so that one log takes back an excursion. The array starts with each proposer's
 * entry.
 */
export class UndoableState {
  readonly values: Int32Array;
  /** Proposers whose entry may have changed. Whoever reads it empties it. */
  readonly touched = new IntList();
  /** What the changes to the entries add up to, in 32 bits. */
  entrySum = 0;
  /** Only the changes that are made while this is set can be undone. */
  isLogging = false;
  /** A point in the log to go back to. */
  moment = 0;
  undone = 0;
  /** Each change's index, and the value before it. */
  private log: Int32Array = new Int32Array(2 * CHANGES_AN_OFFER);

  constructor(
    private readonly proposers: number,
    length: number,
  ) {
    this.values = new Int32Array(length);
  }

  /** Comes before the changes of each offer. They do not test for room themselves, as that would slow every one. */
  makeRoom(): void {
    if (this.moment + 2 * CHANGES_AN_OFFER > this.log.length)
      this.log = withRoom(this.log, this.moment + 2 * CHANGES_AN_OFFER);
    if (this.touched.length === this.touched.values.length) this.touched.reserve(1);
  }

  set(index: number, value: number): void {
    if (this.isLogging) {
      const { log, moment } = this;
      log[moment] = index;
      log[moment + 1] = this.values[index];
      this.moment = moment + 2;
    }
    this.values[index] = value;
  }

  /** Once for an offer. */
  setEntry(proposer: number, entry: number): void {
    const { touched } = this;
    touched.values[touched.length++] = proposer;
    this.entrySum = (this.entrySum + entry - this.values[proposer]) | 0;
    this.set(proposer, entry);
  }

  undoTo(moment: number): void {
    const { values, log, touched, proposers } = this;
    const changes = (this.moment - moment) >> 1;
    if ((this.undone += changes) > MAX_UNDONE) refuseToUndo();
    const changed = touched.reserve(changes);
    let end = touched.length;
    let sum = this.entrySum;
    for (let i = this.moment - 2; i >= moment; i -= 2) {
      const index = log[i];
      // All ones for an entry, and otherwise 0. A branch here would often be mispredicted.
      const isEntry = (index - proposers) >> 31;
      sum = (sum + ((log[i + 1] - values[index]) & isEntry)) | 0;
      values[index] = log[i + 1];
      changed[end] = index;
      end -= isEntry;
    }
    touched.length = end;
    this.entrySum = sum;
    this.moment = moment;
  }
}

function refuseToUndo(): never {
  const limit = MAX_UNDONE.toLocaleString('en');
  refuse('quota', `The walk would undo more than ${limit} steps, which is the limit. Try another quota.`);
}
