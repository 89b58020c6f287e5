/** The algorithm of the paper's section 3.4 and Appendix 3, with the corrections of docs/errata.md. */

import { type Market, NONE } from '../market/market.js';
import { refuse } from '../market/problems.js';
import { checkQuota, openPlaces } from '../market/quota.js';
import type { Cell, Matching, Measured, StableSet, Step } from '../market/result.js';
import type { SideName } from '../market/roster.js';
import { counted } from '../market/wording.js';
import { byCutoffs } from './groups.js';
import { stableSetOf } from './listed-set.js';
import { measure } from './measure.js';
import { hasFreePair, keyOf, type Meter, openCell, startingCells } from './paper-cells.js';
import { Legend, type PaperTrace, type TraceMove, type TraceRound, type TraceStep } from './paper-trace.js';
import { hasSeats, seatMarket, seatPairs } from './seats.js';
import { splitStep } from './step.js';

export type { PaperTrace } from './paper-trace.js';

/** The algorithm lists every matching and solves each cell anew. Work is in list entries read. */
const PAPER_LIMITS = { agentsPerSide: 2_000, matchingsPerQuota: 20_000, work: 2_000_000_000 } as const;

/** What looking up a cell costs, in list entries read. */
const MOVE_COST = 100;
const SAMPLE_EVERY = 32;
/** A rise opens the cells on both sides of the new ones too: at least this many times the starting set's work. */
const RISE_COST = 2;

export interface PaperOptions {
  readonly onProgress?: (fraction: number) => void;
  /** Replaces the limit on work. */
  readonly budget?: number;
}

interface Run {
  readonly market: Market;
  readonly meter: Meter;
  /** Does `part`, and refuses at once if doing as much again `repeats` times would pass the budget. */
  readonly foresee: <T>(repeats: number, part: () => T) => T;
  readonly legend: Legend;
}

function refusePast(limit: string): never {
  refuse(
    'method',
    `The paper's algorithm is limited to ${limit}. The walk, which is the default method, gives the same answer.`,
  );
}

/** Measures each matching once, so that the same matching is the same object. */
function collector({ market, meter }: Run): { all: Measured[]; add: (matching: Matching) => Measured } {
  const known = new Map<string, Measured>();
  const all: Measured[] = [];
  const add = (matching: Matching): Measured => {
    const key = keyOf(matching);
    let measured = known.get(key);
    if (measured) return measured;
    if (all.length === PAPER_LIMITS.matchingsPerQuota) {
      refusePast(`${counted(all.length, 'matching')} at one quota, and this market has more`);
    }
    meter(market.left.partner.length);
    measured = measure(market, matching);
    known.set(key, measured);
    all.push(measured);
    return measured;
  };
  return { all, add };
}

function matchingsOf(run: Run, cells: readonly Cell[]): Measured[] {
  const { all, add } = collector(run);
  for (const cell of cells) {
    for (const matching of openCell(run.market, cell, run.meter).matchings()) add(matching);
  }
  return all;
}

/** A few evenly spaced cells go first, and show what all of them and a rise of the quota will cost. */
function startingSet(run: Run, quota: number, isRaised: boolean): Measured[] {
  const cells = startingCells(run.market, openPlaces(run.market, quota), run.meter).sort(byCutoffs);
  const sample = cells.filter((_, i) => i % SAMPLE_EVERY === SAMPLE_EVERY / 2);
  const repeats = sample.length === 0 ? 0 : (cells.length / sample.length) * (isRaised ? 1 + RISE_COST : 1);
  run.foresee(repeats, () => matchingsOf(run, sample));
  return matchingsOf(run, cells);
}

/** The cells that are maximal left or maximal right for a matching: the two outer edges of its staircase. */
function* maximalCells({ left, right }: Market, measured: Measured): Generator<[Cell, SideName]> {
  const { cutoffs, maximalPairs: corners } = measured;
  for (const [i, [t, s]] of corners.entries()) {
    const firstRow = i === 0 ? cutoffs[0] : corners[i - 1][0] + 1;
    const firstColumn = i === corners.length - 1 ? cutoffs[1] : corners[i + 1][1] + 1;
    for (let row = firstRow; s < right.size && row <= t; row++) yield [[row, s], 'right'];
    for (let column = s; t < left.size && column >= firstColumn; column--) yield [[t, column], 'left'];
  }
}

/** H: the matchings with `size` pairs, reached in rounds from all those with one pair fewer. */
function gather(
  run: Run,
  seeds: readonly Measured[],
  size: number,
): { gained: Measured[]; rounds: TraceRound[] } {
  const { market, meter, legend } = run;
  const { all, add } = collector(run);
  const solved = new Map<string, { size: number; collected: Measured[] }>();
  const enter = (cell: Cell): { size: number; collected: Measured[] } => {
    let result = solved.get(cell.join());
    if (result) return result;
    const opened = openCell(market, cell, meter);
    result = {
      size: opened.size,
      collected: opened.size + market.fixed.length === size ? Array.from(opened.matchings(), add) : [],
    };
    solved.set(cell.join(), result);
    return result;
  };

  const rounds: TraceRound[] = [];
  for (let sources = seeds; sources.length > 0;) {
    const foundBefore = all.length;
    const moves: TraceMove[] = [];
    let moveCount = 0;
    for (const source of sources) {
      for (const [cell, side] of maximalCells(market, source)) {
        const into: Cell = side === 'left' ? [cell[0] + 1, cell[1]] : [cell[0], cell[1] + 1];
        const known = all.length;
        const entered = enter(into);
        moveCount++;
        meter(MOVE_COST);
        const labels = legend.isComplete && legend.mention([source, ...entered.collected]);
        if (!labels) continue;
        const [matching, ...collected] = labels;
        const isFresh = new Set(all.slice(known));
        const fresh = collected.filter((_, i) => isFresh.has(entered.collected[i]));
        moves.push({ matching, cell, side, into, size: entered.size, collected, fresh });
      }
    }
    sources = all.slice(foundBefore);
    rounds.push({ name: `H_${rounds.length}`, found: sources.length, moveCount, moves });
  }
  return { gained: all, rounds };
}

/** Theorem 10: a matching outlives a rise of the quota exactly when its singles hold no acceptable pair. */
function outlivesRise({ market, meter }: Run, { matching }: Measured): boolean {
  const ofRight = new Int32Array(market.right.size).fill(NONE);
  matching.forEach((e, d) => e !== NONE && (ofRight[e] = d));
  meter(matching.length + ofRight.length);
  return !hasFreePair(market, matching, ofRight, meter);
}

function raise(
  run: Run,
  stableSet: readonly Measured[],
  quota: number,
): { next: Measured[]; traced: TraceStep } {
  const isKept = stableSet.map((each) => outlivesRise(run, each));
  const kept = stableSet.filter((_, i) => isKept[i]);
  const start = stableSet.flatMap((each, i) =>
    (run.legend.mention([each]) ?? []).map((matching) => ({
      matching,
      isSeed: each.size === quota,
      isKept: isKept[i],
    })),
  );
  const seeds = stableSet.filter(({ size }) => size === quota);
  const { gained, rounds } = gather(run, seeds, quota + 1);
  const counts = {
    seeds: seeds.length,
    kept: kept.length,
    lost: stableSet.length - kept.length,
    gained: gained.length,
  };
  return { next: [...kept, ...gained], traced: { from: quota, to: quota + 1, start, ...counts, rounds } };
}

/**
 * A change of quota by the paper's algorithm, with a trace of its rounds. The algorithm goes up by one, so a
 * longer step repeats it, and a step down is the step up read backwards.
 */
export function paperStep(
  people: Market,
  from: number,
  to: number,
  { onProgress, budget = PAPER_LIMITS.work }: PaperOptions = {},
): { step: Step; trace: PaperTrace } {
  [from, to] = [checkQuota(from, 'from'), checkQuota(to, 'to')];
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  openPlaces(people, low, from <= to ? 'from' : 'to');
  if (hasSeats(people) && seatPairs(people) > PAPER_LIMITS.agentsPerSide ** 2) {
    refusePast(`${counted(PAPER_LIMITS.agentsPerSide, 'seat')} a side, and this market has more`);
  }
  const { seats: market, toPeople } = seatMarket(people);
  // A cutoff can fall between two seats of one person. What is stable only so is stable in no cell of people.
  const ofPeople = (quota: number, ofSeats: readonly Measured[]): StableSet<number> => {
    const all =
      market === people ? ofSeats : ofSeats.map(({ matching }) => measure(people, toPeople(matching)));
    return stableSetOf(
      people,
      quota,
      all.filter(({ maximalPairs }) => maximalPairs.length > 0),
    );
  };
  const largestSide = Math.max(market.left.size, market.right.size);
  if (largestSide > PAPER_LIMITS.agentsPerSide) {
    refusePast(
      `${counted(PAPER_LIMITS.agentsPerSide, market === people ? 'agent' : 'seat')} a side, and this market has ${counted(largestSide, market === people ? 'agent' : 'seat')} on one`,
    );
  }
  let work = 0;
  const meter: Meter = (more) => {
    if ((work += more) > budget)
      refusePast(`${counted(budget, 'step')} of work, and this change of quota needs more`);
  };
  const foresee: Run['foresee'] = (repeats, part) => {
    const before = work;
    const result = part();
    if (work + repeats * (work - before) > budget)
      refusePast(`${counted(budget, 'step')} of work, and this change of quota is on course to need more`);
    return result;
  };
  const run = { market, meter, foresee, legend: new Legend() };

  const notes =
    from > to
      ? [`The algorithm only goes up, so this is the run from ${to} to ${from}. Read it backwards.`]
      : [];
  if (market !== people) {
    notes.push(
      'The algorithm is for one partner each, so in this trace every seat is an agent, and cells and counts are ' +
        'about seats. The answer keeps only the matchings that are also stable for the people.',
    );
  }
  const steps: TraceStep[] = [];
  // Past the size of the whole market, no rise finds anything.
  const lastGain = Math.min(
    high,
    openCell(market, [market.left.size, market.right.size], meter).size + market.fixed.length,
  );
  let stableSet = startingSet(run, low, low < lastGain);
  const atLow = ofPeople(low, stableSet);
  for (let quota = low; quota < high; quota++) {
    onProgress?.(
      (quota - low + 1) / (Math.min(high, Math.max(low, largestSide + market.fixed.length) + 2) - low + 1),
    );
    if (!stableSet.some(({ size }) => size === quota)) {
      notes.push(`No matching has ${counted(quota, 'pair')}, so from that quota on nothing changes.`);
      break;
    }
    // Rises can get cheaper towards the size of the market, so those to come count half.
    const repeats = Math.max(0, lastGain - quota - 1) / 2;
    const { next, traced } = foresee(repeats, () => raise(run, stableSet, quota));
    stableSet = next;
    steps.push(traced);
  }
  const atHigh = ofPeople(high, stableSet);
  onProgress?.(1);

  const { isComplete } = run.legend;
  if (!isComplete)
    notes.push('The trace is too long to give in full. Its lists stop short, but its numbers do not.');
  return {
    step: from <= to ? splitStep(atLow, atHigh) : splitStep(atHigh, atLow),
    trace: { notes, steps, matchings: run.legend.report(market), isComplete },
  };
}
