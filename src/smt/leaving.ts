/** The pairwise notion asks whom a person would leave for a newcomer. */
import type { SideName } from '../market/roster.js';
import { FALSE, type Literal, type Term } from './formula.js';
import type { Unknown } from './unknown.js';

/** By entry, about the newcomer whom that entry names. */
export interface Leaving {
  /** The agent has a partner whom they like less. */
  readonly likesLess: Term[];
  /** The agent has a partner whom they like less, and whom the newcomer outranks in merit. */
  readonly outranked: Term[];
}

/** The agent's entries, from the worst in merit to the best. */
function byMerit({ market }: Unknown, name: SideName, agent: number): number[] {
  const { start, partner } = market[name];
  const entries = Array.from({ length: start[agent + 1] - start[agent] }, (_, k) => start[agent] + k);
  return entries.sort((a, b) => partner[b] - partner[a]);
}

/** With one partner, the two conditions can be stated apart. */
function oneSeat(unknown: Unknown, name: SideName, agent: number, { likesLess, outranked }: Leaving): void {
  const { paired, content, hired } = unknown[name];
  let worse = FALSE;
  for (const entry of byMerit(unknown, name, agent)) {
    likesLess[entry] = [-content[entry], hired[agent]];
    outranked[entry] = [-content[entry], worse];
    const label = `${name}_${agent + 1}_from_${unknown.market[name].partner[entry] + 1}`;
    worse = unknown.formula.or(label, [worse, paired[entry]]);
  }
}

/**
 * With several, both must hold of the same partner. The list is read from its end, and the pairs met so far are
 * kept in a Fenwick tree by merit, whose nodes say "one of these is a partner". So each entry needs a few nodes,
 * and not a literal for everybody whom it beats twice.
 */
function severalSeats(unknown: Unknown, name: SideName, agent: number, into: Leaving): void {
  const { formula, market } = unknown;
  const { start, partner } = market[name];
  const { paired } = unknown[name];
  // How many possible partners each entry's agent outranks.
  const beaten = new Map<number, number>();
  let possible = 0;
  for (const entry of byMerit(unknown, name, agent)) {
    beaten.set(entry, possible);
    if (paired[entry] !== FALSE) possible++;
  }

  const nodes = new Array<Literal>(possible + 1).fill(FALSE);
  const known = new Map<string, Literal>();
  let worse = FALSE;
  for (let entry = start[agent + 1] - 1; entry >= start[agent]; entry--) {
    const label = `${name}_${agent + 1}_after_${partner[entry] + 1}`;
    const count = beaten.get(entry) ?? 0;
    const parts: Literal[] = [];
    for (let node = count; node > 0; node -= node & -node) parts.push(nodes[node]);
    const outranked = known.get(parts.join()) ?? formula.or(`${label}_outranked`, parts);
    known.set(parts.join(), outranked);
    into.likesLess[entry] = [worse];
    into.outranked[entry] = [outranked];
    if (paired[entry] === FALSE) continue;
    worse = formula.or(`${label}_or_them`, [worse, paired[entry]]);
    for (let node = count + 1; node <= possible; node += node & -node) {
      nodes[node] = formula.or(`${label}_node_${node}`, [nodes[node], paired[entry]]);
    }
  }
}

export function leaving(unknown: Unknown, name: SideName): Leaving {
  const side = unknown.market[name];
  unknown.formula.comment(
    `${name}_A_from_B: the one partner of ${name} agent A has merit rank B or a worse one.`,
  );
  if (name !== unknown.market.single) {
    unknown.formula.comment(
      `With several seats, ${name}_A_after_B_or_them: A has B or a partner whom they like less. ` +
        `${name}_A_after_B_outranked: A has a partner whom they like less than B, and whom B outranks. ` +
        'The nodes are its parts.',
    );
  }
  const terms: Leaving = { likesLess: [], outranked: [] };
  for (let agent = 0; agent < side.size; agent++) {
    (side.capacity[agent] > 1 ? severalSeats : oneSeat)(unknown, name, agent, terms);
  }
  return terms;
}
