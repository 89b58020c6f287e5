import { type Market, NONE } from '../market/market.js';
import { ALWAYS, NEVER, type Outlook, SOMETIMES } from '../market/result.js';
import type { Walk } from './walk.js';

/** Counts the groups, or those of one size, that hire each agent. All matchings of a group hire the same agents. */
export function outlookOf({ left, right }: Market, walks: readonly Walk[], size?: number): Outlook {
  const hiredLeft = new Int32Array(left.size);
  const hiredRight = new Int32Array(right.size);
  let groups = 0;
  for (const { sizes, trace } of walks) {
    const { start, agent, from, to } = trace;
    // A change counts for its own group and for all that follow it in the walk.
    let following = 0;
    for (let i = sizes.length - 1; i >= 0; i--) {
      if (size === undefined || sizes[i] === size) following++;
      for (let c = start[i]; c < start[i + 1]; c++) {
        if (from[c] === NONE) hiredLeft[agent[c]] += following;
        else hiredRight[left.partner[from[c]]] -= following;
        if (to[c] === NONE) hiredLeft[agent[c]] -= following;
        else hiredRight[left.partner[to[c]]] += following;
      }
    }
    groups += following;
  }

  const classify = (hired: Int32Array): Uint8Array => {
    const outlook = new Uint8Array(hired.length);
    for (let a = 0; a < hired.length; a++) {
      outlook[a] = hired[a] === 0 ? NEVER : hired[a] === groups ? ALWAYS : SOMETIMES;
    }
    return outlook;
  };
  return { left: classify(hiredLeft), right: classify(hiredRight) };
}
