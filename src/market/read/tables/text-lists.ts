/** Lines of text as rows: `Ana: Yan, Xi`, and names with nothing but spaces between them. */

import { counted, quote } from '../../wording.js';
import type { Notes } from '../../notes.js';
import { isPersonWord, isPlaceWord, knownHeaders } from './headers.js';
import { anyOf, cutBetweenNames, finderOf, type IsName, SAMPLE } from './names.js';
import { filledIn, type Row, shareOf, type Table } from './table.js';
import { isNumeric } from './values.js';

/** A name, perhaps its seats in brackets, and a colon or an arrow. A time of day and an address are not that. */
const LEAD =
  /^(?:[-*•] )?(.{1,256}?)(?: ?[([](?:\p{L}+[ :=]+)?(\d+)(?: \p{L}+)?[)\]])? ?(?::(?!\/\/|\d\d(?:\D|$)(?<=\d:\d\d\D?))|-+>|=>|→| = (?=\[)| prefers:? | ranks:? )(?: ?(\d+) ?:)? ?(.*)$/su;

const leadOf = (row: Row): RegExpExecArray | null => LEAD.exec(filledIn(row)[0]);
/** The same for a line of lists whose name has a comma in it, and so fell into two cells. */
function wholeLeadOf(row: Row): { lead: RegExpExecArray | null; rest: string[] } {
  const cells = filledIn(row);
  const count = leadOf(row) ? 1 : 2;
  return { lead: LEAD.exec(cells.slice(0, count).join(', ')), rest: cells.slice(count) };
}

const isComment = (row: Row): boolean => /^(#|\/\/) /.test(filledIn(row)[0]);

/** Brackets round a tie, as in `(Xi Yan) Zoe`, become the one cell "Xi = Yan". */
function withTies(items: readonly string[], isName: IsName): string[] {
  const cells: string[] = [];
  let isOpen = false;
  for (const item of items) {
    const opens = /^[([{]/.test(item) && !isName(item);
    const closes: boolean = (isOpen || opens) && /[)\]}]$/.test(item);
    const name = item.slice(Number(opens), closes ? -1 : undefined).trim();
    if (isOpen) cells[cells.length - 1] += ` = ${name}`;
    else cells.push(name);
    isOpen = (isOpen || opens) && !closes;
  }
  return cells;
}

const byLines = (table: Table, rows: readonly Row[]): Table => ({
  ...table,
  rows,
  isHeaderless: true,
  locate: (row) => `${table.place}, ${table.sheet === null ? 'line' : 'row'} ${row.number}`,
});

function hasLeads({ rows }: Table): boolean {
  const lines = rows.slice(0, 50).filter((row) => !isComment(row));
  const led = lines.filter(leadOf).length > 1 ? lines.filter((row) => wholeLeadOf(row).lead) : [];
  const rest = lines.filter((row) => !led.includes(row));
  const isHeader = (row: Row): boolean =>
    filledIn(row).length > 1 && (knownHeaders(row.cells) > 1 || row.number === led[0].number - 1);
  return led.length > 1 && led.length >= 2 * rest.length && !rest.some(isHeader);
}

function withLeadsSplit(table: Table, isName: IsName): Table {
  const lines = table.rows.filter((row) => !isComment(row));
  const hasSeats = lines.some((row) => leadOf(row)?.slice(2, 4).some(Boolean));
  const hasCommas = lines.some((row) => filledIn(row).length > 1 || /[,;>]/.test(leadOf(row)?.[4] ?? ''));
  const rows = lines.map((row): Row => {
    const { lead, rest } = wholeLeadOf(row);
    const [, name, bracketed, between, first] = lead ?? [];
    if (name === undefined) return { ...row, cells: filledIn(row) };
    const text = [first, ...rest]
      .filter(Boolean)
      .join(', ')
      .replace(/^\[([^[\]]*)\],?$/, '$1');
    const items = cutBetweenNames(text, hasCommas ? /([,;>])/ : /( )/, isName).map((item) =>
      item.replace(/^(['"])(.*)\1$/, '$2'),
    );
    const seats = hasSeats && (bracketed ?? between ?? '');
    const cells = [
      name.replace(/^(['"])(.*)\1$/, '$2'),
      ...(seats === false ? [] : [seats]),
      ...withTies(items, isName),
    ];
    return { ...row, cells: cells.slice(0, cells.findLastIndex(Boolean) + 1) };
  });
  return byLines(table, rows);
}

const wordsIn = (row: Row): string[] => row.cells.join(' ').trim().split(' ');

/** Whether a table is one column, in which the later words of each line are names. */
function hasSpacedNames(table: Table, isFirstWord: IsName, isAlone: boolean): boolean {
  const lines = table.rows.slice(0, SAMPLE).filter((row) => !isComment(row));
  const single = lines.filter((row) => filledIn(row).length === 1);
  const later = single.flatMap((row) => wordsIn(row).slice(1, 100)).map((word) => word.replace(/[()]/g, ''));
  if (single.length < 0.8 * lines.length || later.length < single.length / 2 || single.length < 2)
    return false;
  const firsts = new Set(single.map((row) => wordsIn(row)[0]));
  const recur = new Set(later).size <= later.length / 2 && firsts.size > 0.8 * single.length;
  return (
    shareOf(later, isFirstWord) > 0.5 ||
    single.every((row) => wordsIn(row).every(isNumeric)) ||
    (isAlone && recur)
  );
}

/** The tables, with those that are lines of text cut into cells. */
export function withLinesSplit(tables: readonly Table[]): Table[] {
  const led = tables.filter(hasLeads);
  const firstCells = (each: Table): string[] =>
    each.rows.map((row) => (led.includes(each) ? wholeLeadOf(row).lead?.[1] : filledIn(row)[0]) ?? '');
  const isName = anyOf(tables.map((each) => finderOf(() => firstCells(each))));
  const isFirstWord = finderOf(() =>
    tables.flatMap(({ rows }) => rows.map((row) => filledIn(row)[0].split(' ', 1)[0])),
  );
  const spaced = tables.filter(
    (table) =>
      !led.includes(table) && !table.isOptional && hasSpacedNames(table, isFirstWord, tables.length === 1),
  );

  return tables.map((table) => {
    if (led.includes(table)) return withLeadsSplit(table, isName);
    // Beside spaced lists, a table of places may be spaced too: "Kiln 2".
    const isSeats =
      spaced.length > 0 &&
      table.rows.every((row) => row.cells.length === 1 && /^\S+ \d+$/.test(row.cells[0]));
    if (!spaced.includes(table) && !isSeats) return table;
    const rows = table.rows
      .filter((row) => !isComment(row))
      .map((row) => ({ ...row, cells: withTies(wordsIn(row), isFirstWord) }));
    return { ...byLines(table, rows), isHeaderless: undefined };
  });
}

const titles = (count: number): string =>
  `${counted(count, 'line names', 'lines name')} nobody, and left out as a title`;

export function noteTitle(row: Row, place: string, notes: Notes): void {
  const [text] = filledIn(row);
  if (!isPersonWord(text) && !isPlaceWord(text))
    notes.warn('TITLE_IGNORED', titles, () => `${quote(text)} (${place})`);
}
