/** A row a person, with that person's choices in columns. */

import type { CodedLists, DraftSide, Lister } from '../../draft.js';
import type { Notes } from '../../notes.js';
import type { ReadOptions } from '../flags.js';
import { lengthOf, writeCodes } from '../tables/cells.js';
import { setColumns } from '../tables/column-options.js';
import { type IsName, itemsIn, namesIn } from '../tables/names.js';
import { choiceColumnsOf, markUsed, type Sheet } from '../tables/sheet.js';
import { codedIdsOf, finderOfSide, peopleOf, refusalsOf } from '../tables/side-people.js';
import type { SideRows } from '../tables/sides.js';
import { cellAt, columnLetters, placeIn, type Row } from '../tables/table.js';
import { meansBlank } from '../tables/values.js';
import type { RowReader } from './rows.js';

/** Visits a row's choices in order. Several names in a choice's cell are a tie. A column of whole lists holds "Xi; Yan". */
function eachChoice(
  { choices, roles }: Sheet,
  row: Row,
  isName: IsName,
  visit: (name: string, column: number, level: number) => void,
): void {
  let level = 0;
  const visitTie = (cell: string, column: number): void => {
    for (const name of namesIn(cell, isName)) visit(name, column, level);
    level++;
  };
  const length = lengthOf(row);
  for (const { column } of choices) if (column < length) visitTie(cellAt(row, column), column);
  for (const column of choices.length === 0 ? (roles.list ?? []) : []) {
    for (const item of itemsIn(cellAt(row, column), isName)) visitTie(item, column);
  }
}

/** Two columns for one choice are a form's branches, and no row may use both. */
function checkBranches({ table, rows, choices, roles }: Sheet, notes: Notes): void {
  const numbered = choices.length > 0 ? choices : (roles.list ?? []).map((column) => ({ column, number: 1 }));
  if (numbered.every(({ number }, k) => number !== numbered[k + 1]?.number)) return;
  for (const row of rows) {
    const filled = numbered.filter(({ column }) => !meansBlank(cellAt(row, column)));
    const clash = filled.findIndex(({ number }, k) => number === filled[k + 1]?.number);
    if (clash < 0) continue;
    notes.stop(
      placeIn(table, row, filled[clash + 1].column),
      `This column and column ${columnLetters(filled[clash].column)} both seem to be choice ` +
        `${filled[clash].number}. List the columns of choices with --choice-columns.`,
      [
        setColumns(
          'Read them as choices from left to right',
          table,
          numbered.map(({ column }) => column),
          'choice',
        ),
        setColumns(
          `Column ${columnLetters(filled[clash + 1].column)} is no choice`,
          table,
          [filled[clash + 1].column],
          'detail',
        ),
      ],
    );
  }
}

function listOf({ sheet, rows }: SideRows, other: SideRows): Lister {
  const isName = finderOfSide(other);
  // A formula that points at an empty cell shows 0. Among numbered people, it may be a slip instead.
  const counts = (id: string): boolean => id !== '0' || isName('0') || isName('1');
  const list: Lister = (person, take) =>
    eachChoice(sheet, rows[person], isName, (id, column, level) => {
      if (counts(id)) take(id, level, column);
    });
  if (sheet.choices.length === 0) return list;
  const { texts } = sheet.table;
  const columns = Int32Array.from(choiceColumnsOf(sheet));
  const coded: CodedLists = {
    longest: columns.length,
    known: other.sheet.table.texts === texts ? codedIdsOf(other) : undefined,
    idOf: (code) => {
      const names = namesIn(texts.all[code], isName);
      return names.length > 1 ? null : names.length === 1 && counts(names[0]) ? names[0] : '';
    },
    write: (person, { codes, levels }) => {
      const length = writeCodes(texts, rows[person], columns, codes);
      for (let k = 0; k < length; k++) levels[k] = k;
      return length;
    },
  };
  return Object.assign(list, { coded });
}

function rosterSide(own: SideRows, other: SideRows, options: ReadOptions, notes: Notes): DraftSide {
  const { sheet, rows } = own;
  markUsed(sheet, choiceColumnsOf(sheet), 'choice');
  return {
    ...refusalsOf(own, other),
    ...peopleOf(own, options, notes),
    list: listOf(own, other),
    placeOfChoice: (person, column) => placeIn(sheet.table, rows[person], column),
  };
}

export const rosterReader: RowReader = {
  prepare: (sheet, _, notes) => {
    checkBranches(sheet, notes);
    return sheet;
  },
  named: eachChoice,
  side: rosterSide,
};
