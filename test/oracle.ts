/**
 * The definitions of docs/model.md, tried on every matching. It shares no code with src/, and works on native
 * markets with ties (broken by merit), capacities and rules. Matchings are arrays of [left id, right id], and
 * hold the fixed pairs. A quota of null asks for the ordinary notion.
 */

const SIDES = ['left', 'right'];
const OTHER = { left: 'right', right: 'left' };
const OWN = { left: 0, right: 1 };
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const holds = (pairs, [d, e]) => (pairs ?? []).some((pair) => pair[0] === d && pair[1] === e);

/** The same text for the same matching, whatever the order of its pairs. */
export const keyOf = (pairs) => JSON.stringify(pairs.map((pair) => JSON.stringify(pair)).sort());
export const keysOf = (matchings) => matchings.map(keyOf).sort();

/** Remembers a function of a market, a side and one or two ids. No test changes a market that it has asked about. */
function remembered(compute) {
  const markets = new WeakMap();
  return (market, side, id, other) => {
    if (!markets.has(market)) markets.set(market, { left: new Map(), right: new Map() });
    const people = markets.get(market)[side];
    const known = people.get(id) ?? people.set(id, new Map()).get(id);
    return known.get(other) ?? known.set(other, compute(market, side, id, other)).get(other);
  };
}

const person = (market, side, id) => market[side].find((each) => each.id === id);
const hirable = (market, side) => market[side].filter(({ eligible }) => eligible !== false);
const listed = (market, side, id, other) => person(market, side, id).prefers.flat().includes(other);

/** 0 for the ineligible. */
export const meritRank = remembered(
  (market, side, id) => hirable(market, side).findIndex((each) => each.id === id) + 1,
);

/** 1 plus the number of people whom `id` strictly preferred to `other`. */
export const placeOf = remembered((market, side, id, other) => {
  const { prefers } = person(market, side, id);
  const level = prefers.findIndex((tier) => [tier].flat().includes(other));
  return (level < 0 ? prefers : prefers.slice(0, level)).flat().length + 1;
});

/** Whether `id` would rather have `a` than `b`, once ties are broken. */
export function prefers(market, side, id, a, b) {
  const [first, second] = [placeOf(market, side, id, a), placeOf(market, side, id, b)];
  if (first !== second) return first < second;
  const order = market[OTHER[side]].map((each) => each.id);
  return order.indexOf(a) < order.indexOf(b);
}

const partnersOf = (pairs, side, id) =>
  pairs.filter((pair) => pair[OWN[side]] === id).map((pair) => pair[1 - OWN[side]]);

/** The pairs that were chosen, which are those that stability is about. */
export const chosenOf = (market, pairs) =>
  market.fixed ? pairs.filter((pair) => !holds(market.fixed, pair)) : pairs;

const seatsOf = (market, side, id) => person(market, side, id).capacity ?? 1;

export function hasFreeSeat(market, pairs, side, id) {
  let free = seatsOf(market, side, id);
  for (const pair of pairs) if (pair[OWN[side]] === id) free--;
  return free > 0;
}

export function isAcceptable(market, [d, e]) {
  const [byLeft, byRight] = [listed(market, 'left', d, e), listed(market, 'right', e, d)];
  const byRule = {
    mutual: byLeft && byRight,
    left: byLeft,
    right: byRight,
    either: byLeft || byRight,
    any: true,
  };
  const isWilling = (side, id, other) =>
    meritRank(market, side, id) > 0 &&
    hasFreeSeat(market, market.fixed ?? [], side, id) &&
    !person(market, side, id).refuses?.includes(other);
  return (
    byRule[market.acceptable ?? 'mutual'] &&
    isWilling('left', d, e) &&
    isWilling('right', e, d) &&
    !holds(market.forbidden, [d, e]) &&
    !holds(market.fixed, [d, e])
  );
}

const acceptable = new WeakMap();

/** By left merit rank, and then down that person's list. */
export function acceptablePairs(market) {
  if (acceptable.has(market)) return acceptable.get(market);
  const pairs = market.left.flatMap(({ id }) =>
    market.right
      .map((other) => [id, other.id])
      .filter((pair) => isAcceptable(market, pair))
      .sort((a, b) => (prefers(market, 'left', id, a[1], b[1]) ? -1 : 1)),
  );
  acceptable.set(market, pairs);
  return pairs;
}

const bothHaveFreeSeats = (market, pairs, [d, e]) =>
  hasFreeSeat(market, pairs, 'left', d) && hasFreeSeat(market, pairs, 'right', e);

/** Every matching of at most `quota` pairs: the fixed ones, and then acceptable ones by left merit rank. */
export function feasibleMatchings(market, quota = null) {
  let matchings = [market.fixed ?? []];
  for (const pair of acceptablePairs(market)) {
    const open = matchings.filter(
      (m) => m.length < (quota ?? Infinity) && bothHaveFreeSeats(market, m, pair),
    );
    matchings = matchings.concat(open.map((m) => [...m, pair]));
  }
  return matchings;
}

export function isFeasible(market, quota, pairs) {
  const fits = (side, id) => partnersOf(pairs, side, id).length <= seatsOf(market, side, id);
  return (
    pairs.length <= (quota ?? Infinity) &&
    new Set(pairs.map((pair) => JSON.stringify(pair))).size === pairs.length &&
    (market.fixed ?? []).every((pair) => holds(pairs, pair)) &&
    chosenOf(market, pairs).every((pair) => holds(acceptablePairs(market), pair)) &&
    pairs.every(([d, e]) => fits('left', d) && fits('right', e))
  );
}

/** The ways in which `id` could take `other`: null for a free seat, or a partner to leave. */
function waysToTake(market, pairs, side, id, other) {
  const partners = partnersOf(chosenOf(market, pairs), side, id);
  const worse = partners.filter((partner) => prefers(market, side, id, other, partner));
  return hasFreeSeat(market, pairs, side, id) ? [null, ...worse] : worse;
}

export function wishingPairs(market, pairs) {
  return acceptablePairs(market).filter(
    ([d, e]) =>
      !holds(pairs, [d, e]) &&
      waysToTake(market, pairs, 'left', d, e).length > 0 &&
      waysToTake(market, pairs, 'right', e, d).length > 0,
  );
}

export function cutoffsOf(market, pairs) {
  const chosen = chosenOf(market, pairs);
  return SIDES.map((side) => Math.max(0, ...chosen.map((pair) => meritRank(market, side, pair[OWN[side]]))));
}

const isInside = (market, [d, e], [t, s]) =>
  meritRank(market, 'left', d) <= t && meritRank(market, 'right', e) <= s;

/** The wishing pairs that break `notion`: 'cutoff', 'pairwise' or 'ordinary'. */
export function blockingPairs(market, quota, pairs, notion) {
  const wishing = wishingPairs(market, pairs);
  if (quota === null || notion === 'ordinary') return wishing;
  const cutoffs = cutoffsOf(market, pairs);
  const outranks = (side, a, b) => meritRank(market, side, a) < meritRank(market, side, b);
  return wishing.filter(([d, e]) => {
    if (pairs.length < quota && bothHaveFreeSeats(market, pairs, [d, e])) return true;
    if (notion === 'cutoff') return isInside(market, [d, e], cutoffs);
    return waysToTake(market, pairs, 'left', d, e).some((leftByD) =>
      waysToTake(market, pairs, 'right', e, d).some((leftByE) => {
        if (leftByD !== null) return leftByE !== null || outranks('right', e, leftByD);
        return leftByE !== null && outranks('left', d, leftByE);
      }),
    );
  });
}

export function isStable(market, quota, pairs, notion = 'cutoff') {
  return isFeasible(market, quota, pairs) && blockingPairs(market, quota, pairs, notion).length === 0;
}

export function stableMatchings(market, quota, notion = 'cutoff') {
  return feasibleMatchings(market, quota).filter((m) => blockingPairs(market, quota, m, notion).length === 0);
}

/** Whether the matching is an ordinary stable matching of the cell. */
export function isStableInCell(market, pairs, cell, wishing = wishingPairs(market, pairs)) {
  const inside = (pair) => isInside(market, pair, cell);
  const isOnGrid = SIDES.every((side) => cell[OWN[side]] <= hirable(market, side).length);
  return isOnGrid && chosenOf(market, pairs).every(inside) && !wishing.some(inside);
}

export function cellMatchings(market, cell) {
  return feasibleMatchings(market).filter((pairs) => isStableInCell(market, pairs, cell));
}

export function maximalPairsOf(market, pairs) {
  const wishing = wishingPairs(market, pairs);
  const stable = (t, s) => isStableInCell(market, pairs, [t, s], wishing);
  const corners = [];
  for (let t = 0; t <= market.left.length; t++) {
    for (let s = 0; s <= market.right.length; s++) {
      if (stable(t, s) && !stable(t + 1, s) && !stable(t, s + 1)) corners.push([t, s]);
    }
  }
  return corners;
}

/** The places that the people of each chosen pair gave one another. */
export function ranksOf(market, pairs) {
  const chosen = chosenOf(market, pairs);
  return {
    left: chosen.map(([d, e]) => placeOf(market, 'left', d, e)),
    right: chosen.map(([d, e]) => placeOf(market, 'right', e, d)),
  };
}

export function meritSumOf(market, pairs) {
  return sum(
    chosenOf(market, pairs).map(([d, e]) => meritRank(market, 'left', d) + meritRank(market, 'right', e)),
  );
}

export function rankSumOf(market, pairs) {
  const { left, right } = ranksOf(market, pairs);
  return sum(left) + sum(right);
}

/** Everything about the stable set, in the shape of an entry of `quotas` in fixtures/cases/small.json. */
export function expectedAt(market, quota) {
  const matchings = stableMatchings(market, quota).map((pairs) => ({
    pairs,
    cutoffs: cutoffsOf(market, pairs),
    maximalPairs: maximalPairsOf(market, pairs),
    meritSum: meritSumOf(market, pairs),
    rankSum: rankSumOf(market, pairs),
  }));
  const groups = new Map();
  for (const { cutoffs, pairs } of matchings) {
    const count = String(Number(groups.get(String(cutoffs))?.count ?? 0) + 1);
    groups.set(String(cutoffs), { cutoffs, size: pairs.length, count });
  }
  const [best] = matchings.toSorted(
    (a, b) => b.pairs.length - a.pairs.length || a.meritSum - b.meritSum || a.rankSum - b.rankSum,
  );
  const hiredIn = (times) => {
    const of = (side) =>
      market[side]
        .map(({ id }) => id)
        .filter(
          (id) => matchings.filter(({ pairs }) => partnersOf(pairs, side, id).length > 0).length === times,
        );
    return { left: of('left'), right: of('right') };
  };
  return {
    quota,
    count: String(matchings.length),
    groups: [...groups.values()].sort((a, b) => a.cutoffs[0] - b.cutoffs[0] || a.cutoffs[1] - b.cutoffs[1]),
    recommended: { size: best.pairs.length, meritSum: best.meritSum, rankSum: best.rankSum },
    alwaysHired: hiredIn(matchings.length),
    neverHired: hiredIn(0),
    matchings,
  };
}
