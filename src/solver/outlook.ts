import { type Market, NONE } from '../market/market.js';
import { ALWAYS, classify, type Outlook } from '../market/result.js';
import { rolesOf } from './roles.js';
import type { Walk } from './walk.js';

/** An outlook from the proposers' and the receivers'. Whoever is in a fixed pair is always hired. */
export function outlookByRole(
  { single, fixed }: Market,
  ofProposers: Uint8Array,
  ofReceivers: Uint8Array,
): Outlook {
  const [left, right] = single === 'left' ? [ofProposers, ofReceivers] : [ofReceivers, ofProposers];
  for (const [d, e] of fixed) left[d] = right[e] = ALWAYS;
  return { left, right };
}

/** One side's outlook, four agents at a time. Up to three at the end are left out. */
export const wordsOf = ({ buffer, byteOffset, length }: Uint8Array): Int32Array =>
  new Int32Array(buffer, byteOffset, length >> 2);

/** Counts the groups, or those of one size, that hire each agent. All matchings of a group hire the same agents. */
export function outlookOf(market: Market, walks: readonly Walk[], size?: number): Outlook {
  const { proposers, receivers } = rolesOf(market);
  const { partner } = proposers;
  const ofProposers = new Int32Array(proposers.size);
  const ofReceivers = new Int32Array(receivers.size);
  let groups = 0;
  for (const { sizes, trace } of walks) {
    const { start, agent, from, to } = trace;
    const held = new Int32Array(receivers.size);
    // A change counts for its own group and for all that follow it in the walk.
    let following = size === undefined ? sizes.length : sizes.filter((each) => each === size).length;
    groups += following;
    for (let i = 0; following > 0; i++) {
      for (let c = start[i]; c < start[i + 1]; c++) {
        if (from[c] === NONE) ofProposers[agent[c]] += following;
        else if (--held[partner[from[c]]] === 0) ofReceivers[partner[from[c]]] -= following;
        if (to[c] === NONE) ofProposers[agent[c]] -= following;
        else if (held[partner[to[c]]]++ === 0) ofReceivers[partner[to[c]]] += following;
      }
      if (size === undefined || sizes[i] === size) following--;
    }
  }

  return outlookByRole(market, classify(ofProposers, groups), classify(ofReceivers, groups));
}
