import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holds, staircaseOutline, windowAround } from '../../src/web/charts/staircase.js';

const cell = (left, right) => ({ left, right });

/** By the parity of the edges that a ray crosses. */
function encloses(outline, { left, right }) {
  const crossed = outline
    .slice(1)
    .filter((to, at) => to.right > right && to.left > left !== outline[at].left > left);
  return crossed.length % 2 === 1;
}

test('the outline encloses just the window’s cells between the cutoffs and a maximal pair', () => {
  const rank = fc.integer({ min: 1, max: 9 });
  const ranks = fc.uniqueArray(rank, { minLength: 1 }).map((list) => list.toSorted());
  fc.assert(
    fc.property(ranks, ranks, rank, rank, rank, (lefts, rights, row, column, span) => {
      const corners = lefts.slice(0, rights.length).map((left, at) => cell(left, rights.at(-1 - at)));
      const cutoffs = cell(Math.min(row, corners[0].left), Math.min(column, corners.at(-1).right));
      const window = windowAround(cutoffs, span, cell(9, 9));
      const outline = staircaseOutline(cutoffs, corners, window);
      for (let left = 1; left <= 9; left++) {
        for (let right = 1; right <= 9; right++) {
          const at = cell(left, right);
          const stable = corners.some((corner) => holds({ from: cutoffs, to: corner }, at));
          expect(encloses(outline, at)).toBe(stable && holds(window, at));
        }
      }
    }),
  );
});

test.each([
  [cell(50, 50), cell(100, 100), [42, 42, 57, 57]],
  [cell(1, 100), cell(100, 100), [1, 85, 16, 100]],
  [cell(0, 0), cell(3, 40), [1, 1, 3, 16]],
])('a close-up of %j stays on a grid of %j', (centre, whole, expected) => {
  const { from, to } = windowAround(centre, 16, whole);
  expect([from.left, from.right, to.left, to.right]).toEqual(expected);
});
