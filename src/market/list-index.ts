import { NONE } from './market.js';

/** A list of up to this length uses only the start of the table, which stays in the processor's cache. */
const SHORT_LIST = 64;
const SHORT_MASK = 2 ** 12 - 1;

/** Where each person stands in one list at a time. Taking the next list needs no clearing. */
export class ListIndex {
  /** By a person's number, or its last bits. What earlier lists left here is told by not fitting this one. */
  readonly #positions: Int32Array;
  #choices: Int32Array = new Int32Array();
  #from = 0;
  #to = 0;
  #mask = 0;

  constructor(people: number) {
    this.#positions = new Int32Array(people);
  }

  /** Takes the list between two positions, and says whether it has nobody twice. If not, it cannot be searched. */
  take(choices: Int32Array, from: number, to: number): boolean {
    const positions = this.#positions;
    const mask = to - from <= SHORT_LIST ? SHORT_MASK : -1;
    this.#choices = choices;
    this.#from = from;
    this.#to = to;
    this.#mask = mask;
    for (let k = from; k < to; k++) {
      const slot = choices[k] & mask;
      const earlier = positions[slot];
      if (
        earlier >= from &&
        earlier < k &&
        (choices[earlier] & mask) === slot &&
        this.#search(choices[k]) < k
      )
        return false;
      positions[slot] = k;
    }
    return true;
  }

  /** A person's position in the list, or NONE. */
  find(person: number): number {
    const k = this.#positions[person & this.#mask];
    if (k < this.#from || k >= this.#to) return NONE;
    const there = this.#choices[k];
    if (there === person) return k;
    return ((there ^ person) & this.#mask) === 0 ? this.#search(person) : NONE;
  }

  #search(person: number): number {
    for (let k = this.#from; k < this.#to; k++) if (this.#choices[k] === person) return k;
    return NONE;
  }
}
