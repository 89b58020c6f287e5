import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { indexMarket } from '../src/market/market.js';
import { rosterOf } from '../src/market/native.js';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Public data, which belongs to others and lies beside the checkout. Its tests are skipped without it. */
export const sharedPath = (relative) => pathOf(`../../shared/${relative}`);
export const hasShared = existsSync(sharedPath('cases/real'));
export const readShared = (relative) => readJson(sharedPath(relative));

/** Made-up markets with every answer at every quota, and larger ones with counts, groups and outlook. */
export const smallCases = readJson(pathOf('fixtures/cases/small.json'));
export const mediumCases = readJson(pathOf('fixtures/cases/medium.json'));
/** The same with capacities, ties and rules, and with the ordinary and pairwise stable sets too. */
export const peopleCases = readJson(pathOf('fixtures/cases/people.json'));
// The file's outlooks leave out the ineligible, whom qstable reports as never hired.
for (const { market, quotas } of peopleCases) {
  for (const { neverHired } of quotas) {
    for (const side of ['left', 'right']) {
      const isNever = ({ id, eligible }) => eligible === false || neverHired[side].includes(id);
      neverHired[side] = market[side].filter(isNever).map(({ id }) => id);
    }
  }
}
export const caseNamed = (name) =>
  [...smallCases, ...mediumCases, ...peopleCases].find((each) => each.name === name);

export const marketOf = (native) => indexMarket(rosterOf(native));

const upTo = (n) => Array.from({ length: n }, (_, i) => i);

/** A native market from lists of indexes. */
export function nativeFrom(leftLists, rightLists) {
  const side = (lists, own, other) =>
    lists.map((list, i) => ({ id: `${own}${i + 1}`, prefers: list.map((j) => `${other}${j + 1}`) }));
  return { left: side(leftLists, 'd', 'e'), right: side(rightLists, 'e', 'd') };
}

/** The family with the most stable matchings known; n is a power of two. */
export function doubling(n) {
  const lists = upTo(n).map((i) => upTo(n).map((k) => i ^ k));
  return nativeFrom(
    lists,
    lists.map((list) => list.toReversed()),
  );
}

function anyLists(count, others, minLength) {
  const list = fc.shuffledSubarray(upTo(others), { minLength });
  return fc.array(list, { minLength: count, maxLength: count });
}

/** Each right agent likes best those who like it least, which makes many rotations. */
function opposed(leftLists, m) {
  const place = (d, e) => leftLists[d].indexOf(e);
  const rightLists = upTo(m).map((e) => upTo(leftLists.length).sort((a, b) => place(b, e) - place(a, e)));
  return nativeFrom(leftLists, rightLists);
}

/** Markets of up to `most` a side: complete, with short, empty and one-sided lists, or rich in rotations. */
export function anyMarket(most = 5, mostRight = most) {
  const size = (max) => fc.oneof(fc.integer({ min: 1, max }), fc.constant(max));
  return fc.tuple(size(most), size(mostRight)).chain(([n, m]) => {
    const random = (share) =>
      fc
        .tuple(anyLists(n, m, Math.floor(m * share)), anyLists(m, n, Math.floor(n * share)))
        .map(([left, right]) => nativeFrom(left, right));
    const rich = anyLists(n, m, m).map((left) => opposed(left, m));
    return fc.oneof(random(0), random(0.6), random(1), rich);
  });
}

export const anyQuota = (most = 5) => fc.integer({ min: 1, max: most + 1 });

/** Joins some neighbours of a list into ties. */
function withTies(list, joins) {
  const tiers = [];
  list.forEach((id, k) => (k > 0 && joins() ? tiers.at(-1).push(id) : tiers.push([id])));
  return tiers.map((tier) => (tier.length > 1 ? tier : tier[0]));
}

/** Gives a plain market seats on its right side, and some of the other things that real files have. */
function untidied({ left, right }, features, roll) {
  const has = (feature, oneIn) => features.includes(feature) && roll(oneIn) === 0;
  const peopleOf = (side, others, hasSeats) =>
    side.map(({ id, prefers }) => ({
      id,
      prefers: withTies(prefers, () => has('ties', 3)),
      ...(hasSeats && { capacity: 1 + roll(3) }),
      ...(has('absent', 10) && { capacity: 0 }),
      ...(has('absent', 10) && { eligible: false }),
      ...(has('rules', 5) && { refuses: [others[roll(others.length)].id] }),
    }));
  const market = {
    left: peopleOf(left, right, false),
    right: peopleOf(right, left, features.includes('seats')),
  };
  const pairs = market.left.flatMap((d) => market.right.map((e) => [d, e]));
  const forbidden = pairs.filter(() => has('rules', 10));
  const fixed = [];
  const canTake = (one, other) =>
    one.eligible !== false &&
    !one.refuses?.includes(other.id) &&
    fixed.filter((pair) => pair.includes(one)).length < (one.capacity ?? 1);
  for (const pair of pairs) {
    const [d, e] = pair;
    if (has('fixed', 8) && !forbidden.includes(pair) && canTake(d, e) && canTake(e, d)) fixed.push(pair);
  }
  const named = (some) => some.map(([d, e]) => [d.id, e.id]);
  return {
    ...market,
    ...(features.includes('rules') && { acceptable: ['mutual', 'left', 'right', 'either', 'any'][roll(5)] }),
    ...(forbidden.length > 0 && { forbidden: named(forbidden) }),
    ...(fixed.length > 0 && { fixed: named(fixed) }),
  };
}

/** The same market with its sides swapped. */
export function swapped({ left, right, acceptable, fixed, forbidden }) {
  const turned = (pairs) => pairs.map(([d, e]) => [e, d]);
  return {
    left: right,
    right: left,
    ...(acceptable && { acceptable: { left: 'right', right: 'left' }[acceptable] ?? acceptable }),
    ...(fixed && { fixed: turned(fixed) }),
    ...(forbidden && { forbidden: turned(forbidden) }),
  };
}

/**
 * Markets of people as they are: capacities on either side, ties, the ineligible, every rule, refusals, and
 * forbidden and fixed pairs. One side has up to `most` people, and the side with seats up to `mostWithSeats`.
 */
export function peopleMarkets(most = 5, mostWithSeats = 3) {
  const rolls = fc.array(fc.noBias(fc.nat(599)), { minLength: 101, maxLength: 101 });
  const features = fc.subarray(['ties', 'absent', 'rules', 'fixed']);
  return fc
    .tuple(anyMarket(most, mostWithSeats), features, rolls, fc.noBias(fc.nat(4)))
    .map(([plain, some, numbers, kind]) => {
      let next = 0;
      const roll = (sides) => numbers[next++ % numbers.length] % sides;
      const market = untidied(plain, kind > 0 ? [...some, 'seats'] : some, roll);
      return kind > 2 ? swapped(market) : market;
    });
}

/** A market of people, with a quota that has room for its fixed pairs. */
export const peopleAtQuota = (most = 5, mostWithSeats = 3) =>
  fc
    .tuple(peopleMarkets(most, mostWithSeats), anyQuota(most))
    .map(([market, quota]) => [market, Math.max(quota, market.fixed?.length ?? 0)]);
