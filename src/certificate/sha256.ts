/** SHA-256 (FIPS 180-4) of text that comes in pieces. It runs in a browser too, whose own takes no pieces. */
export type Sha256 = (pieces: Iterable<string>) => string;

const PRIMES = [...Array(312).keys()].filter(
  (n) => n > 1 && [2, 3, 5, 7, 11, 13, 17].every((p) => p === n || n % p > 0),
);
const fraction = (root: number): number => ((root % 1) * 2 ** 32) | 0;
const ROUNDS = Int32Array.from(PRIMES, (prime) => fraction(Math.cbrt(prime)));
const START = Int32Array.from(PRIMES.slice(0, 8), (prime) => fraction(Math.sqrt(prime)));

const turn = (word: number, by: number): number => (word >>> by) | (word << (32 - by));
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));
const encoder = new TextEncoder();
const words = new Int32Array(64);

/** Mixes in the block that is the first 16 of `words`. */
function mix(state: Int32Array): void {
  let [a, b, c, d, e, f, g, h] = state;
  for (let i = 0; i < 64; i++) {
    if (i >= 16) {
      const x = words[i - 15];
      const y = words[i - 2];
      words[i] =
        words[i - 16] +
        words[i - 7] +
        (turn(x, 7) ^ turn(x, 18) ^ (x >>> 3)) +
        (turn(y, 17) ^ turn(y, 19) ^ (y >>> 10));
    }
    const sum =
      (h + (turn(e, 6) ^ turn(e, 11) ^ turn(e, 25)) + ((e & f) ^ (~e & g)) + ROUNDS[i] + words[i]) | 0;
    const top = (sum + (turn(a, 2) ^ turn(a, 13) ^ turn(a, 22)) + ((a & b) ^ (a & c) ^ (b & c))) | 0;
    [h, g, f, e] = [g, f, e, (d + sum) | 0];
    [d, c, b, a] = [c, b, a, top];
  }
  [a, b, c, d, e, f, g, h].forEach((word, i) => (state[i] += word));
}

export const sha256: Sha256 = (pieces) => {
  const state = START.slice();
  let length = 0;
  const take = (byte: number): void => {
    const at = (length % 64) >> 2;
    words[at] = (words[at] << 8) | byte;
    if (++length % 64 === 0) mix(state);
  };
  for (const piece of pieces) for (const byte of encoder.encode(piece)) take(byte);
  const bits = [Math.floor(length / 2 ** 29), length << 3];
  take(0x80);
  while (length % 64 !== 56) take(0);
  for (const word of bits) for (let by = 24; by >= 0; by -= 8) take((word >>> by) & 255);
  let hex = '';
  for (const word of state) for (let by = 24; by >= 0; by -= 8) hex += HEX[(word >>> by) & 255];
  return hex;
};
