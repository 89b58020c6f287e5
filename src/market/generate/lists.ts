/** Draws the lists of a made-up market. */
import type { Lists } from '../roster.js';
import { type GenerateOptions, sizesOf } from './options.js';
import { seededRandom } from './random.js';

/** Above every agent, so that a sort key can hold one in its low bits. */
const KEY_BASE = 2 ** 22;
const DEFAULT_CORRELATION = 0.5;
/** Up to this length, insertion beats a call to the built-in sort. */
const SHORT_LIST = 32;

type Random = () => number;

const evenStarts = (count: number, length: number): Int32Array =>
  new Int32Array(count + 1).map((_, agent) => agent * length);

/** Agent i lists i xor 0, i xor 1, and so on, with `flip` also xored in: all ones reverses the list. */
function doublingLists(n: number, flip: number): Lists {
  const choices = new Int32Array(n * n).map((_, k) => Math.floor(k / n) ^ (k % n) ^ flip);
  return { start: evenStarts(n, n), choices };
}

/** Each list favours the popular: the most popular tenth get about a third of all applications. */
function drawApplications(count: number, standing: Float32Array, length: number, random: Random): Lists {
  const byStanding = Int32Array.from(standing.keys()).sort((a, b) => standing[a] - standing[b]);
  const latestChooser = new Int32Array(standing.length).fill(-1);
  const choices = new Int32Array(count * length);
  for (let k = 0; k < choices.length; k++) {
    const chooser = Math.floor(k / length);
    let at = Math.floor(random() ** 2 * standing.length);
    while (latestChooser[at] === chooser) at = (at + 1) % standing.length;
    latestChooser[at] = chooser;
    choices[k] = byStanding[at];
  }
  return { start: evenStarts(count, length), choices };
}

/** Each list is the head of one pool, shuffled that far again, so it is in a uniform order. */
function drawLists(count: number, others: number, length: number, random: Random): Lists {
  const pool = new Int32Array(others).map((_, other) => other);
  const choices = new Int32Array(count * length);
  for (let k = 0; k < choices.length;) {
    for (let i = 0; i < length; i++) {
      const j = i + Math.floor(random() * (others - i));
      choices[k++] = pool[j];
      pool[j] = pool[i];
      pool[i] = choices[k - 1];
    }
  }
  return { start: evenStarts(count, length), choices };
}

/** The other side's lists: everyone lists, in a uniform order, those who listed them. */
function listBack(lists: Lists, count: number, random: Random): Lists {
  const start = new Int32Array(count + 1);
  for (let k = 0; k < lists.choices.length; k++) start[lists.choices[k] + 1]++;
  for (let agent = 0; agent < count; agent++) start[agent + 1] += start[agent];

  const end = start.slice(0, count);
  const choices = new Int32Array(lists.choices.length);
  for (let other = 0; other + 1 < lists.start.length; other++) {
    for (let k = lists.start[other]; k < lists.start[other + 1]; k++)
      choices[end[lists.choices[k]]++] = other;
  }
  for (let agent = 0; agent < count; agent++) {
    for (let k = start[agent] + 1; k < start[agent + 1]; k++) {
      const j = start[agent] + Math.floor(random() * (k - start[agent] + 1));
      const choice = choices[k];
      choices[k] = choices[j];
      choices[j] = choice;
    }
  }
  return { start, choices };
}

function sortHead(keys: Float64Array, length: number): void {
  if (length > SHORT_LIST) return void keys.subarray(0, length).sort();
  for (let i = 1; i < length; i++) {
    const key = keys[i];
    let j = i;
    for (; j > 0 && keys[j - 1] > key; j--) keys[j] = keys[j - 1];
    keys[j] = key;
  }
}

/** Orders each list by a mix of the choices' `standing`, which is lowest for the most popular, and taste. */
function orderLists({ start, choices }: Lists, standing: Float32Array, weight: number, random: Random): void {
  // A key holds the score above the choice, in the 53 bits that a double keeps exactly.
  const keys = new Float64Array(standing.length);
  for (let agent = 0; agent + 1 < start.length; agent++) {
    const first = start[agent];
    const length = start[agent + 1] - first;
    for (let i = 0; i < length; i++) {
      const score = weight * standing[choices[first + i]] + (1 - weight) * random();
      keys[i] = Math.floor(score * 2 ** 30) * KEY_BASE + choices[first + i];
    }
    sortHead(keys, length);
    for (let i = 0; i < length; i++) choices[first + i] = keys[i] - Math.floor(keys[i] / KEY_BASE) * KEY_BASE;
  }
}

/** The lists of those who draw them, and those of the others. */
export function listsOf(options: GenerateOptions): [Lists, Lists] {
  const [choosers, others] = sizesOf(options);
  const { kind = 'uniform', listLength = others, seed = 1 } = options;
  if (kind === 'doubling') return [doublingLists(choosers, 0), doublingLists(choosers, choosers - 1)];

  const random = seededRandom(String(seed));
  const standings = (count: number): Float32Array =>
    new Float32Array(count).map((_, agent) => (kind === 'popular-merit' ? agent / count : random()));
  const popularity = kind === 'admissions' ? standings(others) : null;
  const drawn = popularity
    ? drawApplications(choosers, popularity, listLength, random)
    : drawLists(choosers, others, listLength, random);
  const returned = listBack(drawn, others, random);
  if (kind !== 'uniform') {
    const weight = kind === 'same-list' ? 1 : (options.correlation ?? DEFAULT_CORRELATION);
    orderLists(drawn, popularity ?? standings(others), weight, random);
    orderLists(returned, standings(choosers), weight, random);
  }
  return [drawn, returned];
}
