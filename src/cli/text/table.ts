import { printable } from './printable.js';
import { widthOf } from './width.js';
import { type Count, countText, figure } from './words.js';

/** Numbers are set to the right, and text to the left unless it is wrapped in `right`. */
export type TableCell = string | number | { readonly right: string };

const GAP = '  ';

function textOf(cell: TableCell): string {
  if (typeof cell === 'number') return figure(cell);
  return printable(typeof cell === 'string' ? cell : cell.right);
}

/** Indented, aligned lines. A column is aligned as its last cell is, so that headers follow their figures. */
export function table(rows: readonly (readonly TableCell[])[]): string[] {
  const texts = rows.map((row) => row.map(textOf));
  const widths = texts.map((row) => row.map((text) => widthOf(text)));
  const widest: number[] = [];
  const toTheRight: boolean[] = [];
  rows.forEach((row, r) =>
    row.forEach((cell, c) => {
      widest[c] = Math.max(widest[c] ?? 0, widths[r][c]);
      toTheRight[c] = typeof cell !== 'string';
    }),
  );
  return texts.map((row, r) => {
    const padded = row.map((text, c) => {
      const room = ' '.repeat(widest[c] - widths[r][c]);
      return toTheRight[c] ? room + text : text + room;
    });
    return (GAP + padded.join(GAP)).trimEnd();
  });
}

/** A table of the first `most` items, which says how many more there are. */
export function tableOf<Item>(
  header: readonly string[],
  items: readonly Item[],
  most: number,
  rowOf: (item: Item, index: number) => readonly TableCell[],
): string[] {
  return [...table([header, ...items.slice(0, most).map(rowOf)]), ...theRest(items.length, most)];
}

export function theRest(total: number, shown: number): string[] {
  return total > shown ? [`${GAP}... and ${figure(total - shown)} more. Add --all to see them.`] : [];
}

export function unlistedLines(set: Count, listed: number): string[] {
  if (BigInt(set.count) <= listed) return [];
  return [`${GAP}${figure(listed)} of ${countText(set)} listed. Raise --limit to see more.`];
}

/** Joins items with commas into lines that fit the given width. An item is never split. */
export function wrapped(items: readonly string[], width: number): string[] {
  const lines: string[] = [];
  let used = Infinity;
  items.forEach((item, i) => {
    const text = printable(item) + (i + 1 < items.length ? ',' : '');
    const needed = widthOf(text);
    if (used + 1 + needed > width) {
      lines.push(text);
      used = needed;
    } else {
      lines[lines.length - 1] += ` ${text}`;
      used += 1 + needed;
    }
  });
  return lines;
}
