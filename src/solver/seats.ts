/** The two searches that are made for one partner each, the pairwise one and the paper's, work on seats. */
import { type AgentLists, linkSides } from '../market/link.js';
import { eachPair, type Market, NONE, type Side } from '../market/market.js';
import type { Matching } from '../market/result.js';

/** A one-to-one market in which a person's seats are consecutive agents, each with a copy of their list. */
export interface SeatMarket {
  readonly seats: Market;
  readonly toPeople: (matching: Matching) => Matching;
}

export const hasSeats = ({ single, right }: Market): boolean =>
  single === 'right' || right.capacity.some((seats) => seats > 1);

/** Seats beyond the length of a list are never used. Somebody with none is still an agent, with an empty list. */
const seatsOf = ({ capacity, start }: Side, agent: number): number =>
  Math.max(1, Math.min(capacity[agent], start[agent + 1] - start[agent]));

/** How many acceptable pairs the market of seats has. */
export function seatPairs({ left, right, single }: Market): number {
  const side = single === 'left' ? right : left;
  let pairs = 0;
  for (let a = 0; a < side.size; a++) pairs += seatsOf(side, a) * (side.start[a + 1] - side.start[a]);
  return pairs;
}

/** Agent a has the seats from `first[a]` up to `first[a + 1]`, and `owner` leads back. */
function numberSeats(side: Side): { first: Int32Array; owner: Int32Array } {
  const first = new Int32Array(side.size + 1);
  for (let a = 0; a < side.size; a++) first[a + 1] = first[a] + seatsOf(side, a);
  const owner = new Int32Array(first[side.size]);
  for (let a = 0; a < side.size; a++) owner.fill(a, first[a], first[a + 1]);
  return { first, owner };
}

function seatLists(side: Side, owner: Int32Array, otherFirst: Int32Array, pairs: number): AgentLists {
  const [start, choices, places] = [owner.length + 1, pairs, pairs].map((length) => new Int32Array(length));
  let end = 0;
  owner.forEach((agent, seat) => {
    for (let k = side.start[agent]; k < side.start[agent + 1]; k++) {
      for (let other = otherFirst[side.partner[k]]; other < otherFirst[side.partner[k] + 1]; other++) {
        choices[end] = other;
        places[end++] = side.place[k];
      }
    }
    start[seat + 1] = end;
  });
  return { start, choices, places, person: owner.map((a) => side.person[a]), capacity: owner.map(() => 1) };
}

export function seatMarket(market: Market): SeatMarket {
  if (!hasSeats(market)) return { seats: market, toPeople: (matching) => matching };
  const [left, right, pairs] = [numberSeats(market.left), numberSeats(market.right), seatPairs(market)];
  const seats: Market = {
    roster: market.roster,
    ...linkSides(
      seatLists(market.left, left.owner, right.first, pairs),
      seatLists(market.right, right.owner, left.first, pairs),
    ),
    single: 'left',
    fixed: market.fixed.map(([d, e]) => [left.first[d], right.first[e]]),
  };
  const toPeople = (ofSeats: Matching): Matching => {
    const matching = new Int32Array(market[market.single].size).fill(NONE);
    eachPair(seats, ofSeats, (d, e) => {
      if (market.single === 'left') matching[left.owner[d]] = right.owner[e];
      else matching[right.owner[e]] = left.owner[d];
    });
    return matching;
  };
  return { seats, toPeople };
}
