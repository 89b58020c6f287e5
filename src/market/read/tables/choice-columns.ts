/** Which columns hold choices, refusals or an earlier assignment, told by whether they hold the other side's names. */

import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { counted } from '../../wording.js';
import { setColumns } from './column-options.js';
import { gridOf, isPersonWord, mayHeadChoices, numberIn, wordingOf } from './headers.js';
import { hintOf, isBookkeeping, keennessOf, senseOf } from './hints.js';
import { isAboutSamePeople } from './name-column.js';
import {
  anyOf,
  findersOf,
  hasName,
  holdsWords,
  type IsName,
  MOST_COLUMNS,
  rowsFilledIn,
  sampleOf,
} from './names.js';
import {
  asksForPartners,
  choiceColumnsOf,
  describeColumn,
  hasChoices,
  headerAt,
  type Sheet,
  withRole,
} from './sheet.js';
import { cellAt, placeIn, type Row } from './table.js';
import { isNumeric } from './values.js';
import { withUnnumberedChoices } from './choice-order.js';
import { withListedChoices } from './listed-columns.js';
import { isOwnName, mayBeOwnSide, type NamesPartner, partnerTest, shareOfNames } from './partners.js';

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
  // Where the numbers start at 2, the column before is the first choice, even if nobody else names its people.
  const first = sheet.choices[0]?.number === 2 ? [sheet.choices[0].column - 1] : [];
  const missing = first.filter(
    (column) =>
      free.includes(column) &&
      !found.includes(column) &&
      !beside.includes(column) &&
      isChoiceLike(column) &&
      isWords(column),
  );
  return {
    taken: [...taken, ...beside, ...missing].sort((a, b) => a - b),
    doubtful: found.filter(
      (column) =>
        !taken.includes(column) && shareOfNames(sheet, column, namesPartner) > (isWords(column) ? 0.5 : 0.99),
    ),
  };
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
