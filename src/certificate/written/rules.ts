/** Holds what a market says of its seats, its fixed pairs, its ties and its lotteries to its lists. */
import type { Roster, RosterSide, SideName } from '../../market/roster.js';
import { quote } from '../../market/wording.js';
import { sha256 } from '../sha256.js';
import { type Index, oriented } from './index.js';

const SIDES = ['left', 'right'] as const;
const PSEUDONYM = /^Erased person \d+$/;

/** Whether people stand in the order of their lottery tickets. A pseudonym's ticket cannot be drawn again. */
function isDrawn(
  order: Iterable<number>,
  seed: string,
  side: SideName,
  { ids, erased }: RosterSide,
): boolean {
  const isErased = new Set(erased);
  let last = 0;
  for (const p of order) {
    if (isErased.has(p)) continue;
    const ticket = parseInt(sha256([`${seed}\n${side}\n${ids[p]}`]).slice(0, 12), 16);
    if (ticket < last) return false;
    last = ticket;
  }
  return true;
}

function lotteryFault(roster: Roster, side: SideName): string | null {
  const { ids, draw, erased } = roster[side];
  const { meritLottery } = roster.reading;
  // Otherwise anybody could be moved up a lottery, under their own name.
  const named = erased.find((p) => !PSEUDONYM.test(ids[p]));
  if (named !== undefined) return `${quote(ids[named])} is marked as erased, and is no pseudonym.`;
  if (meritLottery?.sides.includes(side) && !isDrawn(ids.keys(), meritLottery.seed, side, roster[side]))
    return `The ${side} side's merit order is not the one that the seed draws.`;
  if (roster.seed === null || draw === null)
    return roster.seed === draw ? null : 'A lottery for ties needs both a seed and a draw.';
  const order = [...ids.keys()].sort((p, q) => draw[p] - draw[q]);
  const isOrder = draw.length === ids.length && order.every((p, position) => draw[p] === position);
  return isOrder && isDrawn(order, roster.seed, side, roster[side])
    ? null
    : `The ${side} side's lottery for ties is not the one that the seed draws.`;
}

function tieFault({ ids, start, choices, tied }: RosterSide, { draw }: RosterSide): string | null {
  const position = (k: number): number => (draw ? draw[choices[k]] : choices[k]);
  for (let p = 0; tied && p < ids.length; p++) {
    for (let k = start[p]; k < start[p + 1]; k++) {
      if (tied[k] && (k === start[p] || position(k - 1) >= position(k)))
        return `A tie in the list of ${quote(ids[p])} is not broken ${draw ? 'as the lottery fell' : 'by merit'}.`;
    }
  }
  return null;
}

function fixedFault({ left, right, fixed, forbidden }: Roster): string | null {
  const met = new Set(forbidden.map(String));
  const taken = new Map<RosterSide, Int32Array>([left, right].map((side) => [side, side.capacity.slice()]));
  const takes = (side: RosterSide, p: number, q: number): boolean => {
    const { eligible, refuses } = side;
    const isRefused = refuses?.choices.subarray(refuses.start[p], refuses.start[p + 1]).includes(q);
    return eligible[p] === 1 && !isRefused && (taken.get(side) as Int32Array)[p]-- > 0;
  };
  for (const [p, q] of fixed) {
    if (met.has(`${p},${q}`) || !takes(left, p, q) || !takes(right, q, p)) {
      const pair = `${quote(left.ids[p])} and ${quote(right.ids[q])}`;
      return `The fixed pair of ${pair} is repeated, forbidden, refused, not eligible or over a capacity.`;
    }
    met.add(`${p},${q}`);
  }
  return null;
}

/** The first thing about a roster that is not as the model says, or null. */
export function rosterFault(roster: Roster): string | null {
  if (SIDES.every((side) => roster[side].capacity.some((seats) => seats > 1)))
    return 'Both sides have capacities above 1.';
  return (
    lotteryFault(roster, 'left') ??
    lotteryFault(roster, 'right') ??
    tieFault(roster.left, roster.right) ??
    tieFault(roster.right, roster.left) ??
    fixedFault(roster)
  );
}

/** The ties that were written, and one for each person who can be paired with several whom they did not list. */
export function tiesInLists(index: Index): number {
  let ties = 0;
  oriented(index, index.left, index.right).forEach(({ person, start, place }, i) => {
    const written = index.written[SIDES[i]];
    written.tied?.forEach((isTied, k, tied) => (ties += isTied && !tied[k - 1] ? 1 : 0));
    person.forEach((p, agent) => {
      const lastButOne = start[agent + 1] - 2;
      if (lastButOne >= start[agent] && place[lastButOne] > written.start[p + 1] - written.start[p]) ties++;
    });
  });
  return ties;
}
