export const DEFAULT_PAGE_SIZE = 20;

/** The part of a list that a page asks for. */
export interface Range {
  readonly first: number;
  readonly offset: number;
}

export interface Slice<T> {
  readonly items: readonly T[];
  readonly totalCount: number;
}

export function sliceOf<T>(all: readonly T[], { first, offset }: Range): Slice<T> {
  return { items: all.slice(offset, offset + first), totalCount: all.length };
}

export function mapSlice<T, U>({ items, totalCount }: Slice<T>, make: (item: T) => U): Slice<U> {
  return { items: items.map(make), totalCount };
}

/** The indexes below `length` that pass a test. */
export function sliceWhere(length: number, passes: (index: number) => boolean, range: Range): Slice<number> {
  const items: number[] = [];
  let totalCount = 0;
  for (let index = 0; index < length; index++) {
    if (passes(index) && totalCount++ >= range.offset && items.length < range.first) items.push(index);
  }
  return { items, totalCount };
}

/** A page of several lists laid end to end. */
export function sliceAcross<Part, T>(
  parts: readonly Part[],
  range: Range,
  slice: (part: Part, range: Range) => Slice<T>,
): Slice<T> {
  let items: T[] = [];
  let totalCount = 0;
  for (const part of parts) {
    const next = slice(part, {
      first: range.first - items.length,
      offset: Math.max(0, range.offset - totalCount),
    });
    items = items.concat(next.items);
    totalCount += next.totalCount;
  }
  return { items, totalCount };
}
