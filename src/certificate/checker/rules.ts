/**
 * The rules that rule cells out. A witness names one at a cell (t, s). If its premise holds there, no group of
 * the route's kind has its cutoffs (a, b) in the rule's rectangle:
 *
 *        b < s   s   b > s
 *       +-------+-+-------+
 * a < t | too   | |       |
 *     t | small-+-+-too   |
 * a > t |       | | large |
 *       +-------+-+-------+
 */
import type { StepName } from '../../market/witness.js';
import { type Index, NONE } from '../written/index.js';
import type { Rectangle } from './cover.js';
import type { LeftBest } from './left-best.js';
import type { Reach } from './reach.js';

export type Kind = 'full' | 'underFilled';

/** What a premise may read. `q` is the quota less the fixed pairs. */
export interface View {
  readonly index: Index;
  readonly q: number;
  readonly cell: LeftBest;
  readonly reach: Reach;
}

export interface Rule {
  readonly premise: string;
  /** The kind of group that it rules out, if not both. */
  readonly only?: Kind;
  /** Whether it reads the lists alone, so that the checker need not move to (t, s). */
  readonly isStatic?: true;
  /** Its file in lemmas/. */
  readonly lemma: string;
  readonly holds: (view: View, t: number, s: number) => boolean;
  readonly rulesOut: (t: number, s: number) => Rectangle;
}

const END = Infinity;

export const RULES = {
  'too-small': {
    premise: "the cell's size is below the quota",
    only: 'full',
    lemma: 'receiver-keeps',
    holds: ({ cell, q }) => cell.now.size < q,
    rulesOut: (t, s) => ({ a: [0, t], b: [0, s] }),
  },
  'too-large': {
    premise: "the cell's size is above the quota",
    only: 'full',
    lemma: 'receiver-keeps',
    holds: ({ cell, q }) => cell.now.size > q,
    rulesOut: (t, s) => ({ a: [t, END], b: [s, END] }),
  },
  'idle-column': {
    premise: "the cell's size is the quota, and its last right agent has no partner",
    only: 'full',
    lemma: 'receiver-keeps',
    holds: ({ cell, q }, _, s) => cell.now.size === q && s > 0 && cell.partnersOf(s - 1) === 0,
    rulesOut: (_, s) => ({ a: [0, END], b: [s, s] }),
  },
  'last-left-idle': {
    premise: "the cell's last left agent has no partner",
    lemma: 'offers-at-rest',
    holds: ({ cell }, t) => t > 0 && cell.entryOf(t - 1) === NONE,
    rulesOut: (t, s) => ({ a: [t, t], b: [0, s] }),
  },
  'last-right-idle': {
    premise: "the cell's last right agent has no partner",
    lemma: 'receiver-keeps',
    holds: ({ cell }, _, s) => s > 0 && cell.partnersOf(s - 1) === 0,
    rulesOut: (t, s) => ({ a: [0, t], b: [s, s] }),
  },
  'no-partners': {
    premise: "the cell's last right agent is in no acceptable pair",
    isStatic: true,
    lemma: 'tight-cell',
    holds: ({ index: { right } }, _, s) => s > 0 && right.start[s - 1] === right.start[s],
    rulesOut: (_, s) => ({ a: [0, END], b: [s, s] }),
  },
  'no-room': {
    premise: "the cell's size is at least the quota",
    only: 'underFilled',
    lemma: 'receiver-keeps',
    holds: ({ cell, q }) => cell.now.size >= q,
    rulesOut: (t, s) => ({ a: [t, END], b: [s, END] }),
  },
  'left-looks-out': {
    premise: 'a single left agent in the cell is acceptable with a right agent outside it',
    only: 'underFilled',
    lemma: 'offers-at-rest',
    holds: ({ cell }, _, s) => cell.now.reachOfSingles > s,
    rulesOut: (t, s) => ({ a: [t, END], b: [0, s] }),
  },
  'right-looks-out': {
    premise: 'a right agent in the cell with a free seat is acceptable with a left agent outside it',
    only: 'underFilled',
    lemma: 'receiver-keeps',
    holds: ({ cell }) => cell.hasSeatForOutsider(),
    rulesOut: (t, s) => ({ a: [0, t], b: [s, END] }),
  },
  'both-outside': {
    premise: 'both agents of an acceptable pair are outside the cell',
    only: 'underFilled',
    isStatic: true,
    lemma: 'outsiders',
    holds: ({ reach }, t, s) => reach.lastLeftPast[s] > t,
    rulesOut: (t, s) => ({ a: [0, t], b: [0, s] }),
  },
  'too-many-left-needed': {
    premise: 'the left agents who are acceptable with a right agent outside the cell would fill the quota',
    only: 'underFilled',
    isStatic: true,
    lemma: 'outsiders',
    holds: ({ reach, q }, _, s) => reach.leftNeeded[s] >= q,
    rulesOut: (_, s) => ({ a: [0, END], b: [0, s] }),
  },
  'too-many-right-needed': {
    premise: 'the right agents who are acceptable with a left agent outside the cell would fill the quota',
    only: 'underFilled',
    isStatic: true,
    lemma: 'outsiders',
    holds: ({ reach, q }, t) => reach.rightNeeded[t] >= q,
    rulesOut: (t) => ({ a: [0, t], b: [0, END] }),
  },
  'too-few-inside': {
    premise:
      'a right agent is acceptable with a left agent outside the cell, and with too few inside to be full',
    only: 'underFilled',
    isStatic: true,
    lemma: 'outsiders',
    holds: ({ reach }, t) => reach.lastIrreplaceable > t,
    rulesOut: (t) => ({ a: [0, t], b: [0, END] }),
  },
} satisfies Record<Exclude<StepName, 'group' | 'mark' | 'undo'>, Rule> as Record<string, Rule>;

/** Whether the stable matchings of the present cell are a group of this kind (lemmas/tight-cell.smt2). */
export function isGroup(view: View, kind: Kind): boolean {
  const { t, s, size } = view.cell.now;
  const meets = (name: StepName): boolean => RULES[name].holds(view, t, s);
  if (size === 0 || meets('last-left-idle') || meets('last-right-idle')) return false;
  if (kind === 'full') return size === view.q;
  // Two agents with free seats who accept each other cannot both be inside, as the cell's matching is stable.
  return size < view.q && !meets('left-looks-out') && !meets('right-looks-out') && !meets('both-outside');
}
