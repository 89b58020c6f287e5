import { demand } from './demands.js';

/** An array of integers and a few counters, which can be taken back to a mark. Marks nest. */
export class Undoable<Counters extends object> {
  protected readonly values: Int32Array;
  /** For each write since the first mark, the value before it and its index. */
  private readonly log: number[] = [];
  private readonly marks: { length: number; now: Counters }[] = [];
  private readonly touched: number[] = [];
  private readonly isTouched: Uint8Array;

  /** The first `watched` values belong to the left agents. */
  constructor(
    public now: Counters,
    length: number,
    private readonly watched: number,
  ) {
    this.values = new Int32Array(length);
    this.isTouched = new Uint8Array(watched);
  }

  private write(index: number, value: number): void {
    this.values[index] = value;
    if (index >= this.watched || this.isTouched[index]) return;
    this.isTouched[index] = 1;
    this.touched.push(index);
  }

  protected set(index: number, value: number): void {
    if (this.marks.length > 0) this.log.push(this.values[index], index);
    this.write(index, value);
  }

  mark(): void {
    this.marks.push({ length: this.log.length, now: { ...this.now } });
  }

  undo(): void {
    const { log } = this;
    const mark = this.marks.pop();
    demand(mark !== undefined, 'undo-marked');
    while (log.length > mark.length) this.write(log.pop()!, log.pop()!);
    this.now = mark.now;
  }

  /** Visits the left agents who were written since the last call. */
  eachTouched(visit: (d: number) => void): void {
    for (let d; (d = this.touched.pop()) !== undefined; visit(d)) this.isTouched[d] = 0;
  }
}
