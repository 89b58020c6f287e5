/** The kinds of table. Each says how well it fits a sheet, and why. The best fit wins, and a draw is put to the user. */

import { refuse } from '../problems.js';
import type { Layout, ReadOptions } from './flags.js';
import { isNumberedTable } from './layouts/numbered.js';
import { hasAttributes } from './tables/attributes.js';
import { roleOf } from './tables/headers.js';
import { isRatingWord } from './tables/hints.js';
import { isBareMatrix, isCorner, matrixHeader } from './tables/matrix.js';
import { anyOf, finderOf, findersOf, SAMPLE, sampleOf } from './tables/names.js';
import { asksForPartners, choiceColumnsOf, hasChoices, type Sheet } from './tables/sheet.js';
import { cellAt, placeIn, shareOf } from './tables/table.js';
import { isNumeric, isPlainAnswer } from './tables/values.js';

/** A layout, or a table that adds to any layout. `bare` is a matrix with no labels. */
export type Kind = Exclude<Layout, 'numbered-capacities'> | 'bare' | 'people' | 'rules' | 'unknown';

/** From this strength up, a fit stands even against --layout, which is about the other tables. */
const CERTAIN = 90;

/** The strength runs from 0 to 100. */
type Fit = readonly [strength: number, why: string];

/** What the kinds go by. */
interface Signs {
  readonly sheet: Sheet;
  readonly rest: readonly Sheet[];
  readonly options: ReadOptions;
  /** It is mostly numbers under labels. */
  readonly isMatrix: boolean;
  /** Its choices are headed "Project 1", "Project 2", under which there may as well be scores. */
  readonly isLabelled: boolean;
}

const when = (condition: unknown, strength: number, why: string): Fit | undefined =>
  condition ? [strength, why] : undefined;

/** A corner such as "mentor \ mentee", or an empty one, marks a matrix whatever its labels look like. */
function hasMatrixCorner({ sheet, options }: Signs): boolean {
  const { table } = sheet;
  // A survey's second row of headers starts with blanks too.
  if (sheet.header.aliases) return false;
  const header = matrixHeader(table, options);
  if (!header || options.idColumn !== undefined) return false;
  const corner = cellAt(header, table.rows[table.rows.length - 1].cells.findIndex(Boolean));
  const hasNames = header.cells.some((cell) => roleOf(cell) === 'id' && cell !== corner);
  return corner.includes('\\') || header.cells.some(isCorner) || (corner === '' && !hasNames);
}

/** Whether the headers are people whom another table has too, or the corner is empty over a few recurring words. */
function isWordMatrix({ sheet, rest }: Signs): boolean {
  const labels = sheet.header.cells.slice(1, SAMPLE).filter(Boolean);
  const isThere = finderOf(() =>
    rest.flatMap(({ header, rows }) => [
      ...header.cells,
      ...rows.map(({ cells }) => cells.find(Boolean) ?? ''),
    ]),
  );
  const words = new Set(
    sheet.rows.slice(0, 30).flatMap(({ cells }) => cells.slice(cells.findIndex(Boolean) + 1, 100)),
  );
  const areRatings =
    !rest.some(asksForPartners) &&
    words.size > 0 &&
    [...words].every((word) => word === '' || isPlainAnswer(word) || isRatingWord(word));
  return (
    labels.length > 1 &&
    words.size <= 12 &&
    labels.every((label) => !roleOf(label)) &&
    (sheet.header.cells[0] === '' || areRatings || shareOf(labels, isThere) > 0.8)
  );
}

function isOnlyPeople({ sheet, isMatrix }: Signs): boolean {
  const { header, rows, others, roles } = sheet;
  const scored = others.filter(
    (column) =>
      cellAt(header, column) !== '' && rows.slice(0, 30).some((row) => isNumeric(cellAt(row, column))),
  );
  return !asksForPartners(sheet) && (!isMatrix || scored.length < 2 || roles.side !== undefined);
}

/** Whether the tables with choices name this one's people, or are about them. */
function isAboutKnownPeople({ sheet, rest }: Signs): boolean {
  const isOwn = anyOf(findersOf(sheet));
  return rest.some((each) => {
    const cells = [...choiceColumnsOf(each), ...(each.roles.partner ?? []), ...(each.roles.id ?? [])]
      .slice(0, 10)
      .map((column) => sampleOf(each, column));
    const headers = each.grid.map(
      (column) => /\[(.*)\]$/.exec(each.header.cells[column])?.[1] ?? each.header.cells[column],
    );
    return (
      asksForPartners(each) &&
      [...cells, headers].some(
        (names) => shareOf(names, (cell) => isOwn(cell) || isOwn(cell.split(/[;,]/, 1)[0])) > 0.5,
      )
    );
  });
}

const KINDS: readonly { readonly kind: Kind; readonly fit: (signs: Signs) => Fit | undefined }[] = [
  {
    kind: 'numbered',
    fit: ({ sheet, options: { layout, bareMatrix } }) =>
      when(layout?.startsWith('numbered') && !hasAttributes(sheet), 99, '--layout says so') ??
      when(
        !layout && !bareMatrix && !sheet.table.isHeaderless && isNumberedTable(sheet.table),
        96,
        'its first row counts the other rows',
      ),
  },
  {
    kind: 'bare',
    fit: ({ sheet, options: { bareMatrix, headerRow } }) =>
      bareMatrix
        ? when(!hasAttributes(sheet), 100, '--bare-matrix says so')
        : when(
            !headerRow && !sheet.table.isHeaderless && isBareMatrix(sheet.table),
            93,
            'it is nothing but numbers',
          ),
  },
  {
    kind: 'people',
    fit: (signs) =>
      when(
        hasAttributes(signs.sheet) && isOnlyPeople(signs),
        CERTAIN,
        'it has merit, eligibility or capacities, and no choices',
      ) ??
      when(
        !asksForPartners(signs.sheet) && isAboutKnownPeople(signs),
        40,
        'it has no choices, and the other tables name its people',
      ) ??
      when(
        signs.sheet.roles.id && isOnlyPeople(signs) && !signs.sheet.table.isOptional,
        10,
        'it has names and no choices',
      ),
  },
  {
    kind: 'lists',
    fit: ({ sheet }) =>
      when(sheet.table.isHeaderless && hasChoices(sheet), 85, 'each line is a name and then a list'),
  },
  {
    kind: 'roster',
    fit: ({ sheet, rest, options, isMatrix, isLabelled }) => {
      const isSeries =
        sheet.choices.length > 1 && !isLabelled && !sheet.roles.side && sheet.others.length <= 1;
      const isAsked = choiceColumnsOf(sheet).some((column) => sheet.asked.has(column));
      const areIds = (): boolean =>
        shareOf(
          sampleOf(sheet, sheet.choices[0].column),
          anyOf(rest.filter((each) => !asksForPartners(each)).flatMap(findersOf)),
        ) > 0.9;
      if (!hasChoices(sheet) || options.partnerColumn !== undefined) return undefined;
      if (isAsked || isSeries) return [80, 'it has a row a person, and columns of choices'];
      if (!isMatrix || !isLabelled || areIds()) return [60, 'it has a row a person, and columns of choices'];
      return [20, 'its numbers could be the ids of choices'];
    },
  },
  {
    kind: 'ratings',
    fit: ({ sheet, options }) =>
      when(
        sheet.roles.partner && (!hasChoices(sheet) || options.partnerColumn !== undefined),
        65,
        'it has a row for each rater and person rated',
      ),
  },
  {
    kind: 'form',
    fit: ({ sheet }) =>
      when(
        sheet.grid.length > 0,
        sheet.grid.some((column) => !sheet.header.cells[column].endsWith(']')) ? 85 : 50,
        'it has a row a person, and a column for each person rated',
      ),
  },
  {
    kind: 'matrices',
    fit: (signs) => {
      const { sheet, rest, isMatrix, isLabelled, options } = signs;
      const hasTwin = rest.some(
        (each) => !hasAttributes(each) && matrixHeader(each.table, options) !== undefined,
      );
      if (sheet.table.isHeaderless) return undefined;
      return (
        when(hasMatrixCorner(signs), 70, 'its corner marks it as a matrix') ??
        when(
          isMatrix && !sheet.roles.side,
          isLabelled && !hasTwin ? 20 : 30,
          'its numbers could be scores or ranks of the people in its header',
        ) ??
        when(!asksForPartners(sheet) && isWordMatrix(signs), 30, 'it has a word for each pair of people')
      );
    },
  },
];

/** What a sheet is, among the others. */
export function kindOf(
  sheet: Sheet,
  sheets: readonly Sheet[],
  options: ReadOptions,
): { kind: Kind; why: string | null } {
  const { table, header, roles, choices } = sheet;
  const signs: Signs = {
    sheet,
    rest: sheets.filter((each) => each !== sheet),
    options,
    isMatrix: !table.isHeaderless && matrixHeader(table, options) !== undefined,
    isLabelled:
      !roles.side &&
      choices.some(({ column }) => roleOf(cellAt(header, column).replace(/\d+$/, '')) === 'id'),
  };
  const fits = KINDS.flatMap(({ kind, fit }) => {
    const [strength, why] = fit(signs) ?? [];
    return strength === undefined || why === undefined ? [] : [{ kind, strength, why }];
  });
  const [best, next] = fits.sort((a, b) => b.strength - a.strength);
  const isNotes =
    table.isOptional && header.cells.filter(Boolean).length < 2 && !signs.isMatrix && !table.isHeaderless;
  if (isNotes && best?.kind !== 'people') return { kind: 'unknown', why: null };
  const { layout } = options;
  const stands =
    best &&
    (best.strength >= CERTAIN ||
      best.kind === 'lists' ||
      (best.kind === 'people' && (layout !== 'matrices' || !signs.isMatrix)));
  if (layout && layout !== 'lists' && !stands)
    return { kind: layout === 'numbered-capacities' ? 'numbered' : layout, why: '--layout says so' };
  if (best && best.strength === next?.strength && !table.isOptional) {
    const both = [best, next].map(({ kind, why }) => ({ layout: kind as Layout, why }));
    refuse(
      placeIn(table, header),
      `This table can be read in two ways: ${both.map(({ why }) => why).join(', or ')}. Say which with ${both.map((each) => `--layout ${each.layout}`).join(' or ')}.`,
      both.map((each) => ({
        label: `${each.why[0].toUpperCase()}${each.why.slice(1).replace('could be', 'are')}`,
        options: { layout: each.layout },
      })),
    );
  }
  return best ? { kind: best.kind, why: best.why } : { kind: 'unknown', why: null };
}
