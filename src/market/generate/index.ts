import { InputError } from '../problems.js';
import type { Lists, Roster, RosterSide } from '../roster.js';
import { listsOf } from './lists.js';
import { type GenerateOptions, problemsWith } from './options.js';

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
