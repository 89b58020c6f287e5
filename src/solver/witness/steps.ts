import type { Cell } from '../../market/result.js';
import { type Route, STEPS, type StepName } from '../../market/witness.js';
import { checkWitnessLength } from './limit.js';

const CODES = Object.fromEntries(STEPS.map((name, code) => [name, code])) as Record<StepName, number>;

/** The steps of a route, as they are written. Cells are [proposers, receivers]. */
export class Steps {
  readonly numbers: number[] = [];
  private readonly groups: Cell[] = [];

  add(name: StepName, t: number, s: number): void {
    checkWitnessLength(this.numbers.push(CODES[name], t, s));
    if (name === 'group') this.groups.push([t, s]);
  }

  /** Takes the place of the step before if that names the same rule. The new rectangle must hold the old. */
  widen(name: StepName, t: number, s: number): void {
    if (this.numbers.at(-3) === CODES[name]) this.numbers.length -= 3;
    this.add(name, t, s);
  }

  /** `posetAt` gives each group's place among the witness's posets. */
  route(posetAt: (cell: Cell) => number): Route {
    return { steps: this.numbers, back: wayBack(this.groups), posets: this.groups.map(posetAt) };
  }
}

/** Last group first. It makes an excursion in a column only where a group still to come lies further down. */
function wayBack(groups: readonly Cell[]): number[] {
  const back: number[] = [];
  const lowest: number[] = [];
  for (const [t] of groups) lowest.push(Math.max(t, lowest.at(-1) ?? 0));
  for (let last = groups.length - 1, first = last; last >= 0; last = --first) {
    const s = groups[last][1];
    while (first > 0 && groups[first - 1][1] === s) first--;
    const isExcursion = first > 0 && lowest[first - 1] > groups[first][0];
    if (isExcursion) back.push(CODES.mark, lowest[last], s);
    for (let i = last; i >= first; i--) back.push(CODES.group, groups[i][0], s);
    if (isExcursion) back.push(CODES.undo, 0, 0);
  }
  return back;
}

/** The cells of a route's groups. */
export function groupsOn({ steps }: Route): Cell[] {
  const cells: Cell[] = [];
  for (let i = 0; i < steps.length; i += 3)
    if (steps[i] === CODES.group) cells.push([steps[i + 1], steps[i + 2]]);
  return cells;
}
