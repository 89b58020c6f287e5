import { demand } from './demands.js';

/** The cutoffs (a, b) within both ranges, ends included. */
export interface Rectangle {
  readonly a: readonly [number, number];
  readonly b: readonly [number, number];
}

/** For each column, a bound on rows that holds there alone, there and before, or there and after. */
type Bounds = Record<'at' | 'before' | 'after', Int32Array>;

/** The greatest bound that holds in each column. */
function greatest({ at, before, after }: Bounds): Int32Array {
  for (let b = before.length - 2; b >= 0; b--) before[b] = Math.max(before[b], before[b + 1]);
  for (let b = 1; b < after.length; b++) after[b] = Math.max(after[b], after[b - 1]);
  return at.map((bound, b) => Math.max(bound, before[b], after[b]));
}

/**
 * The cells (1, 1) to (n, m) that are accounted for. Every rule's rectangle takes some rows off the top or the
 * bottom of its columns, or is the start of one row. So one sweep over the columns finds any cell that is left.
 */
export class Cover {
  /** How many rows are ruled out from the top, and from the bottom. */
  private readonly top: Bounds;
  private readonly bottom: Bounds;
  /** Each row is ruled out up to this column. */
  private readonly rowUpTo: Int32Array;
  /** The groups of each column, as a linked list: the latest's number, from 1; each one's row and the one before. */
  private readonly latestGroup: Int32Array;
  private readonly groups = [0, 0];

  constructor(
    private readonly n: number,
    private readonly m: number,
  ) {
    const columns = (): Int32Array => new Int32Array(m + 1);
    const bounds = (): Bounds => ({ at: columns(), before: columns(), after: columns() });
    [this.top, this.bottom, this.latestGroup] = [bounds(), bounds(), columns()];
    this.rowUpTo = new Int32Array(n + 1);
  }

  ruleOut({ a, b }: Rectangle): void {
    const { n, m } = this;
    const raise = (values: Int32Array, at: number, to: number): void => {
      values[at] = Math.max(values[at], to);
    };
    const bound = ({ at, before, after }: Bounds, rows: number): void => {
      if (b[1] >= m) raise(after, b[0], rows);
      else if (b[0] === 0) raise(before, b[1], rows);
      else raise(at, b[0], rows);
    };
    if (a[0] === 0) bound(this.top, Math.min(a[1], n));
    else if (a[1] >= n) bound(this.bottom, n - a[0] + 1);
    else if (b[0] === 0) raise(this.rowUpTo, a[0], Math.min(b[1], m));
  }

  addGroup(t: number, s: number): void {
    this.latestGroup[s] = this.groups.push(t, this.latestGroup[s]) / 2 - 1;
  }

  demandWhole(): void {
    const { n, m, groups, rowUpTo } = this;
    const [top, bottom] = [greatest(this.top), greatest(this.bottom)];
    const groupIn = new Int32Array(n + 1);
    // A row that is ruled out in one column is in all before it. So the sweep goes back, and links past such rows.
    const skip = new Int32Array(n + 2);
    for (let b = m; b >= 1; b--) {
      for (let g = this.latestGroup[b]; g > 0; g = groups[2 * g + 1]) {
        demand(groupIn[groups[2 * g]] !== b, 'group-once');
        groupIn[groups[2 * g]] = b;
      }
      for (let a = top[b] + 1; a <= n - bottom[b];) {
        if (skip[a] > 0) a += skip[a] += skip[a + skip[a]];
        else if (rowUpTo[a] >= b) skip[a++] = 1;
        else demand(groupIn[a++] === b, 'cover');
      }
    }
  }
}
