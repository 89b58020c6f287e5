import { withRoom } from './room.js';

/** A growing list of 32-bit integers, outside the JavaScript heap. */
export class IntList {
  values: Int32Array = new Int32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(1);
    this.values[this.length++] = value;
  }

  /** Makes room for `more` values, which the caller may then write from `length` on. */
  reserve(more: number): Int32Array {
    if (this.length + more > this.values.length) this.values = withRoom(this.values, this.length + more);
    return this.values;
  }

  view(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}
