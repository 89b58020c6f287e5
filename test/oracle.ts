/**
 * The definitions of docs/model.md, tried on every matching. It shares no code with src/, and works on plain
 * native markets: strict lists, everybody eligible, one seat each. Matchings are arrays of [left id, right id].
 */

const rank = (side, id) => side.findIndex((agent) => agent.id === id) + 1;
const list = (side, id) => side[rank(side, id) - 1].prefers;
const partnerOfLeft = (pairs, d) => pairs.find((pair) => pair[0] === d)?.[1];
const partnerOfRight = (pairs, e) => pairs.find((pair) => pair[1] === e)?.[0];
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** The same text for the same matching, whatever the order of its pairs. */
export const keyOf = (pairs) => JSON.stringify(pairs.map((pair) => JSON.stringify(pair)).sort());
export const keysOf = (matchings) => matchings.map(keyOf).sort();

export function acceptablePairs(market) {
  return market.left.flatMap(({ id, prefers }) =>
    prefers.filter((e) => list(market.right, e).includes(id)).map((e) => [id, e]),
  );
}

/** Every matching of at most `quota` acceptable pairs, each by left merit rank. */
export function feasibleMatchings(market, quota = Infinity) {
  let matchings = [[]];
  for (const [d, e] of acceptablePairs(market)) {
    const open = matchings.filter(
      (m) => m.length < quota && m.every((pair) => pair[0] !== d && pair[1] !== e),
    );
    matchings = matchings.concat(open.map((m) => [...m, [d, e]]));
  }
  return matchings;
}

export function isFeasible(market, quota, pairs) {
  const acceptable = acceptablePairs(market);
  return (
    pairs.length <= quota &&
    new Set(pairs.map(([d]) => d)).size === pairs.length &&
    new Set(pairs.map(([, e]) => e)).size === pairs.length &&
    pairs.every(([d, e]) => acceptable.some((pair) => pair[0] === d && pair[1] === e))
  );
}

export function wishingPairs(market, pairs) {
  const wants = (prefers, other, partner) =>
    partner === undefined || prefers.indexOf(other) < prefers.indexOf(partner);
  return acceptablePairs(market).filter(
    ([d, e]) =>
      wants(list(market.left, d), e, partnerOfLeft(pairs, d)) &&
      wants(list(market.right, e), d, partnerOfRight(pairs, e)),
  );
}

export function cutoffsOf(market, pairs) {
  return [
    Math.max(0, ...pairs.map(([d]) => rank(market.left, d))),
    Math.max(0, ...pairs.map(([, e]) => rank(market.right, e))),
  ];
}

/** The wishing pairs that break `notion`: 'cutoff' or 'pairwise'. */
export function blockingPairs(market, quota, pairs, notion) {
  const [t, s] = cutoffsOf(market, pairs);
  return wishingPairs(market, pairs).filter(([d, e]) => {
    const [ofD, ofE] = [partnerOfLeft(pairs, d), partnerOfRight(pairs, e)];
    if (ofD === undefined && ofE === undefined && pairs.length < quota) return true;
    if (notion === 'cutoff') return rank(market.left, d) <= t && rank(market.right, e) <= s;
    if (ofD !== undefined && ofE !== undefined) return true;
    if (ofD !== undefined) return rank(market.right, e) < rank(market.right, ofD);
    return ofE !== undefined && rank(market.left, d) < rank(market.left, ofE);
  });
}

export function isStable(market, quota, pairs, notion = 'cutoff') {
  return isFeasible(market, quota, pairs) && blockingPairs(market, quota, pairs, notion).length === 0;
}

export function stableMatchings(market, quota, notion = 'cutoff') {
  return feasibleMatchings(market, quota).filter((m) => blockingPairs(market, quota, m, notion).length === 0);
}

/** Whether the matching is an ordinary stable matching of the cell. */
export function isStableInCell(market, pairs, [t, s], wishing = wishingPairs(market, pairs)) {
  const inside = ([d, e]) => rank(market.left, d) <= t && rank(market.right, e) <= s;
  return t <= market.left.length && s <= market.right.length && pairs.every(inside) && !wishing.some(inside);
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

/** The places that the hired gave their partners, from 1. */
export function ranksOf(market, pairs) {
  return {
    left: pairs.map(([d, e]) => list(market.left, d).indexOf(e) + 1),
    right: pairs.map(([d, e]) => list(market.right, e).indexOf(d) + 1),
  };
}

export function meritSumOf(market, pairs) {
  return sum(pairs.map(([d, e]) => rank(market.left, d) + rank(market.right, e)));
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
    const of = (side, partnerOf) =>
      side
        .map(({ id }) => id)
        .filter((id) => matchings.filter(({ pairs }) => partnerOf(pairs, id) !== undefined).length === times);
    return { left: of(market.left, partnerOfLeft), right: of(market.right, partnerOfRight) };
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
