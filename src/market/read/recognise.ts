import type { Draft } from '../draft.js';
import type { Notes } from '../notes.js';
import { refuse } from '../problems.js';
import { renamer } from '../settle.js';
import { quote, someOf } from '../wording.js';
import { type Kind, kindOf } from './fits.js';
import { flagOf, type ReadOptions } from './flags.js';
import { bareMatricesDraft } from './layouts/bare-matrices.js';
import { matricesDraft, matrixDraft } from './layouts/matrices.js';
import { numberedDraft, textOfTable } from './layouts/numbered.js';
import { ROW_READERS, type RowLayout, rowsDraft } from './layouts/rows.js';
import { columnsOf, noteUnusedColumns } from './tables/account.js';
import { blocksOf } from './tables/blocks.js';
import { textsIn } from './tables/cells.js';
import {
  COLUMN_OPTIONS,
  columnNamed,
  columnSet,
  columnSettings,
  columnsNamed,
  headersOf,
} from './tables/column-options.js';
import { withContents } from './tables/contents.js';
import { matrixHeader, matrixOf } from './tables/matrix.js';
import { anyOf, finderOf } from './tables/names.js';
import { checkNoSupervisors } from './tables/other-side.js';
import { noteIgnoredSheet, withPeople } from './tables/people.js';
import { withPlainLists } from './tables/plain-lists.js';
import { whyRules, withFirstPair, withRules } from './tables/rule-tables.js';
import { filterRows, hasChoices, markUsed, type Sheet, sheetOf } from './tables/sheet.js';
import { placeIn, type Table } from './tables/table.js';

/** A table as far as it has been understood. Reading fills these in as it goes, so that a preview survives a refusal. */
export interface SeenTable {
  sheet: Sheet;
  kind: Kind;
  why: string | null;
}

function refuseUnknown({ table, header }: Sheet): never {
  return refuse(
    placeIn(table, header),
    `The layout is not recognised from the headers ${headersOf(header)}. For a row a person, head the choices ` +
      '"choice 1", "choice 2" and so on, or name them with --choice-columns. For a row a rating, name the columns ' +
      'with --id-column, --partner-column and --score-column. For lists with no header, use --layout lists. ' +
      'See also --header-row and --delimiter.',
    [{ label: 'There is no header: each row is a name and a list', options: { layout: 'lists' } }],
  );
}

function checkColumnOptions(sheets: readonly Sheet[], options: ReadOptions, notes: Notes): void {
  const missing = (key: keyof ReadOptions, name: string): void =>
    notes.problem(
      flagOf(key),
      `There is no column ${quote(name)}. The headers are ${headersOf(sheets[0].header)}.`,
    );
  for (const key of [...Object.values(COLUMN_OPTIONS), 'choiceColumns'] as const) {
    const name = options[key];
    const find = key === 'choiceColumns' ? columnsNamed : columnNamed;
    if (name !== undefined && sheets.every(({ header }) => find(header, name) === undefined))
      missing(key, name);
  }
  for (const setting of columnSettings(options))
    if (sheets.every(({ table, header }) => columnSet(table, header, setting) === undefined))
      missing('column', setting.column);
  notes.stopIfProblems();
}

/** Corrects the cells that are a misspelt name, so that it misleads nothing. A number could be a score, and waits. */
function withCorrections(tables: readonly Table[], options: ReadOptions, notes: Notes): readonly Table[] {
  if (!options.rename?.length) return tables;
  const rename = renamer(options, notes);
  const corrected = (cell: string): string => (/\p{L}/u.test(cell) ? rename(cell) : cell);
  return tables.map((table) => ({
    ...table,
    rows: table.rows.map((row) => ({ ...row, cells: row.cells.map(corrected) })),
  }));
}

/** Finds each table's header, columns and kind. */
function recognise(
  tables: readonly Table[],
  isAlone: boolean,
  options: ReadOptions,
  notes: Notes,
  seen: SeenTable[],
): void {
  const lists = withPlainLists(withCorrections(tables, options, notes), options, notes);
  const blocks = lists.length === 1 && isAlone ? blocksOf(lists[0], options) : lists;
  const found = blocks.map((table) => sheetOf(table, options, notes));
  seen.push(...found.map((sheet): SeenTable => ({ sheet, kind: 'unknown', why: null })));
  checkColumnOptions(found, options, notes);
  filterRows(found, options.where ?? []).forEach((sheet, k) => (seen[k].sheet = sheet));

  for (const each of found.length > 1 || !isAlone ? seen : []) {
    const rest = found.filter(({ table }) => table !== each.sheet.table);
    const isName = isAlone
      ? anyOf(rest.map(({ table }) => finderOf(() => textsIn(table.texts, table.rows, [0, 1, 2]))))
      : () => true;
    const sheet = withFirstPair(each.sheet, isName);
    const why = whyRules(sheet);
    if (why !== undefined) Object.assign(each, { sheet, kind: 'rules', why });
  }
  const rest = seen.filter(({ kind }) => kind !== 'rules');
  const remember = (sheet: Sheet, k: number): void => void (rest[k].sheet = sheet);
  const sheets = withContents(
    rest.map(({ sheet }) => sheet),
    isAlone,
    options,
    notes,
    remember,
  );
  sheets.forEach(remember);
  checkNoSupervisors(sheets);
  sheets.forEach((sheet, k) => Object.assign(rest[k], kindOf(sheet, sheets, options)));
}

const isRowLayout = (kind: Kind): kind is RowLayout => Object.hasOwn(ROW_READERS, kind);

function matricesOf(seen: readonly SeenTable[], options: ReadOptions, notes: Notes): Draft {
  if (seen.length > 2) {
    const remedy = seen[2].sheet.table.isOptional
      ? 'Choose sheets with --sheet.'
      : 'If it is something else, name its columns with --column.';
    refuse(
      seen[2].sheet.table.place,
      `This reads as a matrix of scores, but there are ${seen.length}, and each side gives one. ${remedy}`,
    );
  }
  const headers = seen.map(
    ({ sheet }) =>
      matrixHeader(sheet.table, options) ?? (sheet.rows.length > 0 ? sheet.header : refuseUnknown(sheet)),
  );
  const matrices = seen.map(({ sheet }, k) => matrixOf(sheet, headers[k], headers[1 - k], options, notes));
  matrices.forEach(({ sheet }, k) => (seen[k].sheet = sheet));
  return matrices.length === 1
    ? matrixDraft(matrices[0], options, notes)
    : matricesDraft(matrices, options, notes);
}

/** The market in the tables that hold preferences, which are all of one family. */
function layoutDraft(
  seen: readonly SeenTable[],
  people: readonly Sheet[],
  options: ReadOptions,
  notes: Notes,
): Draft {
  const [{ kind }] = seen;
  const tables = seen.map(({ sheet }) => sheet.table);
  if (isRowLayout(kind)) {
    for (const { sheet } of seen)
      if (ROW_READERS[kind] === ROW_READERS.roster && options.layout && !hasChoices(sheet))
        refuseUnknown(sheet);
    return rowsDraft(seen as readonly (SeenTable & { kind: RowLayout })[], people, options, notes);
  }
  if (kind === 'matrices') return matricesOf(seen, options, notes);
  if (kind !== 'bare' && kind !== 'numbered')
    return refuse(tables[0].place, `This is a table, but the ${kind} layout is not.`);
  for (const each of seen) {
    const header = { number: 0, cells: each.sheet.header.cells.map(() => '') };
    each.sheet = { ...each.sheet, header, rows: each.sheet.table.rows };
    markUsed(
      each.sheet,
      [...header.cells.keys()],
      kind === 'numbered' || options.bareMatrix?.endsWith('list') ? 'choice' : 'rating',
    );
    if (kind === 'numbered') markUsed(each.sheet, [0], 'name');
  }
  if (kind === 'bare') return bareMatricesDraft(tables, options, notes);
  if (tables.length > 1) refuse(tables[1].place, 'The numbered layout is one file.');
  return numberedDraft(textOfTable(tables[0]), options.layout, notes);
}

/** In a workbook, a stray sheet of numbers is no reason to doubt a sheet of choices. */
const FAMILIES: readonly (readonly Kind[])[] = [
  ['roster', 'lists', 'ratings', 'form'],
  ['numbered'],
  ['matrices'],
  ['bare'],
  ['native', 'dictionaries', 'preflib'],
];

/** The market that some tables hold. If it came from another file already, they may only add to its people and rules. */
export function tablesDraft(
  tables: readonly Table[],
  given: Draft | null,
  options: ReadOptions,
  notes: Notes,
  seen: SeenTable[],
): Draft {
  const filled = tables.filter(({ rows }) => rows.length > 0);
  const empty = tables.find(
    ({ rows, isOptional }) => rows.length === 0 && (!isOptional || filled.length === 0),
  );
  if (empty) refuse(empty.place, 'The table is empty.');
  recognise(filled, given === null, options, notes, seen);
  const ofKind = (...kinds: Kind[]): SeenTable[] => seen.filter(({ kind }) => kinds.includes(kind));
  const main = given
    ? []
    : (FAMILIES.map((family) => ofKind(...family)).find(({ length }) => length > 0) ?? []);
  if (!given && main.length === 0) {
    if (ofKind('unknown').length > 0 || ofKind('people').length === 0)
      refuseUnknown((ofKind('unknown')[0] ?? seen[0]).sheet);
    const places = ofKind('people').map(({ sheet }) => sheet.table.place);
    const [{ sheet }] = ofKind('people');
    refuse(
      placeIn(sheet.table, sheet.header),
      `No choices were found in ${someOf(places)}: the headers are ${headersOf(sheet.header)}. Add the file that has the choices, or name their columns with --choice-columns.`,
    );
  }
  for (const each of seen) {
    const { sheet, kind } = each;
    const { place, isOptional } = sheet.table;
    if (main.includes(each) || kind === 'people' || kind === 'rules') continue;
    if (isOptional && !isRowLayout(kind)) {
      noteIgnoredSheet(sheet.table, notes);
      continue;
    }
    if (kind === 'unknown') refuseUnknown(sheet);
    const remedy = isOptional
      ? 'Choose sheets with --sheet.'
      : 'These two cannot be read together; --layout names the layout of both.';
    refuse(
      place,
      `This has the ${kind === 'bare' ? 'matrices' : kind} layout, but the market has the ${given?.layout ?? main[0].kind} layout. ${remedy}`,
    );
  }

  const people = ofKind('people').map(({ sheet }) => sheet);
  let draft = given ?? layoutDraft(main, people, options, notes);
  for (const sheet of people) if (sheet.used.size === 0) draft = withPeople(draft, sheet, options, notes);
  for (const { sheet } of ofKind('rules')) draft = withRules(draft, sheet, notes);
  const hasCapacities = [draft.left, draft.right].some(({ capacity }) =>
    capacity?.some((seats = 1) => seats > 1),
  );
  for (const { sheet, kind } of seen)
    if (sheet.used.size > 0 && kind !== 'rules')
      noteUnusedColumns(sheet, hasCapacities || options.capacity !== undefined, options, notes);
  return { ...draft, columns: seen.flatMap(({ sheet }) => columnsOf(sheet, sheet.used.size === 0)) };
}
