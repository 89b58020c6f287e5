import { expect, test } from 'vitest';
import { firstRows } from '../../src/web/client/connection.js';
import { Failure } from '../../src/web/client/failure.js';

/** The numbers below `count`, from a server that refuses a page above `largest`. */
const pagesOf =
  (count, largest) =>
  async ({ first, after }) => {
    if (first > largest) throw new Failure('Too large.', 'PAGE_TOO_LARGE');
    const [from, to] = [Number(after), Math.min(count, Number(after) + first)];
    const nodes = Array.from({ length: to - from }, (_, at) => from + at);
    return { nodes, pageInfo: { hasNextPage: to < count, endCursor: String(to) } };
  };

test.each([
  [30, 1000, 30, true],
  [2000, 1000, 2000, true],
  [2001, 1000, 2000, false],
  [300, 50, 300, true],
])('of %i rows in pages of at most %i, %i are fetched', async (count, largest, fetched, isAll) => {
  expect(await firstRows(pagesOf(count, largest), 2000)).toEqual({ rows: [...Array(fetched).keys()], isAll });
});

test('a server that takes no page at all is not asked for ever', async () => {
  await expect(firstRows(pagesOf(5, 0), 2000)).rejects.toThrow('Too large.');
});
