/** Tables with no header row, where each row, or each column, is a name and then a list. */

import type { Notes } from '../../notes.js';
import { quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { findHeader, firstIn, hasKnownHeader, HEADER_SEARCH } from './header-row.js';
import { isPersonWord, isPlaceWord, roleOf } from './headers.js';
import { anyOf, finderOf, hasName, type IsName, MOST_COLUMNS, SAMPLE } from './names.js';
import { filledIn, gapsIn, placeIn, type Row, shareOf, type Table, widthOf } from './table.js';
import { noteTitle, withLinesSplit } from './text-lists.js';
import { isNumeric, meansBlank } from './values.js';
import { turnedIfColumnLists } from './column-lists.js';

const laterIn = (row: Row): string[] =>
  filledIn(row)
    .slice(1, MOST_COLUMNS)
    .filter((cell) => !meansBlank(cell));
const laterOf = (rows: readonly Row[]): string[] => rows.slice(0, SAMPLE).flatMap(laterIn);

/** Lists of numbers, each after its owner's number, in a way that a matrix with no labels is hardly ever. */
function areNumberedLists(found: readonly Table[]): boolean {
  const isNumbers = (row: Row): boolean => filledIn(row).every((cell) => /^\d+$/.test(cell));
  const tables = found.map(({ rows }) => {
    const from = rows.slice(0, 5).findIndex(isNumbers);
    const isUnderTitle =
      from >= 0 &&
      rows.slice(0, from).every((row) => filledIn(row).length < Math.min(3, filledIn(rows[from]).length));
    return { rows: isUnderTitle ? rows.slice(from) : [] };
  });
  if (
    tables.length !== 2 ||
    !tables.every(({ rows }) => rows.length > 0 && rows.slice(0, SAMPLE).every(isNumbers))
  )
    return false;
  const firsts = tables.map(({ rows }) => rows.map(firstIn));
  const ids = firsts.map((own) => new Set(own));
  const isList = (row: Row, k: number): boolean =>
    new Set(laterIn(row)).size === laterIn(row).length && laterIn(row).every((cell) => ids[1 - k].has(cell));
  if (
    !tables.every(
      ({ rows }, k) => ids[k].size === rows.length && rows.slice(0, SAMPLE).every((row) => isList(row, k)),
    )
  )
    return false;
  const isCounted = firsts.every(
    (own) => own.length > 2 && own.every((id, k) => Number(id) === Number(own[0]) + k),
  );
  const namesOwnNumber = tables.some(({ rows }) =>
    rows.slice(0, SAMPLE).some((row) => laterIn(row).includes(firstIn(row))),
  );
  const areLarge = firsts.some((own) =>
    own.every((id) => Number(id) > Math.max(10, ids[0].size, ids[1].size)),
  );
  return (isCounted && namesOwnNumber) || areLarge;
}

/** A first line that gives the size of both sides, or of each, splits the rest in two. */
function splitByCount(table: Table): Table[] {
  const [first, ...rest] = table.rows.length > 2 && /^\d+$/.test(firstIn(table.rows[0])) ? table.rows : [];
  if (!first || filledIn(first).length > 2) return [table];
  const [n, m = n] = filledIn(first)
    .flatMap((cell) => cell.split(' '))
    .map(Number);
  const isNumbered =
    filledIn(first).length === 2 && rest.slice(0, 5).every((row) => /^\d/.test(firstIn(row)));
  if (isNumbered || n === 0 || m === 0) return [table];
  const isCounted = (rows: readonly Row[]): boolean => rows.every((row, k) => Number(firstIn(row)) === k + 1);
  if (rest.length === n && filledIn(first).length === 1) {
    if (!isNumeric(firstIn(rest[0]))) return [{ ...table, rows: rest }];
    if (n > 2 && isCounted(rest)) return [{ ...table, rows: rest, isHeaderless: true }];
  }
  // Each side's names may stand on a line before the lists.
  const hasRolls =
    rest.length === n + m + 2 &&
    filledIn(rest[0]).length === n &&
    filledIn(rest[1]).length === m &&
    firstIn(rest[0]) === firstIn(rest[2]);
  const lists = rest.slice(hasRolls ? 2 : 0);
  return lists.length === n + m
    ? [lists.slice(0, n), lists.slice(n)].map((rows) => ({ ...table, rows, label: '' }))
    : [table];
}

/** What a table's rows are held against: who is listed anywhere, and who has a row anywhere. */
interface Names {
  readonly isListed: IsName;
  readonly hasRow: IsName;
}

function bodyOf(table: Table, options: ReadOptions): Row[] {
  const { number } = findHeader(table, options);
  return table.rows.slice(0, SAMPLE).filter((row) => row.number > number);
}

/** Whether the row that would be a table's header is a person like the rest. */
function lacksHeader(
  table: Table,
  tables: readonly Table[],
  { hasRow }: Names,
  options: ReadOptions,
): boolean {
  if (hasKnownHeader(table)) return false;
  const [header, body] = [findHeader(table, options), bodyOf(table, options)];
  const [first, later] = [firstIn(header), laterIn(header)];
  const start = header.cells.findIndex(Boolean);
  if (first.includes('\\') || body.slice(0, SAMPLE).some(({ cells }) => cells.findIndex(Boolean) < start))
    return false;
  const above = table.rows.slice(0, HEADER_SEARCH).findLast(({ number }) => number < header.number);
  if (above && above.cells.findIndex(Boolean) > start) return false;
  if (body.length > 0 && isNumeric(first) !== isNumeric(firstIn(body[0]))) return false;
  const rest = tables.filter((each) => each !== table);
  const cells = laterOf(body);
  const isInBody = finderOf(() => cells);
  const isNamed = finderOf(() =>
    [...cells, ...rest.flatMap((each) => laterOf(bodyOf(each, options)))].flatMap((cell) => [
      cell,
      ...cell.split(/ ?[=;,>|] ?/, 50),
    ]),
  );
  if (later.length > 0 && [first, ...later].every(isNumeric) && cells.every(isNumeric)) {
    // Numbers alone are a matrix, unless they are the seats of what another table names.
    const isHeaded = (each: Table): boolean =>
      !filledIn(each.rows[0]).every(isNumeric) && each.rows[0].cells[0] !== '';
    return later.length === 1 && widthOf(body) <= start + 2 && rest.some(isHeaded) && isNamed(first);
  }
  if (
    roleOf(first) !== undefined ||
    isPlaceWord(first) ||
    later.some((cell) => roleOf(cell) && !hasRow(cell) && !isInBody(cell))
  )
    return false;
  const words = later.filter((cell) => !isNumeric(cell));
  const holdsNames =
    shareOf(
      cells.filter((cell) => !isNumeric(cell)),
      (cell) => hasName(cell, hasRow),
    ) > 0.5;
  if (isNamed(first) && (words.length === 0 || holdsNames || cells.length === 0 || !cells.every(isNumeric)))
    return true;
  if (words.length === 0)
    return (
      later.length > 0 &&
      shareOf(later, isInBody) >= 0.5 &&
      rest.every(
        (each) =>
          !filledIn(findHeader(each, options))
            .slice(1)
            .every((cell, k) => cell === later[k]),
      ) &&
      !later.every((cell, k) => Number(cell) === Number(later[0]) + k && later.length > 2)
    );
  return (
    shareOf(
      words,
      (cell) => isInBody(cell) || ((holdsNames || cells.length === 0) && hasName(cell, hasRow)),
    ) >= 0.5
  );
}

/** The lists of a table that has no header, without its titles. Two sides may stand apart, or under a title each. */
function listsIn(table: Table, { isListed, hasRow }: Names, isAlone: boolean, notes: Notes): Table[] {
  const { rows } = table;
  const gaps = new Set(gapsIn(rows));
  const isStranger = (row: Row): boolean =>
    !isListed(firstIn(row)) &&
    !laterIn(row).some(
      (cell) =>
        hasName(cell, anyOf([hasRow, isListed])) &&
        (hasRow(cell) || rows.slice(0, SAMPLE).some((each) => each !== row && each.cells.includes(cell))),
    );
  const isHeading = (row: Row): boolean => {
    const text = firstIn(row);
    if (text.startsWith('# ')) return !isListed(text);
    return (
      filledIn(row).length === 1 &&
      (isPersonWord(text) || isPlaceWord(text) || /pref|list|choice|:$/i.test(text)) &&
      !isListed(text)
    );
  };
  const [firstGap = 0] = gaps;
  const hasTitle = firstGap <= 4 && gaps.size < rows.length - 1 && rows.slice(0, firstGap).every(isStranger);
  const wide = rows.slice(0, 5).findIndex((row) => filledIn(row).length > 1);
  const isSentence = (row: Row, k: number): boolean =>
    k === 0 &&
    wide === 1 &&
    (/ .* /.test(firstIn(row)) || (isNumeric(firstIn(rows[1])) && !isNumeric(firstIn(row)))) &&
    !isListed(firstIn(row));
  const titles = new Set(
    rows.filter((row, k) => (hasTitle && k < firstGap) || isHeading(row) || isSentence(row, k)),
  );
  for (const row of titles) noteTitle(row, placeIn(table, row), notes);
  const people = rows.filter((row) => !titles.has(row));
  if (people.length === 0) return [table];
  if (
    filledIn(people[0]).length === 1 &&
    people.some((row) => filledIn(row).length > 1) &&
    !isListed(firstIn(people[0]))
  ) {
    const summary = (): string => 'A first line that could be a title was read as somebody who lists nobody';
    notes.warn('MAY_BE_TITLE', summary, () => `${quote(firstIn(people[0]))} (${placeIn(table, people[0])})`);
  }
  const whole: Table = { ...table, rows: people, isHeaderless: true };
  const breaks = gapsIn(people);
  if (!isAlone || breaks.length !== 1) return [whole];
  const blocks = [people.slice(0, breaks[0]), people.slice(breaks[0])];
  const isInSecond = finderOf(() => blocks[1].map(firstIn));
  if (!(shareOf(laterOf(blocks[0]), (cell) => hasName(cell, isInSecond)) > 0.5)) return [whole];
  return blocks.map((own) => {
    const above = rows[rows.indexOf(own[0]) - 1] as Row | undefined;
    return { ...whole, rows: own, label: above && titles.has(above) ? firstIn(above) : '' };
  });
}

/** The tables, with plain lists marked as having no header, a table a side where they show the sides. */
export function withPlainLists(
  found: readonly Table[],
  options: ReadOptions,
  notes: Notes,
): readonly Table[] {
  const { layout, headerRow, bareMatrix, idColumn } = options;
  if (headerRow !== undefined || ![undefined, 'lists', 'roster', 'matrices'].includes(layout)) return found;
  const lines = withLinesSplit(found);
  const counted = lines.length === 1 ? splitByCount(lines[0]) : lines;
  if (bareMatrix || layout === 'matrices') return counted;
  const tables = counted.map((table) => turnedIfColumnLists(table, counted, options));
  const names: Names = {
    isListed: finderOf(() =>
      tables.flatMap(({ rows }) =>
        rows.flatMap((row) =>
          row.cells
            .slice(row.cells.findIndex(Boolean) + 1)
            .flatMap((cell) => cell.split(/ ?[=;,>|] ?/).concat(cell)),
        ),
      ),
    ),
    hasRow: finderOf(() => tables.flatMap(({ rows }) => rows.map(firstIn))),
  };
  const isNumbers = ({ rows }: Table): boolean =>
    filledIn(rows[0]).every(isNumeric) && rows[0].cells[0] !== '';
  const areNumbered = areNumberedLists(tables);
  return tables.flatMap((table) => {
    const isAsked =
      layout === 'lists'
        ? !hasKnownHeader(table) &&
          roleOf(firstIn(table.rows[0])) !== 'id' &&
          !isPlaceWord(firstIn(table.rows[0]))
        : idColumn !== undefined && isNumbers(table);
    const isLists =
      table.isHeaderless ?? (isAsked || areNumbered || lacksHeader(table, tables, names, options));
    return isLists ? listsIn(table, names, tables.length === 1, notes) : [table];
  });
}
