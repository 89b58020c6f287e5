import { refuse } from '../market/problems.js';
import { IntList } from './int-list.js';

/** A market can be built so that every excursion is long. Past this many changes undone, a run is refused. */
export const MAX_UNDONE = 6_000_000_000;

/** A run's whole state in one array, so that one log takes back an excursion: the changes between `mark` and `undo`. */
export class UndoableState {
  readonly values: Int32Array;
  isMarked = false;
  undone = 0;
  /** Each change's index, and the value before it. */
  private readonly log = new IntList();

  constructor(length: number) {
    this.values = new Int32Array(length);
  }

  set(index: number, value: number): void {
    if (this.isMarked) {
      const { log } = this;
      const entries = log.reserve(2);
      entries[log.length++] = index;
      entries[log.length++] = this.values[index];
    }
    this.values[index] = value;
  }

  mark(): void {
    this.isMarked = true;
  }

  /** Goes back to the mark. The indexes below `watched` that this changes are added to `touched`. */
  undo(watched: number, touched: IntList): void {
    const { values, log } = this;
    if ((this.undone += log.length / 2) > MAX_UNDONE) {
      const limit = MAX_UNDONE.toLocaleString('en');
      refuse('quota', `The walk would undo more than ${limit} steps, which is the limit. Try another quota.`);
    }
    const [entries, changed] = [log.values, touched.reserve(log.length / 2)];
    let end = touched.length;
    for (let i = log.length - 2; i >= 0; i -= 2) {
      const index = entries[i];
      values[index] = entries[i + 1];
      if (index < watched) changed[end++] = index;
    }
    touched.length = end;
    log.length = 0;
    this.isMarked = false;
  }
}
