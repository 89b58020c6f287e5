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
export const caseNamed = (name) => [...smallCases, ...mediumCases].find((each) => each.name === name);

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
export function anyMarket(most = 5) {
  const size = fc.oneof(fc.integer({ min: 1, max: most }), fc.constant(most));
  return fc.tuple(size, size).chain(([n, m]) => {
    const random = (share) =>
      fc
        .tuple(anyLists(n, m, Math.floor(m * share)), anyLists(m, n, Math.floor(n * share)))
        .map(([left, right]) => nativeFrom(left, right));
    const rich = anyLists(n, m, m).map((left) => opposed(left, m));
    return fc.oneof(random(0), random(0.6), random(1), rich);
  });
}

export const anyQuota = (most = 5) => fc.integer({ min: 1, max: most + 1 });
