import { type Market, NONE, type Side } from '../market/market.js';
import type { SolveReport } from '../market/report.js';
import { ALWAYS, NEVER, SOMETIMES } from '../market/result.js';
import type { SideName } from '../market/roster.js';
import type { Witness } from '../market/witness.js';
import { cellText } from '../smt/tally.js';

/** What the claims are about and a report leaves out. It is proved with the rest, not trusted. */
export interface Supplement {
  /** For each of the report's groups. */
  readonly meritSums: readonly number[];
  /** The outlook of every seat but each person's first, in merit order: 0 never, 1 sometimes, 2 always. */
  readonly laterSeats: Readonly<Record<SideName, readonly number[]>>;
}

export function isLaterSeat({ person }: Side, agent: number): boolean {
  return agent > 0 && person[agent] === person[agent - 1];
}

/** Reads it off the lattices' bases. */
export function supplementOf(market: Market, report: SolveReport, { lattices }: Witness): Supplement {
  const base = new Int32Array(market.left.size).fill(NONE);
  const hiredIn = { left: new Int32Array(market.left.size), right: new Int32Array(market.right.size) };
  const meritSums = new Map<string, number>();
  let meritSum = 0;
  lattices.forEach(({ cutoffs, changes }, index) => {
    const book = (d: number, sign: number): void => {
      if (base[d] === NONE) return;
      meritSum += sign * (d + 1 + base[d] + 1);
      hiredIn.left[d] += sign * (lattices.length - index);
      hiredIn.right[base[d]] += sign * (lattices.length - index);
    };
    for (let k = 0; k < changes.length; k += 2) {
      book(changes[k], -1);
      base[changes[k]] = changes[k + 1];
      book(changes[k], 1);
    }
    meritSums.set(cellText(cutoffs), meritSum);
  });
  const laterSeats = (side: SideName): number[] =>
    [...hiredIn[side].filter((_, agent) => isLaterSeat(market[side], agent))].map((times) =>
      times === 0 ? NEVER : times === lattices.length ? ALWAYS : SOMETIMES,
    );
  return {
    meritSums: report.groups.map(({ cutoffs }) => meritSums.get(cellText(cutoffs)) ?? 0),
    laterSeats: { left: laterSeats('left'), right: laterSeats('right') },
  };
}
