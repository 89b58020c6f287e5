/** Which columns hold choices, refusals or an earlier assignment, told by whether they hold the other side's names. */

import { fold } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { counted, someOf } from '../../wording.js';
import { setColumns } from './column-options.js';
import { gridOf, isPersonWord, mayHeadChoices, numberIn, wordingOf } from './headers.js';
import { hintOf, isBookkeeping, isRatingWord, keennessOf, senseOf } from './hints.js';
import { isAboutSamePeople } from './name-column.js';
import {
  anyOf,
  finderIn,
  finderOf,
  findersOf,
  hasName,
  holdsWords,
  type IsName,
  itemsIn,
  MOST_COLUMNS,
  namesAmong,
  rowsFilledIn,
  SAMPLE,
  sampleOf,
} from './names.js';
import {
  asksForPartners,
  choiceColumnsOf,
  describeColumn,
  hasChoices,
  type Sheet,
  withRole,
} from './sheet.js';
import { cellAt, placeIn, type Row, shareOf } from './table.js';
import { isNumeric, isYesNo } from './values.js';

/** Whether a cell of a row names somebody on the other side. */
type NamesPartner = (cell: string, row: Row) => boolean;

const headerAt = ({ header }: Sheet, column: number): string => cellAt(header, column);

/** Whether a column only repeats each row's own name or address. */
function isOwnName(sheet: Sheet, column: number): boolean {
  const own = [...(sheet.roles.id ?? []), ...(sheet.roles.contact ?? [])].slice(0, 8);
  const rows = rowsFilledIn(sheet.rows, column).slice(0, 50);
  const repeats = (row: Row): boolean =>
    own.some((each) => fold(cellAt(row, each)) === fold(cellAt(row, column)));
  return rows.length > 1 && holdsWords(sheet, column) && rows.filter(repeats).length > 0.8 * rows.length;
}

/** With no table of the other side, choices show themselves by sharing names, each once in a row. */
function sharingNames(sheet: Sheet): number[] {
  const columns = sheet.others.slice(0, MOST_COLUMNS).filter((column) => {
    const header = headerAt(sheet, column);
    const cells = sampleOf(sheet, column);
    return (
      !isBookkeeping(header) &&
      !senseOf(header) &&
      !cells.every((cell) => isYesNo(cell) || isRatingWord(cell)) &&
      (holdsWords(sheet, column) || header === '' || mayHeadChoices(header))
    );
  });
  const sample = sheet.rows.slice(0, SAMPLE);
  const areAlike = (a: number, b: number | undefined): boolean => {
    if (b === undefined) return false;
    const isInA = finderOf(() => sampleOf(sheet, a).flatMap((cell) => cell.split(/ ?[;,] ?/)));
    const both = sample.filter((row) => cellAt(row, a) !== '' && cellAt(row, b) !== '');
    const same = both.filter((row) => cellAt(row, a) === cellAt(row, b));
    return sampleOf(sheet, b).some((cell) => hasName(cell, isInA)) && same.length <= both.length / 10;
  };
  const shared = columns.filter(
    (column, k) =>
      (mayHeadChoices(headerAt(sheet, column)) && holdsWords(sheet, column)) ||
      [-2, -1, 1, 2].some((step) => areAlike(column, columns[k + step])),
  );
  return columns.filter(
    (column) =>
      column >= shared[0] &&
      column <= shared[shared.length - 1] &&
      (shared.includes(column) || sampleOf(sheet, column).length < 3),
  );
}

/** The names that a sheet's people choose from: those of the tables that its sure choices are in, or of any other. */
function partnersOf(sheet: Sheet, sheets: readonly Sheet[]): IsName {
  const rest = sheets.filter((each) => each !== sheet);
  const cellsIn = (columns: readonly number[]): string[] =>
    columns.slice(0, 20).flatMap((column) => sampleOf(sheet, column));
  const gridNames = sheet.grid
    .slice(0, SAMPLE)
    .map((column) => gridOf(headerAt(sheet, column))?.name ?? headerAt(sheet, column));
  const sure = [...cellsIn(choiceColumnsOf(sheet)), ...gridNames];
  const tables = sheets
    .flatMap(findersOf)
    .filter((isName) => shareOf(sure, (cell) => hasName(cell, isName)) > 0.2);
  if (tables.length > 0) return anyOf(tables);
  if (sure.length > 0 && gridNames.length === 0) return finderOf(() => namesAmong(sure));

  const strangers = rest.filter((each) => !isAboutSamePeople(sheet, each)).flatMap(findersOf);
  const cells = [
    ...sheet.others.filter((column) => !isOwnName(sheet, column)),
    ...sheet.grid,
    ...(sheet.roles.rank ?? []),
  ]
    .slice(0, MOST_COLUMNS)
    .filter((column) => holdsWords(sheet, column) || rest.length > 0);
  const isFound = (isName: IsName): boolean =>
    cells.some((column) => shareOf(sampleOf(sheet, column), (cell) => hasName(cell, isName)) > 0.5);
  const known = [anyOf(strangers), anyOf(rest.some(asksForPartners) ? [] : findersOf(sheet))].find(isFound);
  if (known || rest.some(asksForPartners)) return known ?? anyOf(strangers);
  return anyOf([
    ...strangers,
    finderOf(() => [...gridNames, ...namesAmong(cellsIn(sheet.table.isOptional ? [] : sharingNames(sheet)))]),
  ]);
}

/** In a table of both sides, a column such as "Manager" may name people of the row's own side. Those do not count. */
function partnerTest(sheet: Sheet, sheets: readonly Sheet[]): NamesPartner {
  const { rows, roles } = sheet;
  const [id, side] = [roles.id?.[0], roles.side?.[0]];
  let isPartner: IsName | undefined;
  const isElsewhere = anyOf(
    sheets
      .filter((each) => each !== sheet && (side === undefined || asksForPartners(each)))
      .flatMap(findersOf),
  );
  const finders = new Map<string, IsName>();
  const isAcross = (cell: string, row: Row): boolean => {
    if (side === undefined) return cell !== cellAt(row, id);
    const key = fold(cellAt(row, side));
    if (finders.size === 4 && !finders.has(key)) return true;
    const finder =
      finders.get(key) ??
      finderOf(() => rows.flatMap((each) => (fold(cellAt(each, side)) === key ? [] : [cellAt(each, id)])));
    finders.set(key, finder);
    return finder(cell) || id === undefined || !finderIn(rows, id)(cell);
  };
  return (cell, row) =>
    hasName(cell, (isPartner ??= partnersOf(sheet, sheets))) && (isAcross(cell, row) || isElsewhere(cell));
}

/** The share of a column's cells that name a partner. NaN if it is empty. */
function shareOfNames(sheet: Sheet, column: number, namesPartner: NamesPartner): number {
  const rows = rowsFilledIn(sheet.rows, column);
  return rows.filter((row) => namesPartner(cellAt(row, column), row)).length / rows.length;
}

const nameless = (count: number): string =>
  `${counted(count, 'column is', 'columns are')} headed like a choice but left out for naming nobody`;

/** Leaves out columns such as "First choice of day": worded unlike those that hold names, and holding none. */
function withoutFalseChoices(sheet: Sheet, isName: IsName, notes: Notes): Sheet {
  const { header, choices, roles, grid } = sheet;
  const columns = choices.length > 0 ? choices.map(({ column }) => column) : (roles.list ?? []);
  const wording = (column: number): string => wordingOf(cellAt(header, column));
  if (columns.length > MOST_COLUMNS || (grid.length === 0 && new Set(columns.map(wording)).size < 2))
    return sheet;
  const shares = columns.map((column) => shareOfNames(sheet, column, (cell) => hasName(cell, isName)));
  const real = new Set(columns.filter((_, k) => shares[k] > 0).map(wording));
  if (real.size === 0 && !grid.some((column) => hasName(gridOf(headerAt(sheet, column))?.name ?? '', isName)))
    return sheet;
  const dropped = columns.filter(
    (column, k) => shares[k] === 0 && !real.has(wording(column)) && !sheet.asked.has(column),
  );
  for (const column of dropped)
    notes.warn(
      'NOT_A_CHOICE',
      nameless,
      () => `${describeColumn(sheet, column)} (${sheet.table.place})`,
      () => [
        setColumns(`Read ${describeColumn(sheet, column)} as a choice`, sheet.table, [column], 'choice'),
      ],
    );
  return withRole(sheet, dropped, 'others');
}

const refusing = (count: number): string =>
  `${counted(count, 'column was', 'columns were')} read as those whom a person will not be paired with`;

/** Sets aside the columns of names whose headers say that they are no choices. */
function withRefusals(sheet: Sheet, namesPartner: NamesPartner, notes: Notes): Sheet {
  const { table } = sheet;
  const refusals: number[] = [];
  const aside: number[] = [];
  for (const column of [...sheet.others, ...sheet.grid].slice(0, 5 * MOST_COLUMNS)) {
    const header = headerAt(sheet, column);
    const sense = sheet.asked.has(column) ? undefined : senseOf(header);
    if (sense === undefined) continue;
    const share = shareOfNames(sheet, column, namesPartner);
    const isAboutPeople = gridOf(header) === undefined || !sampleOf(sheet, column).some(isNumeric);
    // A count, such as "No. of days", may be an id by chance.
    if (
      !isAboutPeople ||
      !(share > (holdsWords(sheet, column) ? 0 : 0.9)) ||
      /^no\b\.? ?(of|\.)/i.test(header)
    )
      continue;
    const name = describeColumn(sheet, column);
    if (sense === 'least') {
      refuse(
        placeIn(table, sheet.header, column),
        `${name} could hold last choices or people who are turned down. Say which with --choice-columns or --refuses-column.`,
        [
          setColumns('They are last choices', table, [column], 'choice'),
          setColumns('They are turned down', table, [column], 'refuses'),
        ],
      );
    }
    if (sense === 'earlier') {
      sheet.passedOver.add(column);
      aside.push(column);
      continue;
    }
    refusals.push(column);
    notes.warn(
      'REFUSALS_ASSUMED',
      refusing,
      () => `${name} (${table.place})`,
      () => [setColumns(`Only carry ${name} along`, table, [column], 'detail')],
    );
  }
  return withRole(withRole(sheet, refusals, 'refuses'), aside, 'detail');
}

/** Whether a column of numbers holds choices: all are ids, and none repeats its row's other choices. */
function holdsNumberedPartners(
  sheet: Sheet,
  column: number,
  rivals: readonly number[],
  namesPartner: NamesPartner,
): boolean {
  const repeats = (row: Row): boolean =>
    rivals.some((each) => each !== column && cellAt(row, each) === cellAt(row, column));
  const rows = rowsFilledIn(sheet.rows, column);
  return shareOfNames(sheet, column, namesPartner) > 0.9 && rows.filter(repeats).length <= rows.length / 10;
}

/** Whether a column's names could as well be of each row's own side, as those under "Manager" are. */
function mayBeOwnSide({ rows, roles: { id = [], side = [] } }: Sheet, column: number): boolean {
  const sample = rowsFilledIn(rows, column).slice(0, 50);
  const sideOf = (row: Row): string => fold(cellAt(row, side[0]));
  const finders = new Map(
    [...new Set(sample.map(sideOf))]
      .slice(0, 4)
      .map((key) => [
        key,
        finderOf(() => rows.flatMap((row) => (sideOf(row) === key ? [cellAt(row, id[0])] : []))),
      ]),
  );
  return sample.filter((row) => finders.get(sideOf(row))?.(cellAt(row, column))).length > 0.8 * sample.length;
}

/** The columns without a choice's number that are full of the other side's names, and those that only may be. */
function columnsOfNames(sheet: Sheet, namesPartner: NamesPartner): { taken: number[]; doubtful: number[] } {
  const { roles, grid, others, asked } = sheet;
  const wording = (column: number): string => wordingOf(headerAt(sheet, column));
  const isTicked = (column: number): boolean =>
    sampleOf(sheet, column).every((cell) => cell === gridOf(headerAt(sheet, column))?.name);
  const isWords = (column: number): boolean => holdsWords(sheet, column);
  const free = others
    .slice(0, 5 * MOST_COLUMNS)
    .filter((column) => !isBookkeeping(headerAt(sheet, column)) && !isOwnName(sheet, column));
  const misheaded = [
    ...(roles.rank ?? []),
    ...(roles.group ?? []),
    ...(roles.accept ?? []),
    ...grid.slice(0, MOST_COLUMNS).filter((column) => !isTicked(column)),
  ];
  const candidates = [...free, ...misheaded.filter((column) => !asked.has(column) && isWords(column))].sort(
    (a, b) => a - b,
  );
  const full = new Set(candidates.filter((column) => shareOfNames(sheet, column, namesPartner) > 0.5));
  const isChoiceLike = (column: number): boolean => {
    const header = headerAt(sheet, column);
    return mayHeadChoices(header) || isPersonWord(header);
  };
  // A column goes with its series, so that a slip in a column with few names is still reported.
  const series = new Set([...full].filter((column) => headerAt(sheet, column) !== '').map(wording));
  const isInSeries = (column: number): boolean =>
    headerAt(sheet, column) !== '' && series.has(wording(column));
  const sure = choiceColumnsOf(sheet);
  const found = candidates.filter((column) => full.has(column) || isInSeries(column));
  const isOneSeries = new Set([...sure, ...found.filter(isChoiceLike)].map(wording)).size === 1;
  const isChoice = (column: number): boolean => {
    if (isOneSeries && isChoiceLike(column)) return true;
    if (isWords(column))
      return isChoiceLike(column) || !(sheet.choices[0]?.number <= 1 && mayBeOwnSide(sheet, column));
    // Numbers under "Preferred group size" may be ids by chance.
    const header = headerAt(sheet, column);
    const stands =
      found.includes(column - 1) ||
      found.includes(column + 1) ||
      sure.includes(column + 1) ||
      sure.includes(column - 1);
    const rivals = [...sure, ...found.filter((each) => isChoiceLike(each) || sure.length === 0)];
    const mayBe =
      isChoiceLike(column) ||
      (sure.length === 0 &&
        !found.some(isWords) &&
        !found.some(isChoiceLike) &&
        grid.length === 0 &&
        !isNumeric(header) &&
        numberIn(header) !== undefined);
    return stands && mayBe && !hintOf(header) && holdsNumberedPartners(sheet, column, rivals, namesPartner);
  };
  const taken = found.filter(isChoice);
  // Next to them, a column headed like a choice belongs even if its few names are all misspelt.
  const beside = candidates.filter(
    (column) =>
      !found.includes(column) &&
      [...sure, ...taken].includes(column - 1) &&
      isWords(column) &&
      (keennessOf(headerAt(sheet, column)) === 2
        ? isChoiceLike(column)
        : shareOfNames(sheet, column, namesPartner) >= 0.5 && !mayBeOwnSide(sheet, column)),
  );
  return {
    taken: [...taken, ...beside].sort((a, b) => a - b),
    doubtful: found.filter(
      (column) =>
        !taken.includes(column) && shareOfNames(sheet, column, namesPartner) > (isWords(column) ? 0.5 : 0.99),
    ),
  };
}

/** Why some columns cannot be read from left to right, or null if they can. */
function doubtAboutOrder(sheet: Sheet, all: readonly number[], guessed: readonly number[]): string | null {
  const numbers = new Map(sheet.choices.map(({ column, number }) => [column, number]));
  const headers = all.map((column) => headerAt(sheet, column));
  const isEmpty = (column: number): boolean => sampleOf(sheet, column).length === 0;
  const isAside = (column: number): boolean =>
    isEmpty(column) ||
    sheet.roles.refuses?.includes(column) === true ||
    /\b(why|reasons?|comments?)\b/i.test(headerAt(sheet, column));
  for (let k = 1; k < all.length; k++) {
    const pair = [all[k - 1], all[k]];
    if (!pair.some((column) => guessed.includes(column))) {
      if ((numbers.get(all[k]) ?? Infinity) < (numbers.get(all[k - 1]) ?? 0))
        return 'their numbers are out of order';
      continue;
    }
    const between = Array.from({ length: all[k] - all[k - 1] - 1 }, (_, step) => all[k - 1] + 1 + step);
    const areChoiceLike = pair.every(
      (column) => !guessed.includes(column) || mayHeadChoices(headerAt(sheet, column)),
    );
    if (!areChoiceLike && !between.every(isAside)) return 'they do not stand together';
    const [before, after] = [headers[k - 1], headers[k]];
    const [keenBefore, keenAfter] = [keennessOf(before), keennessOf(after)];
    const isLastLess =
      keenAfter < keenBefore && (keenBefore === 2 || (keenAfter === 0 && guessed.includes(all[k])));
    const isCountingDown =
      keenBefore === keenAfter && (numberIn(after) ?? Infinity) < (numberIn(before) ?? 0);
    if (isLastLess || isCountingDown) return 'their headers suggest another order';
  }
  const first = Math.min(1, ...numbers.values());
  const crowded = all.some(
    (column, k) =>
      (numbers.get(column) ?? Infinity) < first + k && all.slice(0, k).some((each) => guessed.includes(each)),
  );
  return crowded && new Set(headers.map(wordingOf)).size > 1
    ? 'the numbered choices leave no room for the others'
    : null;
}

const assumed = (count: number): string =>
  `${counted(count, 'column of names has', 'columns of names have')} no number, so choices were read from left to right (see --choice-columns)`;

/** Takes in columns of names under headers such as "Favourite" and "Backup". Choices then run from left to right. */
function withUnnumberedChoices(sheet: Sheet, taken: readonly number[], notes: Notes): Sheet {
  const { table, header, choices, roles } = sheet;
  const added = [...taken, ...(roles.choice ?? [])];
  if (added.length === 0) return sheet;
  const sure = choiceColumnsOf({ ...sheet, roles: { ...roles, choice: undefined } });
  const all = [...sure, ...added].sort((a, b) => a - b);
  const numbered = (columns: readonly number[]): Sheet => ({
    ...withRole(sheet, columns),
    choices: columns.map((column, k) => ({ column, number: k + 1 })),
  });
  const isInOrder = sure.every((column, k) => k === 0 || column > sure[k - 1]);
  const settled = numbered(isInOrder ? all : [...sure, ...added]);
  const lists = choices.length === 0 ? withWholeLists(settled) : settled;
  if (
    lists !== settled &&
    (all.length === 1 || taken.every((column) => mayHeadChoices(headerAt(sheet, column))))
  ) {
    if (!taken.every((column) => mayHeadChoices(headerAt(sheet, column)))) noteAssumed(sheet, taken, notes);
    return lists;
  }
  const filled = all.filter((column) => !taken.includes(column) || sampleOf(sheet, column).length > 0);
  const doubt = filled.some((column) => taken.includes(column))
    ? doubtAboutOrder(sheet, filled, taken)
    : null;
  if (doubt) {
    const names = (columns: readonly number[]): string =>
      someOf(columns.map((column) => describeColumn(sheet, column)));
    refuse(
      placeIn(table, header),
      `The columns ${names(filled)} hold the other side's names, but their order as choices is not clear: ${doubt}. ` +
        'List the choices, best first, with --choice-columns.',
      [
        setColumns('Read them as choices from left to right', table, all, 'choice'),
        ...taken
          .slice(0, 8)
          .map((column) => setColumns(`${names([column])} is no choice`, table, [column], 'detail')),
      ],
    );
  }
  const wordings = new Set(all.map((column) => wordingOf(headerAt(sheet, column))));
  const isSeries =
    wordings.size === 1 &&
    all.every((column) => mayHeadChoices(headerAt(sheet, column)) || /^#?\d+$/.test(headerAt(sheet, column)));
  if (!isSeries) noteAssumed(sheet, taken, notes);
  return settled;
}

function noteAssumed(sheet: Sheet, columns: readonly number[], notes: Notes): void {
  for (const column of columns) {
    const name = describeColumn(sheet, column);
    notes.warn(
      'CHOICE_ASSUMED',
      assumed,
      () => `${name} (${sheet.table.place})`,
      () => [setColumns(`${name} is no choice`, sheet.table, [column], 'detail')],
    );
  }
}

/** Columns of which nobody fills more than one hold whole lists, as a form's ranking questions give them. */
export function withWholeLists(sheet: Sheet): Sheet {
  const columns = sheet.choices.map(({ column }) => column);
  const isOneEach = sheet.rows.every((row) => columns.filter((k) => cellAt(row, k) !== '').length < 2);
  return columns.length === 0 || !isOneEach ? sheet : withRole(sheet, columns, 'list');
}

/** Choices that run on past the last header, as in `name,choices` over rows of any length, are still choices. */
function withOverflow(sheet: Sheet): Sheet {
  const { header, choices, roles, asked } = sheet;
  const last = choices.at(-1) ?? { column: roles.list?.at(-1), number: 1 };
  const headed = header.cells.findLastIndex(Boolean);
  const more = sheet.others.filter((column) => column > headed && !asked.has(column));
  if (last.column !== headed || more.length === 0) return sheet;
  const added = [headed, ...more].map((column, k) => ({ column, number: last.number + k }));
  return { ...withRole(sheet, [headed, ...more]), choices: [...choices.slice(0, -1), ...added] };
}

const isCount = (cell: string): boolean => /^\d{1,6}$/.test(cell);

const seats = (count: number): string =>
  `${counted(count, 'column has', 'columns have')} no header, and whole numbers that were read as capacities`;

/** A row with no header is a name and then a list. A number of seats, an email address or the like may come between. */
function withListedChoices(sheet: Sheet, sheets: readonly Sheet[], notes: Notes): Sheet {
  const { table, rows, others } = sheet;
  const isName = anyOf(sheets.filter((each) => each !== sheet || sheets.length === 1).flatMap(findersOf));
  const filled = others.filter((column) => column >= MOST_COLUMNS || sampleOf(sheet, column).length > 0);
  const isOwn = (column: number): boolean => {
    const cells = sampleOf(sheet, column);
    if (cells.some((cell) => hasName(cell, isName))) return false;
    const isLast = column === filled.at(-1);
    if (cells.every(isNumeric))
      return isLast ? sheets.length > 1 : filled.slice(0, 10).some((each) => holdsWords(sheet, each));
    const recurs = filled.slice(0, 10).some((each) => each !== column && cells.some(finderIn(rows, each)));
    const isNamesAfter = filled
      .slice(0, 10)
      .some((each) => each > column && sampleOf(sheet, each).some(isName));
    return cells.every((cell) => cell.includes('@')) || (!recurs && isNamesAfter && cells.length > 2);
  };
  const from = filled.findIndex((column) => !isOwn(column));
  const [own, listed] = from < 0 ? [filled, []] : [filled.slice(0, from), filled.slice(from)];
  const counts = own.filter((column) => sampleOf(sheet, column).every(isCount));
  const isRanking = (cells: readonly string[]): boolean =>
    cells.length > 3 && new Set(cells).size === cells.length;
  const capacity =
    counts.length === 1 && !sheet.roles.capacity && !isRanking(sampleOf(sheet, counts[0])) ? counts : [];
  for (const column of capacity) {
    notes.warn(
      'CAPACITY_ASSUMED',
      seats,
      () => `${describeColumn(sheet, column)} (${table.place})`,
      () => [setColumns('They are no capacities', table, [column], 'ignore')],
    );
  }
  const columns = [...listed, ...(sheet.roles.choice ?? [])].sort((a, b) => a - b);
  const rest = withRole(withRole(sheet, capacity, 'capacity'), columns);
  if (columns.length === 1 && sampleOf(sheet, columns[0]).some((cell) => itemsIn(cell, isName).length > 1))
    return withRole(rest, columns, 'list');
  return {
    ...rest,
    choices: [
      ...sheet.choices,
      ...columns.map((column, k) => ({ column, number: sheet.choices.length + k + 1 })),
    ],
  };
}

/** A sheet with its columns of names settled. With `areListed`, an option has given the choices. */
export function withChoices(found: Sheet, sheets: readonly Sheet[], areListed: boolean, notes: Notes): Sheet {
  if (found.table.isHeaderless && !areListed) return withListedChoices(found, sheets, notes);
  const namesPartner = partnerTest(found, sheets);
  if (found.roles.partner) return found;
  const sure = areListed
    ? found
    : withOverflow(withoutFalseChoices(found, anyOf(sheets.flatMap(findersOf)), notes));
  const sheet = withRefusals(sure, namesPartner, notes);
  const { taken, doubtful } = columnsOfNames(sheet, namesPartner);
  const rankers = sheets.filter((each) => each !== found && asksForPartners(each));
  const isCovered =
    !hasChoices(sheet) &&
    (rankers.length > 1 || rankers.some((each) => each.roles.side ?? isAboutSamePeople(sheet, each)));
  const isGrid = sheet.grid.some(
    (column) =>
      !holdsWords(sheet, column) &&
      namesPartner(gridOf(headerAt(sheet, column))?.name ?? headerAt(sheet, column), sheet.header),
  );
  const hasBranches = sheet.choices.some(({ number }, k) => number === sheet.choices[k + 1]?.number);
  const isClosed = areListed || isCovered || isGrid || hasBranches || sheet.roles.list !== undefined;
  for (const column of [...(isClosed ? taken : []), ...doubtful]) sheet.passedOver.add(column);
  return withUnnumberedChoices(sheet, isClosed ? [] : taken, notes);
}
