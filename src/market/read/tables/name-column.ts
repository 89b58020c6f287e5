/** Which column says whom a row is about, where the headers do not. */

import { fold } from '../../ids.js';
import { refuse } from '../../problems.js';
import { someOf } from '../../wording.js';
import { mentions } from '../side-names.js';
import { setColumns } from './column-options.js';
import { gridOf, isPersonWord, isPlaceWord, mayHeadChoices, wordsOf } from './headers.js';
import { isBookkeeping, keennessOf, senseOf } from './hints.js';
import {
  anyOf,
  finderIn,
  finderOf,
  findersOf,
  halvesOf,
  hasName,
  holdsNumbers,
  holdsWords,
  type IsName,
  MOST_COLUMNS,
  rowsFilledIn,
  SAMPLE,
  sampleOf,
} from './names.js';
import { asksForPartners, choiceColumnsOf, describeColumn, type Sheet, withRole } from './sheet.js';
import { cellAt, placeIn, shareOf } from './table.js';
import { isNumeric } from './values.js';

/** A test for what some columns of a sheet name, and the headers of the columns that could be people. */
function namedBy(sheet: Sheet, columns: readonly number[]): IsName {
  return finderOf(() => [
    ...columns
      .slice(0, MOST_COLUMNS)
      .flatMap((column) =>
        sampleOf(sheet, column).flatMap((cell) => [cell, ...cell.split(/ ?[=|;,>] ?/, 50)]),
      ),
    ...[...sheet.grid, ...sheet.others].flatMap((column) => {
      const header = cellAt(sheet.header, column);
      return [gridOf(header)?.name ?? header, header.split(/ [-–] |: |_/).at(-1) ?? ''];
    }),
  ]);
}

const sureColumns = (sheet: Sheet): number[] => [...choiceColumnsOf(sheet), ...(sheet.roles.partner ?? [])];

/** The columns that are filled in, and mostly with different texts, as a column of names is. The best come first. */
function candidatesIn(sheet: Sheet): number[] {
  const size = Math.min(sheet.rows.length, SAMPLE);
  const variety = (column: number): number => new Set(sampleOf(sheet, column)).size;
  return sheet.others.slice(0, MOST_COLUMNS).filter((column) => {
    const header = cellAt(sheet.header, column);
    if (isBookkeeping(header) || mayHeadChoices(header) || senseOf(header)) return false;
    const blanks = sheet.rows.slice(0, size).filter((row) => cellAt(row, column) === '').length;
    return blanks <= size / 10 && variety(column) > size / 2;
  });
}

const isNameHeader = (header: string): boolean =>
  isPlaceWord(header) ||
  /\b(name|nom|nombre|nome|naam|namn|navn)\b|name$|^who are you$/.test(wordsOf(header));

const mayBeName = (cell: string): boolean =>
  cell.split(' ').length <= 8 && /\p{L}/u.test(cell) && !isNumeric(cell) && !/@|\d[-/.:]\d/.test(cell);

const hitsIn = (sheet: Sheet, column: number, isNamed: IsName): number =>
  new Set(sampleOf(sheet, column).filter(isNamed)).size;

const varietyOf = (sheet: Sheet, column: number): number => new Set(sampleOf(sheet, column)).size;

/** Of some columns, those with the most different texts. */
function mostVaried(sheet: Sheet, columns: readonly number[]): number[] {
  const most = Math.max(...columns.map((column) => varietyOf(sheet, column)));
  return columns.filter((column) => varietyOf(sheet, column) === most);
}

/** "ID" may number the rows, while the choices use a column under a header in another language. */
function withChosenNames(sheet: Sheet, sheets: readonly Sheet[], candidates: readonly number[]): Sheet {
  const { id = [], contact = [] } = sheet.roles;
  const rest = sheets.filter(({ table }) => table !== sheet.table);
  const isChosen = anyOf((rest.length > 0 ? rest : sheets).map((each) => namedBy(each, sureColumns(each))));
  if ([...id, ...contact].some((column) => hitsIn(sheet, column, isChosen) > 0)) return sheet;
  const chosen = candidates.filter(
    (column) =>
      holdsWords(sheet, column) &&
      hitsIn(sheet, column, isChosen) > 0 &&
      (rest.length > 0 || isNameHeader(cellAt(sheet.header, column))),
  );
  return withRole(
    sheet,
    asksForPartners(sheet) || sheet.roles.capacity || chosen.length === 1 ? chosen.slice(0, 1) : [],
    'id',
  );
}

/** Whether the only column headed like names, "Mentee" for one, is a choice, beside a column of names that has no such header. */
function isChoiceAlone(sheet: Sheet, column: number, candidates: readonly number[], sheets: number): boolean {
  if (!isPersonWord(cellAt(sheet.header, column)) || sheet.roles.partner || !holdsWords(sheet, column))
    return false;
  const neighbours = [
    ...choiceColumnsOf(sheet),
    ...sheet.others.filter((each) => mayHeadChoices(cellAt(sheet.header, each))),
  ];
  if (sheet.choices[0]?.number <= 1) return false;
  const isShared = neighbours
    .slice(0, 20)
    .some((each) => sampleOf(sheet, each).some(finderIn(sheet.rows, column)));
  const most = Math.max(
    ...candidates
      .filter((each) => sampleOf(sheet, each).every(mayBeName))
      .map((each) => varietyOf(sheet, each)),
  );
  const isFirstMissing =
    sheet.choices.length > 0
      ? sheet.choices[0].number === 2
      : keennessOf(cellAt(sheet.header, column + 1)) === 2;
  const hasBothSides = sheets === 1 || sheet.roles.side !== undefined;
  return (
    (isShared || isFirstMissing) &&
    neighbours.includes(column + 1) &&
    (most > varietyOf(sheet, column) ||
      (most === varietyOf(sheet, column) && (isFirstMissing || !hasBothSides)))
  );
}

/** Gives a sheet the column of names that its headers do not show, if its contents do. */
export function withNameColumn(sheet: Sheet, sheets: readonly Sheet[]): Sheet {
  const { id = [], contact = [] } = sheet.roles;
  if (sheet.others.length === 0 || id.some((column) => sheet.asked.has(column))) return sheet;
  const candidates = candidatesIn(sheet).slice(0, 20);
  if (candidates.length === 0) return sheet;
  if (id.length === 1 && isChoiceAlone(sheet, id[0], candidates, sheets.length))
    return withNameColumn(withRole(sheet, id, 'others'), sheets);
  if (id.length > 0 || halvesOf(sheet).length > 0) return withChosenNames(sheet, sheets, candidates);

  const rest = sheets.filter(({ table }) => table !== sheet.table);
  const headerAt = (column: number): string => cellAt(sheet.header, column);
  const unsettled = (each: Sheet): number[] =>
    asksForPartners(each) ? [] : [...each.others, ...(each.roles.id ?? []).slice(1)];
  // Two tables may well share the texts under one header, such as departments.
  const isChosen = (column: number): boolean =>
    rest.some((each) => {
      const columns = [
        ...sureColumns(each),
        ...unsettled(each).filter((k) => cellAt(each.header, k) !== headerAt(column)),
      ];
      return hitsIn(sheet, column, namedBy(each, columns)) > 0;
    });
  const texts = [...sheet.others.slice(0, MOST_COLUMNS), ...sureColumns(sheet).slice(0, MOST_COLUMNS)].filter(
    (column) => holdsWords(sheet, column),
  );
  /** The largest share of another column's cells that are in this one too. */
  const overlap = (column: number): number => {
    const isOwn = finderIn(sheet.rows, column);
    // A second copy of a column, as forms often have, names nobody else.
    const differing = (each: number): string[] =>
      rowsFilledIn(sheet.rows, each)
        .slice(0, 50)
        .flatMap((row) => (fold(cellAt(row, each)) === fold(cellAt(row, column)) ? [] : [cellAt(row, each)]));
    const shares = texts
      .slice(0, 20)
      .map((each) => shareOf(differing(each), (cell) => hasName(cell, isOwn)) || 0);
    return Math.max(0, ...shares);
  };
  if (contact.some((column) => isChosen(column) || overlap(column) > 0.8)) return sheet;
  const words = candidates.filter((column) => texts.includes(column));
  const apart = words.filter((column) => overlap(column) === 0);
  const isWhole = (column: number): boolean =>
    varietyOf(sheet, column) > 0.8 * Math.min(sheet.rows.length, SAMPLE);
  const namelike = mostVaried(
    sheet,
    apart.filter(
      (column) => sampleOf(sheet, column).every(mayBeName) && (contact.length === 0 || isWhole(column)),
    ),
  );
  const tests: (() => number[])[] = [
    () =>
      words
        .filter((column) => isNameHeader(headerAt(column)) && (rest.length === 0 || isChosen(column)))
        .slice(0, 1),
    () => mostVaried(sheet, apart.filter(isChosen)),
    // Both sides in one table: the other columns name the people of this one.
    () => {
      const holders = words.filter((column) => isWhole(column) && !isChosen(column) && overlap(column) > 0.8);
      const whole = mostVaried(sheet, holders);
      return whole.length === 0 || sheet.roles.side ? whole : [...namelike.filter(isWhole), ...whole];
    },
    () => words.filter((column) => isNameHeader(headerAt(column))).slice(0, 1),
    () => namelike,
    () =>
      contact.length > 0
        ? []
        : [
            ...candidates.filter((column) => column === sheet.others[0] && holdsNumbers(sheet, column)),
            ...apart,
          ].slice(0, 1),
  ];
  for (const test of tests) {
    const found = test();
    if (found.length === 1) return withRole(sheet, found, 'id');
    if (found.length > 1)
      return sheet.table.isOptional && !asksForPartners(sheet) && !found.some(isChosen)
        ? sheet
        : refuseNameColumns(sheet, found);
  }
  return sheet;
}

export function refuseNameColumns(sheet: Sheet, columns: readonly number[]): never {
  return refuse(
    placeIn(sheet.table, sheet.header),
    `The names could be in any of the columns ${someOf(columns.map((column) => describeColumn(sheet, column)))}. Name it with --id-column.`,
    columns
      .slice(0, 8)
      .map((column) =>
        setColumns(`The names are in ${describeColumn(sheet, column)}`, sheet.table, [column], 'name'),
      ),
  );
}

/** In "Name, Mentee, Backup", "Mentee" is headed like a column of the rows' own names, but holds the other side's. */
export function withoutPartnersAsNames(sheet: Sheet, sheets: readonly Sheet[]): Sheet {
  const { header, rows, roles, table, asked } = sheet;
  const { id = [], contact = [] } = roles;
  const worded = id.filter((column) => isPersonWord(cellAt(header, column)) && !asked.has(column));
  if (id.length + contact.length < 2 || worded.length === 0 || roles.partner) return sheet;
  const general = [
    ...id.filter((column) => !worded.includes(column)),
    ...(contact.length > 1 ? contact : []),
  ];
  const own =
    worded.find((column) => mentions(table.label, cellAt(header, column))) ??
    general.find((column) => holdsWords(sheet, column)) ??
    id[0];
  const rest = sheets.filter(({ table }) => table !== sheet.table);
  const isOwn = finderIn(rows, own);
  const neighbours = [
    ...choiceColumnsOf(sheet),
    ...sheet.others.filter((column) => mayHeadChoices(cellAt(header, column))),
  ];
  const firstNames = (each: Sheet): Sheet =>
    withRole(
      each,
      (each.roles.id ?? []).filter((column, k) => k > 0 && isPersonWord(cellAt(each.header, column))),
    );
  const alone = withRole(
    sheet,
    id.filter((column) => column !== own),
  );
  const strangers = rest.map(firstNames).filter((each) => !isAboutSamePeople(alone, each));
  const isTheirs = rest.length > 0 ? anyOf(strangers.flatMap(findersOf)) : isOwn;
  const sample = rows.slice(0, SAMPLE);
  const holdsPartners = (column: number): boolean => {
    const [title, cells] = [cellAt(header, column), sampleOf(sheet, column)];
    const isBranch = sample.every(
      (row) => cellAt(row, own) === '' || [cellAt(row, own), ''].includes(cellAt(row, column)),
    );
    if (column === own || isBranch || mentions(cellAt(header, own), title)) return false;
    if (cells.every(isNumeric))
      return neighbours.includes(column + 1) && rest.some((each) => mentions(each.table.label, title));
    if (holdsWords(sheet, own) && shareOf(cells, (cell) => hasName(cell, isTheirs)) > 0.5) return true;
    // Other choices name the same people. But a table of both sides has each of them once in its column of names.
    const share = shareOf(
      neighbours.slice(0, 20).flatMap((each) => sampleOf(sheet, each)),
      finderIn(rows, column),
    );
    return share > 0 && !(rest.length === 0 && share > 0.8 && new Set(cells).size > 0.8 * sample.length);
  };
  return withRole(sheet, worded.filter(holdsPartners), 'others');
}

/** Whether most of a sheet's people are in another sheet too. Numbers do not count, since both sides may use them. */
export function isAboutSamePeople(sheet: Sheet, other: Sheet): boolean {
  const isTheirs = anyOf(findersOf(other));
  const columns = [
    ...(sheet.roles.id ?? []).slice(0, 4),
    ...(sheet.roles.contact ?? []).filter((column) => /mail/i.test(cellAt(sheet.header, column))),
  ];
  return columns.some(
    (column) => holdsWords(sheet, column) && shareOf(sampleOf(sheet, column), isTheirs) > 0.5,
  );
}
