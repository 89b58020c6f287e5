/** Accounts for every column: what it was read as, and a warning where an unused one looks as if it matters. */

import type { ColumnReading, ColumnRole } from '../../columns.js';
import type { Notes } from '../../notes.js';
import type { ReadRemedy } from '../../problems.js';
import type { Details } from '../../roster.js';
import { counted, quote } from '../../wording.js';
import { noteMinimum, noteSharedLimit } from '../beyond-model.js';
import { flagOf, type ReadOptions } from '../flags.js';
import { codeAt, PerText } from './cells.js';
import { COLUMN_OPTIONS, setColumns } from './column-options.js';
import { gridOf, wordsOf } from './headers.js';
import { hintOf, isBookkeeping, isSharedLimit, isVeto } from './hints.js';
import { MOST_COLUMNS, SAMPLE, sampleOf } from './names.js';
import { choiceColumnsOf, columnUsedAs, describeColumn, markUsed, type Sheet } from './sheet.js';
import { cellAt, columnLetters, type Row, shareOf } from './table.js';
import { isNumeric, isYesNo, meansLeft } from './values.js';

/** The columns of people's rows that nothing else has used, to be carried along. */
export function readDetails(sheet: Sheet, rows: readonly (Row | undefined)[]): Details | undefined {
  const { header, roles, grid, used, asked } = sheet;
  const skipped = new Set([...grid, ...(roles.ignore ?? []), ...choiceColumnsOf(sheet)]);
  const columns = header.cells.flatMap((title, column) => {
    const isFree = !skipped.has(column) && (used.get(column) ?? 'detail') === 'detail';
    const isWanted = asked.has(column)
      ? roles.detail?.includes(column)
      : title !== '' && !isBookkeeping(title);
    return isFree && isWanted && rows.some((row) => row && cellAt(row, column) !== '') ? [column] : [];
  });
  if (columns.length === 0) return undefined;
  markUsed(sheet, columns, 'detail');
  const titles = new Set<string>();
  for (const column of columns) {
    const title = cellAt(header, column).slice(0, 200);
    titles.add(
      title === '' || titles.has(title) ? `${title} (column ${columnLetters(column)})`.trim() : title,
    );
  }
  return {
    columns: [...titles],
    rows: rows.map((row) => columns.map((column) => (row && cellAt(row, column)) || null)),
  };
}

/** The role that a column was read in. If reading stopped before that, it is the role that was guessed. */
export function roleAt(sheet: Sheet, column: number, isFinished: boolean): ColumnRole {
  const { used, roles, grid, header } = sheet;
  const role = used.get(column);
  if (role !== undefined || isFinished) return role ?? 'ignore';
  if (choiceColumnsOf(sheet).includes(column)) return 'choice';
  if (grid.includes(column)) return 'rating';
  if (roles.id?.[0] === column && ![...used.values()].includes('name')) return 'name';
  const simple = [
    'side',
    'refuses',
    'rank',
    'merit',
    'eligible',
    'ineligible',
    'capacity',
    'partner',
    'score',
    'returned',
    'accept',
    'rule',
    'timestamp',
    'ignore',
  ] as const;
  const title = cellAt(header, column);
  return (
    simple.find((each) => roles[each]?.includes(column)) ??
    (title === '' || isBookkeeping(title) ? 'ignore' : 'detail')
  );
}

export const useOf = (role: ColumnRole): ColumnReading['use'] =>
  role === 'detail' ? 'carried' : role === 'ignore' ? 'ignored' : 'used';

/** Every column of a sheet. Neighbours that differ in nothing but a person's name, or have no header, are one entry. */
export function columnsOf(sheet: Sheet, isLeftOut: boolean): ColumnReading[] {
  const { table, header, grid, used } = sheet;
  const inGrid = new Set(grid);
  const runs: { from: number; to: number; header: string | null; role: ColumnRole }[] = [];
  header.cells.forEach((title, column) => {
    const role = roleAt(sheet, column, true);
    const isPerson = inGrid.has(column) || used.get(column) === 'rating';
    // The first row of a sheet that is left out may be anything, somebody's details too.
    const shown = (isLeftOut ? '' : isPerson ? gridOf(title)?.question : title)?.slice(0, 200) || null;
    const last = runs.at(-1);
    if (last?.header === shown && last.role === role && (isPerson || shown === null)) last.to = column;
    else runs.push({ from: column, to: column, header: shown, role });
  });
  return runs.map(({ from, to, header: title, role }) => ({
    file: table.file,
    sheet: table.sheet,
    column: from === to ? columnLetters(from) : `${columnLetters(from)}:${columnLetters(to)}`,
    header: title,
    role,
    use: useOf(role),
  }));
}

const WARNINGS = {
  UNUSED_COLUMN: (count) =>
    `${counted(count, 'column was', 'columns were')} not used, but may have been meant to be`,
  UNREAD_COLUMN: (count) =>
    `${counted(count, 'column holds', 'columns hold')} the other side's names, but not as choices (see --choice-columns and --refuses-column)`,
} satisfies Record<string, (count: number) => string>;

type Finding = readonly [
  code: keyof typeof WARNINGS | 'minimum' | 'shared limit',
  remark?: string,
  role?: ColumnRole,
];

const COUNTS_SOMETHING_ELSE =
  /\b(years?|age|grade|level|semester|term|class|wave|round|cohort|id|no|nr|number|row|room|floor|zip|phone|day|week|month|hours?|experience|credits|group|team)$|^(years?|age|jahr|klasse|année|año)\b|^$/;

/** What an unused column may have been meant for. */
function findingIn(
  sheet: Sheet,
  column: number,
  hasCapacities: boolean,
  options: ReadOptions,
): Finding | undefined {
  const { header, rows, used } = sheet;
  const title = cellAt(header, column);
  const cells = sampleOf(sheet, column);
  const roles = new Set(used.values());
  if (cells.length === 0) return undefined;
  const hint = hintOf(title);
  const isCounts = cells.every((cell) => /^\d{1,4}(\.0)?$/.test(cell));
  if (isCounts && isSharedLimit(title, header.cells, columnUsedAs(sheet, 'name'))) return ['shared limit'];
  if (isCounts && hint === 'minimum' && !/gpa|grade|score|age/i.test(title))
    return cells.some((cell) => Number(cell) > 0) ? ['minimum'] : undefined;
  if (sheet.passedOver.has(column) && !(isCounts && hint)) return ['UNREAD_COLUMN', undefined, 'choice'];
  if (isVeto(title)) return ['UNUSED_COLUMN', 'names nobody who is known', 'refuses'];

  if (!roles.has('eligible') && !roles.has('ineligible')) {
    const kinds = new Set(cells);
    const isStatus =
      /stat|withdr|particip|attend/i.test(title) ||
      (kinds.size <= 5 && kinds.size < cells.length) ||
      cells.every(meansLeft);
    const { texts } = sheet.table;
    const saysLeft = new PerText(texts, (cell) => Number(cell !== '' && meansLeft(cell)));
    const left = isStatus ? rows.filter((row) => saysLeft.of(codeAt(texts, row, column)) === 1) : [];
    if (left.length > 0 && !kinds.has('right') && !kinds.has('Right'))
      return [
        'UNUSED_COLUMN',
        `says that ${counted(left.length, 'person does', 'people do')} not take part`,
        'eligible',
      ];
    const isAnswers = shareOf(cells, isYesNo) > 0.5;
    if (
      isAnswers &&
      (hint === 'eligible' || (/^finished$/i.test(title) && cells.some((cell) => /^(0|false)$/i.test(cell))))
    )
      return ['UNUSED_COLUMN', undefined, 'eligible'];
    if (isAnswers && wordsOf(title).split(' ').some(meansLeft) && !/\b(left|out)\b/i.test(title))
      return ['UNUSED_COLUMN', undefined, 'ineligible'];
  }
  if (shareOf(cells, isNumeric) <= 0.5 || isBookkeeping(title)) return undefined;
  if (hint === 'rank' || hint === 'merit') {
    const hasMerit = options.merit !== undefined || roles.has('rank') || roles.has('merit');
    if (!hasMerit) return ['UNUSED_COLUMN', undefined, hint];
    return undefined;
  }
  if (hint === 'capacity' && !roles.has('capacity')) return ['UNUSED_COLUMN', undefined, 'capacity'];
  if (
    !isCounts ||
    (title !== '' && COUNTS_SOMETHING_ELSE.test(wordsOf(title))) ||
    cells.length < Math.min(rows.length, SAMPLE) / 4
  )
    return undefined;
  if (roles.has('partner') && cells.every((cell) => Number(cell) <= 1))
    return roles.has('accept') ? undefined : ['UNUSED_COLUMN', 'holds only 0 and 1', 'accept'];
  const capacity = columnUsedAs(sheet, 'capacity');
  if (capacity !== undefined) {
    const isBelow = rows
      .slice(0, SAMPLE)
      .every((row) => Number(cellAt(row, column)) <= Number(cellAt(row, capacity) || 1));
    return isBelow && cells.some((cell) => Number(cell) > 0) ? ['minimum'] : undefined;
  }
  const isSmall =
    !roles.has('choice') && !roles.has('rating') ? true : cells.every((cell) => Number(cell) <= 30);
  const isNumbering = cells.length > 3 && cells.every((cell, k) => Number(cell) === Number(cells[0]) + k);
  return isSmall && !isNumbering && !hasCapacities
    ? ['UNUSED_COLUMN', 'holds small whole numbers', 'capacity']
    : undefined;
}

const REMEDY_LABELS: Partial<Record<ColumnRole, string>> = {
  choice: 'as a choice',
  refuses: 'as refusals',
  eligible: 'as who takes part',
  ineligible: 'as who is left out',
  rank: 'as merit, with 1 as best',
  merit: 'as merit, with higher as better',
  capacity: 'as capacities',
  accept: 'as whether the partner is acceptable',
};

/** Nothing that may change the answer is passed over in silence. The warnings quote no cell. */
export function noteUnusedColumns(
  sheet: Sheet,
  hasCapacities: boolean,
  options: ReadOptions,
  notes: Notes,
): void {
  const { table, header, used, asked, grid } = sheet;
  const inGrid = new Set([...grid, ...(sheet.roles.ignore ?? [])]);
  const unused = header.cells.flatMap((_, column) =>
    (used.get(column) ?? 'detail') === 'detail' && !asked.has(column) && !inGrid.has(column) ? [column] : [],
  );
  for (const column of unused.slice(0, MOST_COLUMNS)) {
    const [code, remark, role] = findingIn(sheet, column, hasCapacities, options) ?? [];
    if (code === undefined) continue;
    const name = describeColumn(sheet, column);
    const flag =
      code !== 'UNUSED_COLUMN'
        ? ''
        : role && role in COLUMN_OPTIONS
          ? flagOf(COLUMN_OPTIONS[role as keyof typeof COLUMN_OPTIONS])
          : '--column';
    const remedies = (): ReadRemedy[] =>
      [...(role ? [role] : []), ...(role === 'choice' ? ['refuses' as const] : [])]
        .map((each) => setColumns(`Read ${name} ${REMEDY_LABELS[each]}`, table, [column], each))
        .concat(setColumns(`Only carry ${name} along`, table, [column], 'detail'));
    const example = `${[name, remark].filter(Boolean).join(' ')} (${table.place}${flag && `; see ${flag}`})`;
    if (code === 'minimum') noteMinimum(example, notes, remedies);
    else if (code === 'shared limit') noteSharedLimit(example, notes, remedies);
    else notes.warn(code, WARNINGS[code], () => example, remedies);
  }
  const questions = new Set(
    grid
      .filter((column) => sheet.passedOver.has(column) && !used.has(column))
      .map((column) => gridOf(cellAt(header, column))?.question ?? ''),
  );
  for (const question of questions)
    notes.warn('UNREAD_COLUMN', WARNINGS.UNREAD_COLUMN, () => `the grid ${quote(question)} (${table.place})`);
}
