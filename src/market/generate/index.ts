import { figure, LIMITS } from '../limits.js';
import { InputError, type Problem } from '../problems.js';
import { MAX_QUOTA } from '../quota.js';
import type { Lists, Roster, RosterSide, SideName } from '../roster.js';
import { seededRandom } from './random.js';

export const MARKET_KINDS = [
  'uniform',
  'correlated',
  'popular-merit',
  'same-list',
  'admissions',
  'doubling',
] as const;
export type MarketKind = (typeof MARKET_KINDS)[number];

export interface GenerateOptions {
  /**
   * - `uniform` (the default): every list in an order of its own.
   * - `correlated`: some agents are popular with all, whatever their merit.
   * - `popular-merit`: the better an agent's merit, the more popular they are.
   * - `same-list`: all lists of a side follow one order, which is not that of merit.
   * - `admissions`: as `correlated`, and the popular also get far more applications.
   * - `doubling`: the family with very many stable matchings. Its size is a power of two, and nothing is drawn.
   */
  readonly kind?: MarketKind;
  readonly left: number;
  /** As many as `left` by default. */
  readonly right?: number;
  /** Each left agent draws this many right agents, who list them back. Lists are complete by default. */
  readonly listLength?: number;
  readonly seed?: string | number;
  /** For `correlated`, `popular-merit` and `admissions`: the weight of popularity against taste, from 0 to 1. */
  readonly correlation?: number;
  /** The seats of each agent on one side. The other side's agents are then the ones who draw their lists. */
  readonly capacity?: number;
  /** The right side by default. */
  readonly capacitySide?: SideName;
  readonly quota?: number;
}

/** Above every agent, so that a sort key can hold one in its low bits. */
const KEY_BASE = 2 ** 22;
const DEFAULT_CORRELATION = 0.5;
/** Up to this length, insertion beats a call to the built-in sort. */
const SHORT_LIST = 32;

type Random = () => number;

/** The number of agents who draw a list, and the number of those whom they draw from. */
function sizesOf({ left, right = left, capacitySide }: GenerateOptions): [choosers: number, others: number] {
  return capacitySide === 'left' ? [right, left] : [left, right];
}

function problemsWith(options: GenerateOptions): Problem[] {
  const { kind = 'uniform', listLength, correlation, quota } = options;
  const [left, right] = sizesOf(options);
  const problems: Problem[] = [];
  const demand = (holds: boolean, place: string, message: string): void => {
    if (!holds) problems.push({ place, message });
  };
  const demandWhole = (value: number | undefined, place: string, most: number): void => {
    const holds = value === undefined || (Number.isInteger(value) && value >= 1 && value <= most);
    demand(holds, place, `Give a whole number from 1 to ${figure(most)}, not ${value}.`);
  };

  demand(MARKET_KINDS.includes(kind), 'kind', `The kinds are ${MARKET_KINDS.join(', ')}.`);
  demandWhole(options.left ?? NaN, 'left', LIMITS.agents);
  demandWhole(options.right, 'right', LIMITS.agents);
  demandWhole(listLength, 'listLength', LIMITS.agents);
  demandWhole(options.capacity, 'capacity', LIMITS.agents);
  demandWhole(quota, 'quota', MAX_QUOTA);
  if (problems.length > 0) return problems;

  const length = listLength ?? right;
  demand(
    length <= right,
    'listLength',
    `A list cannot be longer than the ${options.capacitySide ?? 'right'} side, which has ${right}.`,
  );
  demand(
    left * length <= LIMITS.entries,
    'listLength',
    `${left} lists of ${length} make more than ${figure(LIMITS.entries)} pairs, which is the limit. Ask for shorter lists.`,
  );
  if (correlation !== undefined) {
    const applies = kind === 'correlated' || kind === 'popular-merit' || kind === 'admissions';
    demand(
      applies,
      'correlation',
      'Only the kinds correlated, popular-merit and admissions take a correlation.',
    );
    demand(correlation >= 0 && correlation <= 1, 'correlation', 'Give a number from 0 to 1.');
  }
  if (kind === 'doubling') {
    demand((left & (left - 1)) === 0, 'left', `The doubling family has a power of two a side, not ${left}.`);
    demand(right === left, 'right', 'The doubling family has equal sides.');
    demand(length === right, 'listLength', 'The doubling family has complete lists.');
  }
  return problems;
}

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
function listsOf(options: GenerateOptions): [Lists, Lists] {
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

function sideOf(prefix: string, { start, choices }: Lists, seats: number): RosterSide {
  const count = start.length - 1;
  return {
    ids: Array.from({ length: count }, (_, agent) => `${prefix}${agent + 1}`),
    start,
    choices,
    tied: null,
    eligible: new Uint8Array(count).fill(1),
    capacity: new Int32Array(count).fill(seats),
    refuses: null,
    details: null,
    draw: null,
    erased: [],
  };
}

/** A made-up market, the same for the same options. Agents are d1, d2, ... and e1, e2, ..., in merit order. */
export function generateMarket(options: GenerateOptions): Roster {
  const problems = problemsWith(options);
  if (problems.length > 0) throw new InputError(problems);

  const { kind = 'uniform', left, right = left, listLength, seed = 1, correlation, quota = null } = options;
  const { capacity = 1, capacitySide = 'right' } = options;
  const [drawn, returned] = listsOf(options);
  const traits = [`${left} x ${right}`];
  if (capacity > 1) traits.push(`${capacity} seats each on the ${capacitySide}`);
  if (listLength !== undefined) traits.push(`lists of ${listLength}`);
  if (correlation !== undefined) traits.push(`correlation ${correlation}`);
  if (kind !== 'doubling') traits.push(`seed ${seed}`);
  return {
    name: `Made-up ${kind} market (${traits.join(', ')})`,
    quota,
    left: capacitySide === 'left' ? sideOf('d', returned, capacity) : sideOf('d', drawn, 1),
    right: capacitySide === 'left' ? sideOf('e', drawn, 1) : sideOf('e', returned, capacity),
    acceptable: 'mutual',
    fixed: [],
    forbidden: [],
    seed: null,
    reading: {
      layout: 'generated',
      sides: { left: 'left', right: 'right' },
      merit: { left: 'the order of the ids', right: 'the order of the ids' },
      tieBreak: null,
    },
    warnings: [],
  };
}
