import { type Market, NONE } from '../market/market.js';
import type { Cell, Matching, Measured, Pair } from '../market/result.js';

/**
 * Each agent's entry for its partner; for a single, or one in an unacceptable pair, the end of its list. So an
 * agent wishes for exactly the entries before this one.
 */
function standing({ left, right }: Market, matching: Matching): { ofLeft: Int32Array; ofRight: Int32Array } {
  const ofLeft = left.start.slice(1);
  const ofRight = right.start.slice(1);
  for (let d = 0; d < left.size; d++) {
    if (matching[d] === NONE) continue;
    let k = left.start[d];
    while (k < ofLeft[d] && left.partner[k] !== matching[d]) k++;
    if (k === ofLeft[d]) continue;
    ofLeft[d] = k;
    ofRight[matching[d]] = left.twin[k];
  }
  return { ofLeft, ofRight };
}

function frontierOf({ left, right }: Market, ofLeft: Int32Array, ofRight: Int32Array): Pair[] {
  const pairs: Pair[] = [];
  let bestRight = right.size;
  for (let d = 0; d < left.size && bestRight > 0; d++) {
    const earlier = bestRight;
    for (let k = left.start[d]; k < ofLeft[d]; k++) {
      const e = left.partner[k];
      if (e < bestRight && left.twin[k] < ofRight[e]) bestRight = e;
    }
    if (bestRight < earlier) pairs.push([d, bestRight]);
  }
  return pairs;
}

/** The wishing pairs that no other wishing pair beats or equals in merit on both sides, by left merit rank. */
export function frontier(market: Market, matching: Matching): Pair[] {
  const { ofLeft, ofRight } = standing(market, matching);
  return frontierOf(market, ofLeft, ofRight);
}

/** The measures of a matching of acceptable pairs. One that is stable in no cell has no maximal pairs. */
export function measure(market: Market, matching: Matching): Measured {
  const { left, right } = market;
  const { ofLeft, ofRight } = standing(market, matching);
  let [size, t, s, meritSum, rankSum] = [0, 0, 0, 0, 0];
  for (let d = 0; d < left.size; d++) {
    const e = matching[d];
    if (e === NONE) continue;
    size++;
    t = d + 1;
    s = Math.max(s, e + 1);
    meritSum += d + e + 2;
    if (ofLeft[d] < left.start[d + 1]) rankSum += left.place[ofLeft[d]] + right.place[ofRight[e]];
  }

  // Each outer corner stops just short of one frontier pair's left agent and the previous one's right agent.
  const wishing = frontierOf(market, ofLeft, ofRight);
  const corners = [...wishing.map(([d]) => d), left.size].map((rows, i): Cell => [
    rows,
    i === 0 ? right.size : wishing[i - 1][1],
  ]);
  const maximalPairs = corners.filter(([rows, columns]) => rows >= t && columns >= s);
  return { matching, size, cutoffs: [t, s], maximalPairs, meritSum, rankSum };
}
