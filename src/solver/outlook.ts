import { type Market, NONE } from '../market/market.js';
import { ALWAYS, NEVER, type Outlook, SOMETIMES } from '../market/result.js';
import type { Walk } from './walk.js';

/** Counts the groups that hire each agent. All matchings of a group hire the same agents. */
export function outlookOf({ left, right }: Market, walks: readonly Walk[]): Outlook {
  const hiredLeft = new Int32Array(left.size);
  const hiredRight = new Int32Array(right.size);
  let groups = 0;
  for (const { sizes, trace } of walks) {
    const { start, agent, from, to } = trace;
    for (let i = 0; i < sizes.length; i++) {
      // A change counts for its own group and for all that follow it in the walk.
      const following = sizes.length - i;
      for (let c = start[i]; c < start[i + 1]; c++) {
        if (from[c] === NONE) hiredLeft[agent[c]] += following;
        else hiredRight[left.partner[from[c]]] -= following;
        if (to[c] === NONE) hiredLeft[agent[c]] -= following;
        else hiredRight[left.partner[to[c]]] += following;
      }
    }
    groups += sizes.length;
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
