import { type Market, NONE, type Side } from '../market/market.js';
import type { Cell, Matching, Pair } from '../market/result.js';
import type { SideName } from '../market/roster.js';
import { FALSE, Formula, type Literal, type Term } from './formula.js';
import type { Model } from './z3.js';

export interface UnknownSide {
  /** By entry: the two are partners. */
  readonly paired: Int32Array;
  /** By entry: the agent has no free seat, and no partner worse than this one. */
  readonly content: Int32Array;
  /** By entry: the agent has no free seat, and only partners better than this one. */
  readonly betterOff: Int32Array;
  /** By agent: they have a partner. */
  readonly hired: Int32Array;
  /** By agent: they have no free seat. FALSE for those who cannot fill their seats. */
  readonly full: Int32Array;
  /** By agent, and FALSE past the last: they are hired, or outrank somebody hired on their side. */
  readonly within: Int32Array;
}

/** A matching of acceptable pairs, as Boolean variables. Nothing is said yet of its size or stability. */
export interface Unknown extends Readonly<Record<SideName, UnknownSide>> {
  readonly market: Market;
  readonly formula: Formula;
}

/** Fills in one agent's literals. `label` starts the names of their variables. */
type Seating = (formula: Formula, label: string, side: Side, agent: number, into: UnknownSide) => void;

/** A ladder from the top of the list. Nobody has a partner and also a better one. */
const oneSeat: Seating = (formula, label, side, agent, { paired, content, betterOff, hired, full }) => {
  let soFar = FALSE;
  for (let entry = side.start[agent]; entry < side.start[agent + 1]; entry++) {
    formula.forbid([soFar, paired[entry]]);
    betterOff[entry] = soFar;
    soFar = content[entry] = formula.or(`${label}_content_${side.partner[entry] + 1}`, [
      soFar,
      paired[entry],
    ]);
  }
  hired[agent] = full[agent] = soFar;
};

/** A count of the partners, and a ladder from the end of the list. */
const severalSeats: Seating = (formula, label, side, agent, { paired, content, betterOff, hired, full }) => {
  const [first, end] = [side.start[agent], side.start[agent + 1]];
  const partners = [...paired.subarray(first, end)];
  formula.forbid([formula.atLeast(`${label}_overfull`, partners, side.capacity[agent] + 1)]);
  hired[agent] = formula.or(`${label}_hired`, partners);
  full[agent] = formula.atLeast(`${label}_full`, partners, side.capacity[agent]);
  let wants = -full[agent];
  for (let entry = end - 1; entry >= first; entry--) {
    content[entry] = -wants;
    wants = formula.or(`${label}_open_to_${side.partner[entry] + 1}`, [wants, paired[entry]]);
    betterOff[entry] = -wants;
  }
};

function unknownSide(formula: Formula, name: SideName, side: Side, paired: Int32Array): UnknownSide {
  const literals = {
    paired,
    content: new Int32Array(paired.length),
    betterOff: new Int32Array(paired.length),
    hired: new Int32Array(side.size),
    full: new Int32Array(side.size),
    within: new Int32Array(side.size + 1).fill(FALSE),
  };
  formula.comment(
    `${name}_A_content_B: ${name} agent A, who has one seat, has B or a partner whom they prefer. The last of ` +
      'these says that A is hired. Nobody has a partner and also a better one.',
  );
  if (side.capacity.some((seats) => seats > 1)) {
    formula.comment(
      `${name}_A_open_to_B: ${name} agent A, who has several seats, has a free one, or has B or a partner ` +
        'whom they like less. Nobody has more partners than seats.',
    );
  }
  for (let agent = 0; agent < side.size; agent++) {
    const seating = side.capacity[agent] > 1 ? severalSeats : oneSeat;
    seating(formula, `${name}_${agent + 1}`, side, agent, literals);
  }

  formula.comment(`${name}_A_within: ${name} agent A is hired, or outranks somebody hired on their side.`);
  const { hired, within } = literals;
  for (let agent = side.size - 1; agent >= 0; agent--) {
    within[agent] = formula.or(`${name}_${agent + 1}_within`, [hired[agent], within[agent + 1]]);
  }
  return literals;
}

/** An acceptable pair is named by its entry on the market's single side. These are its left and right agents. */
export function pairAt(market: Market, entry: number): Pair {
  const { left, right } = market;
  return market.single === 'left'
    ? [right.partner[left.twin[entry]], left.partner[entry]]
    : [right.partner[entry], left.partner[right.twin[entry]]];
}

/** With `usable`, a set of the single side's entries, the matching is made of those pairs alone. */
export function unknownMatching(market: Market, usable?: ReadonlySet<number>): Unknown {
  const formula = new Formula();
  const paired = market[market.single].partner.map((_, entry) => {
    const [d, e] = pairAt(market, entry);
    return (usable?.has(entry) ?? true) ? formula.variable(`pair_${d + 1}_${e + 1}`) : FALSE;
  });
  const sideOf = (name: SideName): UnknownSide => {
    const side = market[name];
    return unknownSide(
      formula,
      name,
      side,
      name === market.single ? paired : side.twin.map((k) => paired[k]),
    );
  };
  return { market, formula, left: sideOf('left'), right: sideOf('right') };
}

export function hasCutoffs({ left, right }: Unknown, [t, s]: Cell): Term {
  const endsAt = ({ within }: UnknownSide, cutoff: number): Literal[] =>
    cutoff === 0 ? [-within[0]] : [within[cutoff - 1], -within[cutoff]];
  return [...endsAt(left, t), ...endsAt(right, s)];
}

export function matchingIn(model: Model, unknown: Unknown): Matching {
  const { single } = unknown.market;
  const { size, start, partner } = unknown.market[single];
  const matching = new Int32Array(size).fill(NONE);
  for (let agent = 0; agent < size; agent++) {
    for (let entry = start[agent]; entry < start[agent + 1]; entry++) {
      if (model(unknown[single].paired[entry])) matching[agent] = partner[entry];
    }
  }
  return matching;
}
