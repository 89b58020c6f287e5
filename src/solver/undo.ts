import { refuse } from '../market/problems.js';
import { IntList } from './int-list.js';

/** A market can be built so that every excursion is long. Past this many changes undone, a run is refused. */
export const MAX_UNDONE = 6_000_000_000;

/**
 * A run's whole state in one array, so that one log takes back an excursion: the changes between `mark` and `undo`.
 * An excursion may lie within another.
 */
export class UndoableState {
  readonly values: Int32Array;
  undone = 0;
  /** Each change's index, and the value before it. */
  private readonly log = new IntList();
  /** The log's length at each mark. */
  private readonly marks = new IntList();

  constructor(length: number) {
    this.values = new Int32Array(length);
  }

  get isMarked(): boolean {
    return this.marks.length > 0;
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
    this.marks.push(this.log.length);
  }

  /** Goes back to the latest mark. The indexes below `watched` that this changes are added to `touched`. */
  undo(watched: number, touched: IntList): void {
    const { values, log } = this;
    const mark = this.marks.pop();
    const changes = (log.length - mark) >> 1;
    if ((this.undone += changes) > MAX_UNDONE) {
      const limit = MAX_UNDONE.toLocaleString('en');
      refuse('quota', `The walk would undo more than ${limit} steps, which is the limit. Try another quota.`);
    }
    const entries = log.values;
    const changed = touched.reserve(changes);
    let end = touched.length;
    for (let i = log.length - 2; i >= mark; i -= 2) {
      const index = entries[i];
      values[index] = entries[i + 1];
      // Always written, and kept only if watched: a branch here would often be mispredicted.
      changed[end] = index;
      end += (index - watched) >>> 31;
    }
    touched.length = end;
    log.length = mark;
  }
}
