import { LIMITS } from '../limits.js';
import { withRoom } from '../room.js';

/**
 * A slot is four words: two that tell texts apart, the length, and the text's number plus one. The two are a short
 * text's own bytes, or a long text's hash and where it first stands.
 */
const SLOT = 4;
const SHORT = 8;
const maskOf = (bytes: number): number => (bytes >= 4 ? -1 : bytes <= 0 ? 0 : (1 << (8 * bytes)) - 1);
const LOW_MASKS = Int32Array.from({ length: SHORT + 1 }, (_, length) => maskOf(length));
const HIGH_MASKS = Int32Array.from({ length: SHORT + 1 }, (_, length) => maskOf(length - 4));

/** Texts made to collide could otherwise take quadratic time. */
const LONGEST_PROBE = 1024;
/** The share of the slots that may be taken. A fuller table has longer probes, but more of it is in the cache. */
const FULLEST = 3 / 4;

/** Enough for a name and a merit for everybody. Texts that never recur would otherwise fill a huge table. */
export const MOST_REMEMBERED = 4 * LIMITS.agents;

/** Looking a text up is mostly waiting for memory, and the waits of a batch overlap. */
const BATCH = 256;

function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x2c1b3c6d);
  return product ^ (product >>> 15);
}

const hashOf = (low: number, high: number, length: number): number =>
  length > SHORT ? low : mixed(mixed(mixed(length, low), high), 0);

/** Numbers the texts in a buffer from 0, equal texts alike, without making a string of each. */
export class Spellings {
  /** How many texts have been added. */
  length = 0;
  /** How many numbers have been given. */
  count = 0;
  /** False once a text could not be remembered, and so may get a second number. */
  areDistinct = true;
  /** Keeps the reads that only fetch memory from being optimised away. */
  fetched = 0;

  readonly #view: DataView;
  #numbers: Int32Array;
  /** Where each number's text starts and ends. */
  #ranges: Int32Array = new Int32Array(2 * BATCH);
  #slots = new Int32Array(4 * BATCH * SLOT);
  #waiting = 0;
  readonly #batch = new Int32Array(2 * BATCH);
  readonly #keys = new Int32Array(3 * BATCH);
  /** Where each text of the batch stands among all that were added. */
  readonly #places = new Int32Array(BATCH);
  /** Twice the number of repeats that wait with the batch. Each is its place, and the place that it repeats. */
  #repeated = 0;
  readonly #repeats = new Int32Array(4 * BATCH);

  constructor(
    private readonly bytes: Buffer,
    expected = BATCH,
  ) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#numbers = new Int32Array(expected);
  }

  /** Adds the text between two offsets. */
  add(from: number, to: number): void {
    const at = 2 * this.#waiting;
    this.#batch[at] = from;
    this.#batch[at + 1] = to - from;
    this.#places[this.#waiting] = this.length++;
    if (++this.#waiting === BATCH) this.#numberBatch();
  }

  /** Adds the text that was added at an earlier place, counted from 0. */
  repeat(place: number): void {
    this.#repeats[this.#repeated++] = this.length++;
    this.#repeats[this.#repeated++] = place;
    if (this.#repeated === this.#repeats.length) this.#numberBatch();
  }

  /** The number of each text that was added, in order. */
  numbers(): Int32Array {
    this.#numberBatch();
    return this.#numbers.subarray(0, this.length);
  }

  textOf(number: number): string {
    return this.bytes.toString('utf8', this.#ranges[2 * number], this.#ranges[2 * number + 1]);
  }

  #numberBatch(): void {
    const size = this.#waiting;
    if (SLOT * Math.min(this.count + size, MOST_REMEMBERED) > FULLEST * this.#slots.length) this.#grow();
    this.#numbers = withRoom(this.#numbers, this.length);
    this.#ranges = withRoom(this.#ranges, 2 * (this.count + size));
    this.#fetch(size, this.#makeKeys(size));
    this.#lookUp(size);
    const [numbers, repeats] = [this.#numbers, this.#repeats];
    for (let k = 0; k < this.#repeated; k += 2) numbers[repeats[k]] = numbers[repeats[k + 1]];
    this.#waiting = this.#repeated = 0;
  }

  /** Gives each text of the batch its two words and its first slot. Returns whether any is long. */
  #makeKeys(size: number): boolean {
    const view = this.#view;
    const batch = this.#batch;
    const keys = this.#keys;
    const mask = this.#slots.length - 1;
    const lastWhole = this.bytes.length - SHORT;
    let hasLong = false;
    for (let k = 0; k < size; k++) {
      const from = batch[2 * k];
      const length = batch[2 * k + 1];
      let low = 0;
      let high = 0;
      if (length > SHORT) {
        hasLong = true;
        for (let at = 0; at < length - 4; at += 4) low = mixed(low, view.getInt32(from + at, true));
        low = mixed(mixed(low, view.getInt32(from + length - 4, true)), length);
        high = from;
      } else if (from <= lastWhole) {
        low = view.getInt32(from, true) & LOW_MASKS[length];
        high = view.getInt32(from + 4, true) & HIGH_MASKS[length];
      } else {
        for (let at = 0; at < length; at++) {
          if (at < 4) low |= this.bytes[from + at] << (8 * at);
          else high |= this.bytes[from + at] << (8 * (at - 4));
        }
      }
      keys[3 * k] = low;
      keys[3 * k + 1] = high;
      keys[3 * k + 2] = Math.imul(hashOf(low, high, length), SLOT) & mask;
    }
    return hasLong;
  }

  #fetch(size: number, hasLong: boolean): void {
    const { bytes } = this;
    const keys = this.#keys;
    const slots = this.#slots;
    let fetched = 0;
    for (let k = 0; k < size; k++) fetched |= slots[keys[3 * k + 2] + 2];
    for (let k = 0; hasLong && k < size; k++) {
      const slot = keys[3 * k + 2];
      if (slots[slot + 2] > SHORT) fetched |= bytes[slots[slot + 1]];
    }
    this.fetched = fetched & 1;
  }

  #lookUp(size: number): void {
    const batch = this.#batch;
    const keys = this.#keys;
    const slots = this.#slots;
    const numbers = this.#numbers;
    const places = this.#places;
    for (let k = 0; k < size; k++) {
      const low = keys[3 * k];
      const high = keys[3 * k + 1];
      const length = batch[2 * k + 1];
      let slot = keys[3 * k + 2];
      let number = slots[slot + 3] - 1;
      for (let probe = 0; number >= 0; number = ++probe < LONGEST_PROBE ? slots[slot + 3] - 1 : -1) {
        if (slots[slot] === low && slots[slot + 2] === length) {
          if (length > SHORT ? this.#areSame(slots[slot + 1], high, length) : slots[slot + 1] === high) break;
        }
        slot = (slot + SLOT) & (slots.length - 1);
      }
      numbers[places[k]] = number >= 0 ? number : this.#newNumber(k, slot);
    }
  }

  /** For long texts. */
  #areSame(a: number, b: number, length: number): boolean {
    const view = this.#view;
    for (let at = 0; at < length - 4; at += 4)
      if (view.getInt32(a + at, true) !== view.getInt32(b + at, true)) return false;
    return view.getInt32(a + length - 4, true) === view.getInt32(b + length - 4, true);
  }

  #newNumber(k: number, slot: number): number {
    const slots = this.#slots;
    const number = this.count++;
    this.#ranges[2 * number] = this.#batch[2 * k];
    this.#ranges[2 * number + 1] = this.#batch[2 * k] + this.#batch[2 * k + 1];
    if (slots[slot + 3] !== 0 || number >= MOST_REMEMBERED) this.areDistinct = false;
    else {
      slots[slot] = this.#keys[3 * k];
      slots[slot + 1] = this.#keys[3 * k + 1];
      slots[slot + 2] = this.#batch[2 * k + 1];
      slots[slot + 3] = number + 1;
    }
    return number;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = (this.#slots = new Int32Array(2 * old.length));
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 3] === 0) continue;
      let slot = Math.imul(hashOf(old[from], old[from + 1], old[from + 2]), SLOT) & (slots.length - 1);
      while (slots[slot + 3] !== 0) slot = (slot + SLOT) & (slots.length - 1);
      for (let word = 0; word < SLOT; word++) slots[slot + word] = old[from + word];
    }
  }
}
