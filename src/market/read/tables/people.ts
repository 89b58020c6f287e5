import { Directory } from '../../directory.js';
import type { Draft, DraftSide } from '../../draft.js';
import { NONE } from '../../market.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import type { SideName } from '../../roster.js';
import { counted, quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { sideMentioned } from '../side-names.js';
import { readAttributes } from './attributes.js';
import type { Sheet } from './sheet.js';
import { cellAt, placeIn, type Row, type Table } from './table.js';

const SIDES = ['left', 'right'] as const;

/** Whose a table is: by its header or its name, or else by which side its ids fit. */
function sideOfTable(
  draft: Draft,
  sheet: Sheet,
  idColumn: number,
  directories: Record<SideName, Directory>,
): SideName {
  const names = { left: draft.left.name, right: draft.right.name };
  const labelled =
    sideMentioned(cellAt(sheet.header, idColumn), names) ?? sideMentioned(sheet.table.label, names);
  if (labelled) return labelled;
  const [left, right] = SIDES.map((side) => {
    const found = sheet.rows.filter((row) => directories[side].find(cellAt(row, idColumn)) !== NONE).length;
    return 2 * found + (found === draft[side].ids.length ? 1 : 0);
  });
  if (left !== right) return left > right ? 'left' : 'right';
  return refuse(
    placeIn(sheet.table, sheet.header, idColumn),
    `These ids fit both sides alike. Head the column ${quote(names.left)} or ${quote(names.right)}, ` +
      'or name a column of sides with --side-column.',
  );
}

const skipped = (count: number): string =>
  `${counted(count, 'sheet is', 'sheets are')} in no known layout, and left out`;

export function noteIgnoredSheet({ place }: Table, notes: Notes): void {
  notes.warn('SHEET_IGNORED', skipped, () => place);
}

const leftOut = (count: number): string =>
  `${counted(count, 'person is', 'people are')} missing from a table of their side, and so eligible with one seat`;

/** Adds a table of people, such as one of capacities, to a market in any layout. */
export function withPeople(draft: Draft, sheet: Sheet, options: ReadOptions, notes: Notes): Draft {
  const { table, header, roles, others } = sheet;
  const directories = { left: new Directory(draft.left.ids), right: new Directory(draft.right.ids) };
  const idColumn = roles.id?.[0] ?? others.find((column) => cellAt(sheet.rows[0] ?? header, column) !== '');
  if (idColumn === undefined)
    refuse(placeIn(table, header), 'No column of names was found. Name it with --id-column.');
  const isKnown = (row: Row): boolean =>
    SIDES.some((side) => directories[side].find(cellAt(row, idColumn)) !== NONE);
  if (table.isOptional && !sheet.rows.some(isKnown)) {
    noteIgnoredSheet(table, notes);
    return draft;
  }
  const names = { left: draft.left.name, right: draft.right.name };
  const sideColumn = roles.side?.[0];
  const onlySide = sideColumn === undefined ? sideOfTable(draft, sheet, idColumn, directories) : null;

  const people = { left: draft.left.ids.map((): Row[] => []), right: draft.right.ids.map((): Row[] => []) };
  for (const row of sheet.rows) {
    const id = cellAt(row, idColumn);
    const side = onlySide ?? sideMentioned(cellAt(row, sideColumn), names);
    if (side === null) {
      notes.problem(
        placeIn(table, row, sideColumn),
        `The side must be ${quote(names.left)} or ${quote(names.right)}.`,
      );
      continue;
    }
    const person = directories[side].find(id);
    if (person === NONE)
      notes.problem(placeIn(table, row, idColumn), directories[side].whyNot(id, names[side]));
    else people[side][person].push(row);
  }

  const [left, right] = SIDES.map((side) => {
    if (people[side].every((rows) => rows.length === 0)) return draft[side];
    // Merit in a table of its own wins over mean scores, which are then left for the other side.
    const source = options.merit === 'mean-score' ? undefined : options.merit;
    const attributes = readAttributes(sheet, people[side], { ...options, merit: source }, notes);
    draft[side].ids.forEach((id, person) => {
      if (people[side][person].length > 0) return;
      if (attributes.merit) notes.problem(table.place, `${quote(id)} has no row here, and so no merit.`);
      else if (attributes.capacity)
        notes.warn('NOT_IN_TABLE', leftOut, () => `${quote(id)} (${table.place})`);
    });
    const { merit, capacity } = attributes;
    return {
      ...draft[side],
      ...(merit && { merit: { ...merit, source: `${merit.source} of a table of its own` } }),
      ...(capacity && { capacity }),
      eligible: draft[side].ids.map(
        (_, p) => draft[side].eligible?.[p] !== false && attributes.eligible?.[p] !== false,
      ),
    };
  });
  const counting = (own: DraftSide, { capacity }: DraftSide): DraftSide =>
    capacity && own.merit?.withSeats ? { ...own, merit: own.merit.withSeats(capacity) } : own;
  return { ...draft, left: counting(left, right), right: counting(right, left) };
}
