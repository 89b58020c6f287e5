/** Textbook deferred acceptance in the cell (t, s), on the same arrays as the solver. Returns the held offers. */
export function deferredAcceptance({ left, right }, t = left.size, s = right.size) {
  const { start, partner, twin } = left;
  const next = start.slice(0, t);
  const held = new Int32Array(2 * s).fill(0x7fffffff);
  for (let first = 0; first < t; first++) {
    for (let d = first; d < t && next[d] < start[d + 1];) {
      const k = next[d]++;
      const slot = 2 * partner[k];
      if (partner[k] >= s || held[slot] < twin[k]) continue;
      const displaced = held[slot + 1];
      held[slot] = twin[k];
      held[slot + 1] = d;
      d = displaced;
    }
  }
  return held;
}

/** The plain way to the groups: one deferred acceptance for each cell of the grid. */
export function solveEveryCell(market) {
  for (let t = 1; t <= market.left.size; t++) {
    for (let s = 1; s <= market.right.size; s++) deferredAcceptance(market, t, s);
  }
}

/** Arguments for a Node process that only reads and parses a file. */
export const parseOnly = (file) => ['-e', 'JSON.parse(fs.readFileSync(process.argv[1], "utf8"))', file];
