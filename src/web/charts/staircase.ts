export interface Cell {
  readonly left: number;
  readonly right: number;
}

/** A rectangle of cells, both corners included. */
export interface Window {
  readonly from: Cell;
  readonly to: Cell;
}

/**
 * The closed outline of the cells where a matching is stable, along their edges, cut to the window.
 * `maximalPairs` go by left rank, so their right ranks fall.
 */
export function staircaseOutline(cutoffs: Cell, maximalPairs: readonly Cell[], { from, to }: Window): Cell[] {
  const start = { left: cutoffs.left - 0.5, right: cutoffs.right - 0.5 };
  const corners = [start];
  let left = start.left;
  for (const pair of maximalPairs) {
    corners.push({ left, right: pair.right + 0.5 });
    left = pair.left + 0.5;
    corners.push({ left, right: pair.right + 0.5 });
  }
  corners.push({ left, right: start.right }, start);
  const within = (value: number, low: number, high: number): number =>
    Math.min(Math.max(value, low - 0.5), high + 0.5);
  return corners.map(({ left, right }) => ({
    left: within(left, from.left, to.left),
    right: within(right, from.right, to.right),
  }));
}

export function holds({ from, to }: Window, { left, right }: Cell): boolean {
  return left >= from.left && left <= to.left && right >= from.right && right <= to.right;
}

/** The window of at most `span` cells a side that has `centre` nearest its middle. */
export function windowAround(centre: Cell, span: number, whole: Cell): Window {
  const first = (at: number, size: number): number =>
    Math.max(1, Math.min(at - Math.floor(span / 2), size - span + 1));
  const from = { left: first(centre.left, whole.left), right: first(centre.right, whole.right) };
  const to = {
    left: Math.min(whole.left, from.left + span - 1),
    right: Math.min(whole.right, from.right + span - 1),
  };
  return { from, to };
}
