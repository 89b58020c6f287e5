import type { Market } from '../market/market.js';
import type { NamedPair } from '../market/names.js';
import { type MatchingReport, reportMatching } from '../market/report.js';
import type { Cell, Measured } from '../market/result.js';
import type { SideName } from '../market/roster.js';
import { counted } from '../market/wording.js';

/** One step out of a matching's staircase. Matchings go by their labels. */
export interface TraceMove {
  readonly matching: string;
  /** A cell that is maximal on `side` for the matching. */
  readonly cell: Cell;
  readonly side: SideName;
  /** The cell with one more agent on that side, and its size. */
  readonly into: Cell;
  readonly size: number;
  /** Its stable matchings, if its size is the new quota; and those of them that are met for the first time. */
  readonly collected: readonly string[];
  readonly fresh: readonly string[];
}

export interface TraceRound {
  /** H_0, H_1, ... */
  readonly name: string;
  /** How many matchings it met for the first time. */
  readonly found: number;
  readonly moveCount: number;
  readonly moves: readonly TraceMove[];
}

/** From one quota to the next. */
export interface TraceStep {
  readonly from: number;
  readonly to: number;
  /** The stable set at `from`. The seeds are its matchings with `from` pairs, kept or lost. */
  readonly start: readonly {
    readonly matching: string;
    readonly isSeed: boolean;
    readonly isKept: boolean;
  }[];
  readonly seeds: number;
  readonly kept: number;
  readonly lost: number;
  readonly gained: number;
  readonly rounds: readonly TraceRound[];
}

export interface PaperTrace {
  readonly notes: readonly string[];
  readonly steps: readonly TraceStep[];
  /** What each label stands for. */
  readonly matchings: readonly (MatchingReport & { readonly label: string })[];
  /** False when the trace grew too long, and lists stop short. Its numbers are always whole. */
  readonly isComplete: boolean;
}

/** A trace spells out this many labels and pairs in all, which is more than anybody reads. */
const ROOM = 20_000;

/** Labels matchings as the trace first mentions them, for as long as it has room. */
export class Legend {
  private readonly labels = new Map<Measured, string>();
  private room = ROOM;

  get isComplete(): boolean {
    return this.room >= 0;
  }

  /** The labels, or null from the first call on that does not fit. */
  mention(matchings: readonly Measured[]): string[] | null {
    if (!this.isComplete) return null;
    for (const each of matchings) this.room -= this.labels.has(each) ? 1 : 1 + each.size;
    if (!this.isComplete) return null;
    return matchings.map((each) => {
      const label = this.labels.get(each) ?? `μ${this.labels.size + 1}`;
      this.labels.set(each, label);
      return label;
    });
  }

  report(market: Market): PaperTrace['matchings'] {
    return [...this.labels].map(([each, label]) => ({ label, ...reportMatching(market, each) }));
  }
}

const cellText = (cell: Cell): string => `(${cell.join(', ')})`;

function moveText({ matching, cell, side, into, size, collected, fresh }: TraceMove): string {
  const names = collected.map((label) => (fresh.includes(label) ? `${label} (new)` : label));
  const outcome = names.length > 0 ? `collect ${names.join(', ')}` : 'passed over';
  return `${matching}: ${cellText(cell)} is maximal ${side}; ${cellText(into)} has size ${size}: ${outcome}`;
}

/** The trace as lines of text. They hold the agents' ids as they are. */
export function* traceLines({ notes, steps, matchings }: PaperTrace): Generator<string> {
  yield* notes;
  for (const { from, to, start, seeds, kept, lost, gained, rounds } of steps) {
    yield `Quota ${from} to ${to}: ${kept} kept, ${lost} lost, ${gained} gained, from ${counted(seeds, 'seed')}`;
    for (const { matching, isSeed, isKept } of start) {
      yield `  ${matching} is ${isKept ? 'kept' : 'lost'}${isSeed ? ', and is a seed' : ''}`;
    }
    for (const { name, found, moveCount, moves } of rounds) {
      yield `  ${name}: ${counted(found, 'new matching')} in ${counted(moveCount, 'move')}`;
      for (const move of moves) yield `    ${moveText(move)}`;
    }
  }
  for (const { label, pairs, fixed = [], maximalPairs } of matchings) {
    const isFixed = ([d, e]: NamedPair): boolean => fixed.some((pair) => pair[0] === d && pair[1] === e);
    const pairsText = pairs.map((pair) => pair.join('–') + (isFixed(pair) ? ' (fixed)' : '')).join(', ');
    yield `${label} = {${pairsText}}, maximal at ${maximalPairs.map(cellText).join(' ')}`;
  }
}
