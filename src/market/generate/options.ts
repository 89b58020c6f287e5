import { figure, LIMITS } from '../limits.js';
import type { Problem } from '../problems.js';
import { MAX_QUOTA } from '../quota.js';
import type { SideName } from '../roster.js';

export const MARKET_KINDS = [
  'uniform',
  'correlated',
  'popular-merit',
  'same-list',
  'admissions',
  'doubling',
] as const;
type MarketKind = (typeof MARKET_KINDS)[number];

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

/** The number of agents who draw a list, and the number of those whom they draw from. */
export function sizesOf({
  left,
  right = left,
  capacitySide,
}: GenerateOptions): [choosers: number, others: number] {
  return capacitySide === 'left' ? [right, left] : [left, right];
}

export function problemsWith(options: GenerateOptions): Problem[] {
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
