import { entryOf, type Market, NONE } from '../market/market.js';
import type { Cell, Matching, Measured, Pair } from '../market/result.js';
import { byRole, rolesOf } from './roles.js';

/** An agent would rather have exactly their entries before this one. A pair that is not acceptable takes no seat. */
interface Wishes {
  readonly ofProposers: Int32Array;
  readonly ofReceivers: Int32Array;
}

function wishesIn(market: Market, matching: Matching): Wishes {
  const { proposers, receivers } = rolesOf(market);
  const ofProposers = proposers.start.slice(1);
  const ofReceivers = new Int32Array(receivers.size);
  const free = receivers.capacity.slice();
  for (let d = 0; d < proposers.size; d++) {
    const e = matching[d];
    const entry = e === NONE ? NONE : entryOf(proposers, d, e);
    if (entry === NONE) continue;
    ofProposers[d] = entry;
    ofReceivers[e] = Math.max(ofReceivers[e], proposers.twin[entry]);
    free[e]--;
  }
  for (let e = 0; e < receivers.size; e++) if (free[e] > 0) ofReceivers[e] = receivers.start[e + 1];
  return { ofProposers, ofReceivers };
}

function frontierOf(market: Market, { ofProposers, ofReceivers }: Wishes): Pair[] {
  const { size, start, partner, twin } = rolesOf(market).proposers;
  const pairs: Pair[] = [];
  let best = ofReceivers.length;
  for (let d = 0; d < size && best > 0; d++) {
    const earlier = best;
    for (let k = start[d]; k < ofProposers[d]; k++) {
      if (partner[k] < best && twin[k] < ofReceivers[partner[k]]) best = partner[k];
    }
    if (best < earlier) pairs.push(byRole(market, [d, best]));
  }
  return market.single === 'left' ? pairs : pairs.reverse();
}

/** The wishing pairs that no other wishing pair beats or equals in merit on both sides, by left merit rank. */
export function frontier(market: Market, matching: Matching): Pair[] {
  return frontierOf(market, wishesIn(market, matching));
}

/** The measures of a matching of acceptable pairs. One that is stable in no cell has no maximal pairs. */
export function measure(market: Market, matching: Matching): Measured {
  const { proposers, receivers } = rolesOf(market);
  const wishes = wishesIn(market, matching);
  let [size, rows, columns, meritSum, rankSum] = [market.fixed.length, 0, 0, 0, 0];
  for (let d = 0; d < proposers.size; d++) {
    const e = matching[d];
    if (e === NONE) continue;
    size++;
    rows = d + 1;
    columns = Math.max(columns, e + 1);
    meritSum += d + e + 2;
    const entry = wishes.ofProposers[d];
    if (entry < proposers.start[d + 1])
      rankSum += proposers.place[entry] + receivers.place[proposers.twin[entry]];
  }

  // Each outer corner stops just short of one frontier pair's left agent and the previous one's right agent.
  const cutoffs = byRole(market, [rows, columns]);
  const wishing = frontierOf(market, wishes);
  const corners = [...wishing.map(([d]) => d), market.left.size].map((t, i): Cell => [
    t,
    i === 0 ? market.right.size : wishing[i - 1][1],
  ]);
  const maximalPairs = corners.filter(([t, s]) => t >= cutoffs[0] && s >= cutoffs[1]);
  return { matching, size, cutoffs, maximalPairs, meritSum, rankSum };
}
