import { type Market, NONE, type Side } from '../market/market.js';
import type { Cell, Matching, Pair } from '../market/result.js';
import type { SideName } from '../market/roster.js';
import { FALSE, Formula, type Literal, type Term } from './formula.js';
import type { Model } from './z3.js';

export interface UnknownSide {
  /** By entry: the two are partners. */
  readonly paired: Int32Array;
  /** By entry: the agent has this partner or a better one. */
  readonly content: Int32Array;
  /** By entry: the agent has a better partner than this one. */
  readonly betterOff: Int32Array;
  /** By agent. */
  readonly hired: Int32Array;
  /** By agent, and FALSE past the last: it is hired, or outranks somebody hired on its side. */
  readonly within: Int32Array;
}

/** A matching of acceptable pairs, as Boolean variables. Nothing is said yet of its size or stability. */
export interface Unknown extends Readonly<Record<SideName, UnknownSide>> {
  readonly market: Market;
  readonly formula: Formula;
}

function unknownSide(formula: Formula, name: SideName, side: Side, paired: Int32Array): UnknownSide {
  const content = new Int32Array(paired.length);
  const betterOff = new Int32Array(paired.length);
  const hired = new Int32Array(side.size);
  formula.comment(
    `${name}_A_content_B: ${name} agent A has B or a partner that it prefers. The last of these says that ` +
      'A is hired. Nobody has a partner and also a better one.',
  );
  for (let agent = 0; agent < side.size; agent++) {
    let soFar = FALSE;
    for (let entry = side.start[agent]; entry < side.start[agent + 1]; entry++) {
      formula.forbid([soFar, paired[entry]]);
      betterOff[entry] = soFar;
      soFar = formula.or(`${name}_${agent + 1}_content_${side.partner[entry] + 1}`, [soFar, paired[entry]]);
      content[entry] = soFar;
    }
    hired[agent] = soFar;
  }

  formula.comment(`${name}_A_within: ${name} agent A is hired, or outranks somebody hired on its side.`);
  const within = new Int32Array(side.size + 1).fill(FALSE);
  for (let agent = side.size - 1; agent >= 0; agent--) {
    within[agent] = formula.or(`${name}_${agent + 1}_within`, [hired[agent], within[agent + 1]]);
  }
  return { paired, content, betterOff, hired, within };
}

/** With `usable`, a set of left entries, the matching is made of those pairs alone. */
export function unknownMatching(market: Market, usable?: ReadonlySet<number>): Unknown {
  const { left, right } = market;
  const formula = new Formula();
  const paired = new Int32Array(left.partner.length).fill(FALSE);
  for (let d = 0; d < left.size; d++) {
    for (let entry = left.start[d]; entry < left.start[d + 1]; entry++) {
      if (usable?.has(entry) ?? true)
        paired[entry] = formula.variable(`pair_${d + 1}_${left.partner[entry] + 1}`);
    }
  }
  const mirrored = right.twin.map((entry) => paired[entry]);
  return {
    market,
    formula,
    left: unknownSide(formula, 'left', left, paired),
    right: unknownSide(formula, 'right', right, mirrored),
  };
}

export function hasCutoffs({ left, right }: Unknown, [t, s]: Cell): Term {
  const endsAt = ({ within }: UnknownSide, cutoff: number): Literal[] =>
    cutoff === 0 ? [-within[0]] : [within[cutoff - 1], -within[cutoff]];
  return [...endsAt(left, t), ...endsAt(right, s)];
}

/** The two agents of a left entry. */
export function pairAt({ left, right }: Market, entry: number): Pair {
  return [right.partner[left.twin[entry]], left.partner[entry]];
}

export function matchingIn(model: Model, { market, left }: Unknown): Matching {
  const matching = new Int32Array(market.left.size).fill(NONE);
  left.paired.forEach((literal, entry) => {
    const [d, e] = pairAt(market, entry);
    if (model(literal)) matching[d] = e;
  });
  return matching;
}
