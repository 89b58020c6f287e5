import { type Market, NONE } from '../market/market.js';
import type { Cell } from '../market/result.js';
import { DeferredAcceptance } from './deferred-acceptance.js';
import { Lattice } from './lattice.js';
import { type Mark, Mirror } from './mirror.js';
import { byRole, rolesOf } from './roles.js';
import { entriesAt, type Trace, Tracer } from './trace.js';
import { visitorOf, type Walk } from './walk.js';

/** A walk with each cell's best matching for the receivers too. Between the two lie all of the cell's stable matchings. */
export interface Tour extends Walk {
  /** Those matchings, last cell first. */
  readonly mirror: Trace;
}

/** Visits any distinct cells, in walk order. It costs little where they lie along a staircase. */
export function walkThrough(market: Market, given: readonly Cell[]): Walk {
  const cells = given.map((cell) => byRole(market, cell)).sort((a, b) => b[1] - a[1] || a[0] - b[0]);
  const run = new DeferredAcceptance(rolesOf(market));
  const visitor = visitorOf(market, run);
  const lowestAhead = Int32Array.from(cells, ([t]) => t);
  for (let i = cells.length - 2; i >= 0; i--) lowestAhead[i] = Math.min(lowestAhead[i], lowestAhead[i + 1]);

  cells.forEach(([t, s], i) => {
    if (i === 0 || s !== cells[i - 1][1]) {
      run.undo();
      while (run.receiverCount > s) run.dismissReceiver();
      while (run.proposerCount < lowestAhead[i]) run.admitProposer();
      run.mark();
    }
    while (run.proposerCount < t) run.admitProposer();
    visitor.visit();
  });
  return visitor.finish();
}

/** The receivers make the offers, through the same cells backwards, so that the two traces line up. */
export function mirrored(market: Market, walk: Walk): Tour {
  const { rows, columns } = walk;
  const run = new Mirror(rolesOf(market));
  const tracer = new Tracer(run.entry, run.state.touched, walk.trace);
  const highestAhead = rows.slice();
  for (let i = 1; i < rows.length; i++) highestAhead[i] = Math.max(highestAhead[i], highestAhead[i - 1]);

  let foot: Mark | null = null;
  for (let i = rows.length - 1; i >= 0; i--) {
    if (!foot || columns[i] !== columns[i + 1]) {
      if (foot) run.undoTo(foot);
      while (run.proposerCount > highestAhead[i]) run.dismissProposer();
      while (run.receiverCount < columns[i]) run.admitReceiver();
      foot = run.mark();
    }
    while (run.proposerCount > rows[i]) run.dismissProposer();
    tracer.record();
  }
  return { ...walk, mirror: tracer.finish() };
}

/** A tour of any distinct cells. */
export function tourOf(market: Market, cells: readonly Cell[]): Tour {
  return mirrored(market, walkThrough(market, cells));
}

/** Replays both traces side by side, and shows each cell's stable matchings. */
export function sweep(market: Market, tour: Tour, visit: (index: number, lattice: Lattice) => void): void {
  const { trace, mirror } = tour;
  const cells = tour.sizes.length;
  if (cells === 0) return;
  const { size } = rolesOf(market).proposers;
  const top = new Int32Array(size).fill(NONE);
  const bottom = entriesAt(mirror, cells - 1, size);
  const lattice = new Lattice(market, top, bottom);
  for (let i = 0; i < cells; i++) {
    // The mirror went from cell i to cell i - 1. Those changes are taken back.
    const first = mirror.start[cells - i];
    const end = i === 0 ? first : mirror.start[cells - i + 1];
    for (let c = first; c < end; c++) bottom[mirror.agent[c]] = mirror.from[c];
    for (let c = trace.start[i]; c < trace.start[i + 1]; c++) top[trace.agent[c]] = trace.to[c];
    lattice.review(trace.agent, trace.start[i], trace.start[i + 1]);
    lattice.review(mirror.agent, first, end);
    visit(i, lattice);
  }
}
