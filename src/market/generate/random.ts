/** Numbers in [0, 1), the same for the same seed on every machine: the sfc32 generator. Not for secrets. */
export function seededRandom(seed: string): () => number {
  const state = Int32Array.of(0, 0, 0, 1);
  const next = (): number => {
    const sum = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return (sum >>> 0) / 2 ** 32;
  };
  for (let i = 0; i < seed.length; i++) {
    state[2] ^= seed.charCodeAt(i);
    for (let round = 0; round < 4; round++) next();
  }
  for (let round = 0; round < 16; round++) next();
  return next;
}
