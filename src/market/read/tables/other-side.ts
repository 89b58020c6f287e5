/** Where the other side is when one table alone has choices: in that table, in a table of places, or nowhere. */

import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { quote } from '../../wording.js';
import { SHARED_LIMITS } from '../beyond-model.js';
import type { ReadOptions } from '../flags.js';
import { gatherMentions } from '../named-side.js';
import { mentions as speaksOf } from '../side-names.js';
import { gridOf, isPersonWord, isPlaceWord, wordsOf } from './headers.js';
import {
  anyOf,
  finderIn,
  finderOf,
  findersOf,
  hasName,
  holdsNumbers,
  holdsWords,
  type IsName,
  MOST_COLUMNS,
  namesAmong,
  meansNobody,
  refusedIn,
  SAMPLE,
  sampleOf,
  undescribed,
} from './names.js';
import { choiceColumnsOf, describeColumn, hasChoices, type Sheet, withRole } from './sheet.js';
import { OVERSEER } from './hints.js';
import { isAboutSamePeople } from './name-column.js';
import type { Named, SideRows } from './sides.js';
import { cellAt, placeIn, type Row, shareOf } from './table.js';

/** Some of the names that a sheet's rows choose, from all over it. */
export function chosenIn(sheet: Sheet, named: Named, isName: IsName): string[] {
  const names: string[] = [];
  const step = Math.ceil(sheet.rows.length / (4 * SAMPLE));
  for (let k = 0; k < sheet.rows.length && names.length < 100 * SAMPLE; k += step)
    named(sheet, sheet.rows[k], isName, (name) => names.push(name));
  return names;
}

/** The table, and its column, that has the most of these names, with the share that it has. */
export function tableOfNames(
  chosen: readonly string[],
  people: readonly Sheet[],
  ownName: string,
): { sheet: Sheet; idColumn: number; share: number } | undefined {
  const fits = people.flatMap((sheet) => {
    const { id = [], contact = [] } = sheet.roles;
    const isOwnSide = speaksOf(cellAt(sheet.header, id[0]), ownName);
    return [
      ...id,
      ...contact,
      ...sheet.others.filter((column) => id.length === 0 || holdsWords(sheet, column)),
    ]
      .slice(0, 20)
      .map((idColumn) => {
        const isName = finderIn(sheet.rows, idColumn);
        const share = shareOf(chosen, (name) => isName(undescribed(name, isName)));
        return { sheet, idColumn, share: isOwnSide && holdsNumbers(sheet, idColumn) ? 0 : share };
      });
  });
  return fits.filter(({ share }) => share > 0).sort((a, b) => b.share - a.share)[0];
}

/** The columns of the grid that ranks the other side, where no table says who they are. */
function mainGrid(sheet: Sheet): number[] {
  const questions = new Map<string, number[]>();
  for (const column of sheet.grid) {
    const question = gridOf(cellAt(sheet.header, column))?.question ?? '';
    if (!questions.get(question)?.push(column)) questions.set(question, [column]);
  }
  const fit = ([question, columns]: [string, number[]]): number =>
    2 * Number(/\b(rank|order|prefer|choice|rate)/.test(wordsOf(question))) +
    Number(columns.slice(0, MOST_COLUMNS).some((column) => holdsNumbers(sheet, column)));
  return [...questions].sort((a, b) => fit(b) - fit(a) || b[1].length - a[1].length)[0][1];
}

/** What the other side is called by the headers of the choices: "workshop" for "Rank the workshops". */
function nameInHeaders({ header, grid, roles }: Sheet, columns: readonly number[]): string {
  const titles = [...columns, ...grid, ...(roles.partner ?? [])]
    .slice(0, 3)
    .map((column) => cellAt(header, column).split('[', 1)[0]);
  return (
    titles
      .flatMap((title) => wordsOf(title).split(' '))
      .find((word) => !/^(option|place)$/.test(word) && (isPersonWord(word) || isPlaceWord(word))) ?? 'places'
  );
}

/** The side that consists of the names that a sheet gives. */
export function impliedSide(sheet: Sheet, named: Named, options: ReadOptions, notes: Notes): SideRows {
  const { table, header, rows, roles } = sheet;
  const [columns, refusals = []] = [choiceColumnsOf(sheet), roles.refuses];
  const isName = finderOf(() =>
    namesAmong(rows.flatMap((row) => [...columns, ...refusals].map((column) => cellAt(row, column)))),
  );
  const mentions = gatherMentions(
    (meet) => {
      const meetIn =
        (row: Row) =>
        (name: string, column: number): void => {
          if (name !== '0' || isName('1')) meet(name, () => placeIn(table, row, column));
        };
      if (hasChoices(sheet) || roles.partner) for (const row of rows) named(sheet, row, isName, meetIn(row));
      else
        for (const column of mainGrid(sheet))
          meetIn(header)(gridOf(header.cells[column])?.name ?? header.cells[column], column);
      for (const column of refusals)
        for (const row of rows)
          for (const name of refusedIn(cellAt(row, column), (text) => !meansNobody(text) && isName(text)))
            meetIn(row)(name, column);
    },
    options,
    notes,
  );
  const made = mentions.map(({ name }, k): Row => ({ number: k + 1, cells: [name] }));
  return { name: nameInHeaders(sheet, columns), sheet, idColumn: 0, rows: made, mentions };
}

/** Refuses three kinds of table: people, the projects that they choose, and the supervisors of those projects. */
export function checkNoSupervisors(sheets: readonly Sheet[]): void {
  if (sheets.length < 3) return;
  const isChosen = (sheet: Sheet): boolean =>
    sheets.some((each) => {
      const cells = choiceColumnsOf(each)
        .slice(0, 3)
        .flatMap((column) => sampleOf(each, column));
      const names = [
        ...cells,
        ...each.grid.map((column) => gridOf(each.header.cells[column])?.name ?? each.header.cells[column]),
      ];
      return each !== sheet && shareOf(names, (cell) => hasName(cell, anyOf(findersOf(sheet)))) > 0.5;
    });
  for (const overseers of sheets) {
    const own = overseers.roles.id?.[0];
    const hasLimits =
      hasChoices(overseers) ||
      overseers.roles.capacity !== undefined ||
      overseers.others.some((column) => holdsNumbers(overseers, column));
    if (own === undefined || !hasLimits) continue;
    for (const places of sheets.filter((each) => each !== overseers)) {
      const [first, ...ids] = places.roles.id ?? [];
      const column = [...ids, ...places.others, ...choiceColumnsOf(places).slice(0, 1)]
        .slice(0, 20)
        .find((each) => {
          const title = cellAt(places.header, each);
          const isSame =
            speaksOf(title, cellAt(overseers.header, own)) || speaksOf(overseers.table.label, title);
          const isFound = shareOf(sampleOf(places, each), finderIn(overseers.rows, own)) > 0.8;
          return (
            isFound &&
            (holdsWords(places, each)
              ? isChosen(places) &&
                !isChosen(overseers) &&
                !isAboutSamePeople(withRole(places, ids), overseers) &&
                (!hasChoices(overseers) || OVERSEER.test(wordsOf(title)))
              : isSame && OVERSEER.test(wordsOf(title)))
          );
        });
      if (column === undefined || first === undefined) continue;
      refuse(
        overseers.table.place,
        `This looks like a table of supervisors, whom the column ${describeColumn(places, column)} of ${quote(places.table.place)} names. ` +
          `${SHARED_LIMITS} Then leave this table out.`,
      );
    }
  }
}
