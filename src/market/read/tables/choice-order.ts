/** The order of choices whose headers give none: from left to right, unless something speaks against it. */

import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { counted, someOf } from '../../wording.js';
import { setColumns } from './column-options.js';
import { mayHeadChoices, numberIn, wordingOf } from './headers.js';
import { keennessOf } from './hints.js';
import { sampleOf } from './names.js';
import { choiceColumnsOf, describeColumn, headerAt, type Sheet, withRole } from './sheet.js';
import { cellAt, placeIn } from './table.js';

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
export function withUnnumberedChoices(sheet: Sheet, taken: readonly number[], notes: Notes): Sheet {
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
