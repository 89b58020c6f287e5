/** Why are places left empty, and which looser rule of who can be paired would fill them? */
import { figure } from '../market/limits.js';
import { indexMarket, type Market } from '../market/market.js';
import { fewerSeats, seatsOn } from '../market/report.js';
import type { StableSet } from '../market/result.js';
import { type AcceptableRule, type SideName, SIDES } from '../market/roster.js';
import { counted, ruleText } from '../market/wording.js';
import { wholeSize } from '../solver/cell.js';

export interface Remedy {
  readonly acceptable: AcceptableRule;
  /** The pairs in the matching that is recommended under this rule. */
  readonly size: number;
}

export interface Unfilled {
  readonly places: number;
  readonly reason: string;
  /** The looser rules that fill more places, strictest first. */
  readonly remedies: readonly Remedy[];
  /** The looser rules that make too many pairs to be tried in passing. */
  readonly untried: readonly AcceptableRule[];
}

const LOOSER: Record<AcceptableRule, AcceptableRule[]> = {
  mutual: ['left', 'right', 'either', 'any'],
  left: ['either', 'any'],
  right: ['either', 'any'],
  either: ['any'],
  any: [],
};

/** The rules that are tried make this many pairs in all, or as many as the lists have entries if that is more. */
const TRIAL_PAIRS = 500_000;

/** No fewer than the pairs that a looser rule makes, and found in no time. */
function pairsAtMost({ roster, left, right }: Market, rule: AcceptableRule): number {
  if (rule === 'any') return left.size * right.size;
  if (rule === 'left' || rule === 'right') return roster[rule].choices.length;
  const onBothLists = roster.acceptable === 'mutual' ? left.partner.length : 0;
  return roster.left.choices.length + roster.right.choices.length - onBothLists;
}

/** The recommended matching has as many pairs as the quota or an ordinary stable matching, whichever is fewer. */
function tryRules(market: Market, wanted: number, size: number): Pick<Unfilled, 'remedies' | 'untried'> {
  const { roster } = market;
  const rules = LOOSER[roster.acceptable].filter(
    (rule) => pairsAtMost(market, rule) > market.left.partner.length,
  );
  const sizes = new Map<AcceptableRule, number>();
  let budget = Math.max(TRIAL_PAIRS, roster.left.choices.length + roster.right.choices.length);
  // The loosest are the likeliest to help.
  for (const acceptable of rules.toReversed()) {
    if (pairsAtMost(market, acceptable) > budget) continue;
    budget -= pairsAtMost(market, acceptable);
    // An index is kept for as long as its left side is, so the trial has a side of its own.
    const trial = indexMarket({ ...roster, left: { ...roster.left }, acceptable });
    sizes.set(acceptable, Math.min(wanted, wholeSize(trial)));
  }
  return {
    remedies: rules
      .map((acceptable) => ({ acceptable, size: sizes.get(acceptable) ?? 0 }))
      .filter((remedy) => remedy.size > size),
    untried: rules.filter((rule) => !sizes.has(rule)),
  };
}

function shortSide(market: Market): string {
  const side = seatsOn(market, 'left') <= seatsOn(market, 'right') ? 'left' : 'right';
  return `The ${market.roster.reading.sides[side]} side has room for only ${counted(fewerSeats(market), 'pair')}.`;
}

function stranded(market: Market, side: SideName): string[] {
  const { capacity, start } = market[side];
  const count = capacity.reduce((sum, seats, a) => sum + Number(seats > 0 && start[a] === start[a + 1]), 0);
  const name = market.roster.reading.sides[side];
  return count === 0
    ? []
    : [
        `${counted(count, 'person', 'people')} on the ${name} side ${count === 1 ? 'has' : 'have'} room, but no possible partner.`,
      ];
}

function whyNoMore(market: Market): string[] {
  const { acceptable, reading, forbidden, left, right } = market.roster;
  const barred =
    forbidden.length > 0 || left.refuses || right.refuses
      ? ', and never if the pair is refused or forbidden'
      : '';
  return [
    'No two of the people who still have room can be paired with each other.',
    `Two people can be paired ${ruleText(acceptable, reading.sides)}${barred}.`,
    ...SIDES.flatMap((side) => stranded(market, side)),
  ];
}

/** Null if the recommended matching fills the quota or, without one, the smaller side's seats. */
export function unfilledOf(market: Market, { quota, recommended: { size } }: StableSet): Unfilled | null {
  const seats = fewerSeats(market);
  const wanted = quota ?? seats;
  const places = wanted - size;
  if (places <= 0) return null;
  if (size === seats) return { places, reason: shortSide(market), remedies: [], untried: [] };
  const { remedies, untried } = tryRules(market, wanted, size);
  const sentences = [...whyNoMore(market), ...(wanted > seats ? [shortSide(market)] : [])];
  if (untried.length > 0) {
    const names = untried.map((rule) => `"${rule}" (up to ${figure(pairsAtMost(market, rule))})`).join(', ');
    sentences.push(`These looser rules make too many pairs to be tried in passing: ${names}.`);
  }
  const helps = (rule: AcceptableRule): boolean => remedies.some(({ acceptable }) => acceptable === rule);
  const idle = LOOSER[market.roster.acceptable].filter((rule) => !untried.includes(rule) && !helps(rule));
  if (remedies.length + untried.length === 0) sentences.push('No looser rule would fill more.');
  else if (idle.length > 0)
    sentences.push(`The looser rule ${idle.map((rule) => `"${rule}"`).join(' or ')} would fill no more.`);
  return { places, reason: sentences.join(' '), remedies, untried };
}
