import { NONE } from '../market.js';

/** A slot is a text's first eight bytes as two words, its length, and its number plus one. */
const SLOT = 4;
const INLINE = 8;
/** Texts made to collide could otherwise take quadratic time. */
const LONGEST_PROBE = 256;

/** Numbers the distinct texts in a buffer without making a string of each, as they are met. */
export class Spellings {
  /** Where each text first stands. */
  readonly offsets: number[] = [];
  #slots = new Int32Array(SLOT << 10);
  readonly #hashes: number[] = [];

  constructor(private readonly bytes: Buffer) {}

  /** The number of the text between two offsets, or NONE if it cannot be found quickly. */
  numberOf(from: number, to: number): number {
    const { bytes } = this;
    const length = to - from;
    let [low, high, hash] = [0, 0, length];
    for (let k = 0; k < length; k++) {
      const byte = bytes[from + k];
      if (k < 4) low = (low << 8) | byte;
      else if (k < INLINE) high = (high << 8) | byte;
      hash = Math.imul(hash ^ byte, 0x01000193);
    }
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
    hash ^= hash >>> 14;

    const slots = this.#slots;
    for (let probe = 0; probe < LONGEST_PROBE; probe++) {
      const slot = Math.imul(hash + probe, SLOT) & (slots.length - 1);
      const number = slots[slot + 3] - 1;
      if (number === NONE) return this.#add(slot, [low, high, length, this.offsets.push(from)], hash);
      if (slots[slot] !== low || slots[slot + 1] !== high || slots[slot + 2] !== length) continue;
      let k = INLINE;
      while (k < length && bytes[from + k] === bytes[this.offsets[number] + k]) k++;
      if (k >= length) return number;
    }
    return NONE;
  }

  #add(slot: number, content: readonly number[], hash: number): number {
    this.#slots.set(content, slot);
    if (2 * SLOT * this.#hashes.push(hash) > this.#slots.length) this.#grow();
    return this.offsets.length - 1;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = (this.#slots = new Int32Array(2 * old.length));
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 3] === 0) continue;
      let slot = Math.imul(this.#hashes[old[from + 3] - 1], SLOT) & (slots.length - 1);
      while (slots[slot + 3] !== 0) slot = (slot + SLOT) & (slots.length - 1);
      for (let word = 0; word < SLOT; word++) slots[slot + word] = old[from + word];
    }
  }
}
