import type { Draft } from '../draft.js';
import type { Notes } from '../notes.js';
import { refuse } from '../problems.js';
import { quote } from '../wording.js';
import { flagOf, type Layout, type ReadOptions } from './flags.js';
import { bareMatricesDraft } from './layouts/bare-matrices.js';
import { formDraft } from './layouts/form.js';
import { matricesDraft } from './layouts/matrices.js';
import { isNumberedTable, numberedDraft, textOfTable } from './layouts/numbered.js';
import { ratingsDraft } from './layouts/ratings.js';
import { rosterDraft } from './layouts/roster.js';
import { hasAttributes, noteUnusedColumns } from './tables/attributes.js';
import { blocksOf } from './tables/blocks.js';
import { withContents } from './tables/contents.js';
import { roleOf } from './tables/headers.js';
import { isBareMatrix, isCorner, matrixHeader, matrixOf } from './tables/matrix.js';
import { noteIgnoredSheet, withPeople } from './tables/people.js';
import {
  COLUMN_OPTIONS,
  columnNamed,
  columnsNamed,
  filterRows,
  headersOf,
  type Sheet,
  sheetOf,
} from './tables/sheet.js';
import { cellAt, placeIn, type Table } from './tables/table.js';
import { isNumeric } from './tables/values.js';

/** What a table is: a layout, or a table of people that adds to any layout. */
type Kind = Layout | 'bare' | 'people' | 'unknown';

/** A corner such as "mentor \ mentee", or an empty one, marks a matrix whatever its labels look like. */
function hasMatrixCorner(table: Table, options: ReadOptions): boolean {
  const header = matrixHeader(table, options);
  if (!header) return false;
  const corner = cellAt(header, table.rows[table.rows.length - 1].cells.findIndex(Boolean));
  const hasNames = header.cells.some((cell) => roleOf(cell) === 'id' && cell !== corner);
  return corner.includes('\\') || header.cells.some(isCorner) || (corner === '' && !hasNames);
}

function kindOf(sheet: Sheet, options: ReadOptions): Kind {
  const { table, header, roles, choices, grid, others } = sheet;
  const hasChoices = choices.length > 0 || roles.list !== undefined;
  const { layout } = options;
  if (layout === 'numbered' || (layout === undefined && isNumberedTable(table) && !options.bareMatrix)) {
    return hasAttributes(sheet) ? 'people' : 'numbered';
  }
  if (options.bareMatrix ? !hasAttributes(sheet) : isBareMatrix(table) && !options.headerRow) return 'bare';
  const isMatrix = matrixHeader(table, options) !== undefined;
  const hasNumbers = (column: number): boolean =>
    sheet.rows.slice(0, 30).some((row) => isNumeric(cellAt(row, column)));
  const isOnlyPeople = hasAttributes(sheet) && !hasChoices && grid.length === 0 && !roles.partner;
  const scored = others.filter((column) => cellAt(header, column) !== '' && hasNumbers(column));
  if (isOnlyPeople && (!isMatrix || scored.length < 2 || roles.side)) return 'people';
  if (table.isOptional && header.cells.filter(Boolean).length < 2 && !isMatrix) return 'unknown';
  if (layout) return layout;

  if (options.choiceColumns !== undefined && hasChoices) return 'roster';
  // Under "Project 1" and "Project 2" there may be choices or scores; a side column or words tell.
  const isLabelled =
    !roles.side && choices.some(({ column }) => roleOf(cellAt(header, column).replace(/\d+$/, '')) === 'id');
  const isSeries = choices.length > 1 && !isLabelled && !roles.side && others.length <= 1;
  if (!isSeries && hasMatrixCorner(table, options) && options.idColumn === undefined) return 'matrices';
  if (roles.partner && (!hasChoices || options.partnerColumn !== undefined)) return 'ratings';
  if (hasChoices && !(isMatrix && isLabelled)) return 'roster';
  if (grid.length > 0) return 'form';
  return isMatrix && !roles.side ? 'matrices' : 'unknown';
}

function refuseUnknown({ table, header }: Sheet): never {
  return refuse(
    placeIn(table, header),
    `The layout is not recognised from the headers ${headersOf(header)}. For a row a person, head the choices ` +
      '"choice 1", "choice 2" and so on, or name them with --choice-columns. For a row a rating, name the columns ' +
      'with --id-column, --partner-column and --score-column. See also --layout, --header-row and --delimiter.',
  );
}

function checkColumnOptions(sheets: readonly Sheet[], options: ReadOptions, notes: Notes): void {
  for (const key of [...Object.values(COLUMN_OPTIONS), 'choiceColumns'] as const) {
    const name = options[key];
    const find = key === 'choiceColumns' ? columnsNamed : columnNamed;
    if (name === undefined || sheets.some(({ header }) => find(header, name) !== undefined)) continue;
    notes.problem(
      flagOf(key),
      `There is no column ${quote(name)}. The headers are ${headersOf(sheets[0].header)}.`,
    );
  }
  notes.stopIfProblems();
}

function layoutDraft(kind: Kind, sheets: readonly Sheet[], options: ReadOptions, notes: Notes): Draft {
  const tables = sheets.map(({ table }) => table);
  switch (kind) {
    case 'roster':
      for (const sheet of sheets) if (sheet.choices.length === 0 && !sheet.roles.list) refuseUnknown(sheet);
      return rosterDraft(sheets, options, notes);
    case 'ratings':
      return ratingsDraft(sheets, options, notes);
    case 'form':
      return formDraft(sheets, options, notes);
    case 'bare':
      return bareMatricesDraft(tables, options, notes);
    case 'numbered':
      if (tables.length > 1) refuse(tables[1].place, 'The numbered layout is one file.');
      return numberedDraft(textOfTable(tables[0]), notes);
    case 'matrices': {
      if (tables.length !== 2) {
        refuse(
          tables[0].place,
          `This reads as a matrix of scores. Two are needed, one by each side, but there ${tables.length === 1 ? 'is 1' : `are ${tables.length}`}. ` +
            'If it is something else, name its columns with --choice-columns, or with --id-column, --partner-column and --score-column.',
        );
      }
      const headers = sheets.map((sheet) => matrixHeader(sheet.table, options) ?? refuseUnknown(sheet));
      const matrices = tables.map((table, k) => matrixOf(table, headers[k], headers[1 - k], notes));
      return matricesDraft(matrices, options, notes);
    }
    default:
      return refuse(tables[0].place, `This is a table, but the ${kind} layout is JSON.`);
  }
}

/** The market that some tables hold. If it came from another file already, they may only add to its people. */
export function tablesDraft(
  tables: readonly Table[],
  given: Draft | null,
  options: ReadOptions,
  notes: Notes,
): Draft {
  const filled = tables.filter(({ rows }) => rows.length > 0);
  const empty = tables.find(
    ({ rows, isOptional }) => rows.length === 0 && (!isOptional || filled.length === 0),
  );
  if (empty) refuse(empty.place, 'The table is empty.');
  const blocks = filled.length === 1 && !given ? blocksOf(filled[0], options) : filled;
  const found = blocks.map((table) => sheetOf(table, options, notes));
  checkColumnOptions(found, options, notes);
  const sheets = filterRows(withContents(found, options, notes), options.where ?? []);
  const kinds = sheets.map((sheet) => kindOf(sheet, options));

  // In a workbook, a stray sheet of numbers is no reason to doubt a sheet of choices.
  const preference: Kind[] = [
    'roster',
    'ratings',
    'form',
    'numbered',
    'matrices',
    'bare',
    'native',
    'dictionaries',
  ];
  const kind = given ? undefined : preference.find((each) => kinds.includes(each));
  if (!given && !kind) refuseUnknown(sheets[Math.max(0, kinds.indexOf('unknown'))]);
  sheets.forEach((sheet, k) => {
    const { place, isOptional } = sheet.table;
    if (kinds[k] === 'people' || (kinds[k] === kind && (kind === 'roster' || kind === 'form')))
      return noteUnusedColumns(sheet, options, notes);
    if (kinds[k] === kind) return;
    if (isOptional && !['roster', 'ratings', 'form'].includes(kinds[k]))
      return noteIgnoredSheet(sheet.table, notes);
    if (kinds[k] === 'unknown') refuseUnknown(sheet);
    const remedy = isOptional
      ? 'Choose sheets with --sheet.'
      : 'Both sides need the same layout; --layout names it.';
    refuse(
      place,
      `This has the ${kinds[k] === 'bare' ? 'matrices' : kinds[k]} layout, but the market has the ${given?.layout ?? kind} layout. ${remedy}`,
    );
  });

  const draft =
    given ??
    layoutDraft(
      kind ?? 'unknown',
      sheets.filter((_, k) => kinds[k] === kind),
      options,
      notes,
    );
  return sheets
    .filter((_, k) => kinds[k] === 'people')
    .reduce((sofar, sheet) => withPeople(sofar, sheet, options, notes), draft);
}
