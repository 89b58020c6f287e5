/** What columns mean where their headers leave doubt, told by what they hold. */

import { fold } from '../../ids.js';
import type { Notes } from '../../notes.js';
import type { ReadOptions } from '../flags.js';
import { mentions } from '../side-names.js';
import { withChoices } from './choice-columns.js';
import { withWholeLists } from './choice-order.js';
import { isPersonWord, isPlaceWord, mayHeadChoices } from './headers.js';
import { isBookkeeping, senseOf } from './hints.js';
import { isSurelyMatrix } from './matrix.js';
import { withNameColumn, withoutPartnersAsNames } from './name-column.js';
import {
  anyOf,
  findersOf,
  holdsNumbers,
  holdsWords,
  type IsName,
  MOST_COLUMNS,
  SAMPLE,
  sampleOf,
  undescribed,
} from './names.js';
import { asksForPartners, hasChoices, type Sheet, withRole } from './sheet.js';
import { cellAt, shareOf } from './table.js';
import { isNumeric, scoresOfWords } from './values.js';

/** A header as a question and the name at its end: "Rank the mentees - Xi", "Rank: Xi", "rank_Xi", "Rank (Xi)". */
function questionAndName(header: string, isName: IsName): [string, string] | undefined {
  const text = header.slice(0, 1000);
  for (const { 0: mark, index } of [...text.matchAll(/ [-–—] |[:?.] ?|_| \(/g)].slice(0, 20)) {
    const name = mark === ' (' ? text.slice(index + 2).replace(/\)$/, '') : text.slice(index + mark.length);
    if (index > 0 && (/[-–—]/.test(mark) || !isNumeric(name)) && isName(undescribed(name, isName)))
      return [text.slice(0, index), name];
  }
  return undefined;
}

/** Takes in a grid whose headers end in names, and gives them the one form "Rank the mentees [Xi]". */
function withQuestionGrid(sheet: Sheet, sheets: readonly Sheet[], options: ReadOptions): Sheet {
  const { header, others } = sheet;
  if (sheet.grid.length > 0 || !others.some((column) => /[-–—:?._(]/.test(header.cells[column])))
    return sheet;
  const isName = anyOf(sheets.flatMap(findersOf));
  const named = new Map(others.map((column) => [column, questionAndName(header.cells[column], isName)]));
  const questions = new Set([...named.values()].flatMap((parts) => parts?.[0] ?? []));
  const scores = scoresOfWords(options);
  const isRated = (column: number): boolean =>
    sampleOf(sheet, column).every((cell) => isNumeric(cell) || scores.has(fold(cell)));
  const isAlone = questions.size === 0 && !sheets.some(asksForPartners);
  const parts = others.flatMap((column): { column: number; question: string; name: string }[] => {
    const text = header.cells[column];
    const [, asked, dashed] = /^(.*\S) [-–] (.+)$/.exec(text.slice(0, 1000)) ?? [];
    const shared = [...questions]
      .slice(0, 20)
      .find(
        (question) => text.startsWith(question) && /^( [-–—] |[:?._]| \()/.test(text.slice(question.length)),
      );
    const [question, name] =
      named.get(column) ??
      (shared === undefined
        ? undefined
        : [shared, text.slice(shared.length).replace(/^( [-–—] |[:?._] ?)|^ \((.*)\)$/, '$2')]) ??
      (isAlone && asked !== undefined && isRated(column) ? [asked, dashed] : []);
    return question === undefined || name === undefined ? [] : [{ column, question, name }];
  });
  if (parts.length < 2) return sheet;
  const cells = [...header.cells];
  for (const { column, question, name } of parts) cells[column] = `${question} [${name}]`;
  return withRole(
    { ...sheet, header: { ...header, cells } },
    parts.map(({ column }) => column),
    'grid',
  );
}

/** Takes in columns that are headed by nothing but a name. */
function withNameGrid(sheet: Sheet, sheets: readonly Sheet[]): Sheet {
  const { header, others, choices, roles } = sheet;
  const rest = sheets.filter((each) => each !== sheet);
  const numbered = choices.filter(({ column }) => !sheet.asked.has(column) && holdsNumbers(sheet, column));
  if (
    roles.partner ||
    sheet.grid.length > 0 ||
    (choices.length > 0 && numbered.length === 0) ||
    others.length + choices.length < 2 ||
    !roles.id
  )
    return sheet;
  const isName = anyOf((roles.side || rest.length === 0 ? sheets : rest).flatMap(findersOf));
  const grid = [...others, ...choices.map(({ column }) => column)].filter((column) => {
    const name = header.cells[column];
    return /\p{L}/u.test(name) && isName(undescribed(name, isName));
  });
  if (grid.length < 2) return sheet;
  // Somebody whom the other table lacks has a column among the rest.
  const among = others.filter(
    (column) =>
      column > Math.min(...grid) &&
      column < Math.max(...grid) &&
      header.cells[column] !== '' &&
      holdsNumbers(sheet, column),
  );
  return withRole(sheet, [...new Set([...grid, ...among])], 'grid');
}

/** A row for each pair, with no one column of scores: the rows are in order, or each side has a column. */
function withUnscoredPartner(
  sheet: Sheet,
  others: readonly number[],
  numbers: readonly number[],
  repeats: (column: number) => boolean,
  options: ReadOptions,
): Sheet {
  const { header, rows, roles, asked } = sheet;
  const { id = [], partner = [] } = roles;
  if (partner.some((column) => asked.has(column)) || options.layout === 'ratings') return sheet;
  // Among columns with a row a person, "Partner" and "Other" are headers like any.
  if (id.length > 0 && !repeats(id[0]) && numbers.length === 0) return withRole(sheet, partner, 'others');
  if (partner.length > 0 || id.length === 0 || !repeats(id[0])) return sheet;
  const texts = [...id.slice(1), ...others.filter((column) => !numbers.includes(column))];
  const pairs = new Set(
    rows.slice(0, SAMPLE).map((row) => `${cellAt(row, id[0])}\n${cellAt(row, texts[0])}`),
  );
  if (texts.length !== 1 || pairs.size < Math.min(rows.length, SAMPLE)) return sheet;
  const isInOrder = numbers.length === 0 && !roles.timestamp && mayHeadChoices(cellAt(header, texts[0]));
  return isInOrder || (numbers.length === 2 && repeats(texts[0])) ? withRole(sheet, texts, 'partner') : sheet;
}

/** Ratings headed "mentor, mentee, score" or "name, choice, rank". The rater is first, unless the label says "by". */
function withPartner(sheet: Sheet, options: ReadOptions): Sheet {
  const { table, header, rows, roles, choices, grid } = sheet;
  if (roles.list || choices.length + grid.length > 0) return sheet;
  const others = sheet.others
    .slice(0, MOST_COLUMNS)
    .filter((column) => sampleOf(sheet, column).length > 0 && !isBookkeeping(cellAt(header, column)));
  const sample = rows.slice(0, SAMPLE);
  const repeats = (column: number): boolean =>
    3 * new Set(sample.map((row) => cellAt(row, column))).size <= 2 * sample.length;
  const scores = scoresOfWords(options);
  const numbers = others.filter(
    (column) =>
      holdsNumbers(sheet, column) || shareOf(sampleOf(sheet, column), (cell) => scores.has(fold(cell))) > 0.5,
  );
  const worded = numbers.filter((column) =>
    /pref|priorit|choice|order|rank|scor|rat/i.test(cellAt(header, column)),
  );
  const isScored = (roles.score ?? roles.rank) !== undefined;
  const score = isScored ? [] : worded.length > 0 ? worded : numbers;
  if (!isScored && score.length !== 1) return withUnscoredPartner(sheet, others, score, repeats, options);
  const scored = withRole(sheet, score, 'score');
  if (roles.partner) return scored;

  const { id = [] } = roles;
  const texts = others.filter((column) => !score.includes(column) && !senseOf(cellAt(header, column)));
  const mayBeChoices = texts.filter((column) => mayHeadChoices(cellAt(header, column)));
  const [first, second] = id.map((column) => cellAt(header, column));
  const rating = (rater: number, partner: number): Sheet =>
    withRole(withRole(withRole(scored, id, 'others'), [rater], 'id'), [partner], 'partner');
  if (id.length === 2 && isPersonWord(first) && isPersonWord(second) && !mentions(first, second)) {
    const isRatings = isScored
      ? mayBeChoices.length === 0 || repeats(id[0])
      : id.every(repeats) || (worded.length === 1 && repeats(id[0]));
    if (!isRatings) return sheet;
    const giver = /(?:^|[^a-z])(?:by|from)[^a-z](.*)/i.exec(table.label)?.[1] ?? table.label;
    const [rater, partner] = mentions(giver, second) && !mentions(giver, first) ? id.toReversed() : id;
    return rating(rater, partner);
  }
  const places = texts.filter((column) => isPlaceWord(cellAt(header, column)));
  const words = texts.filter(
    (column) => holdsWords(sheet, column) && !sampleOf(sheet, column)[0].includes('@'),
  );
  const rater = id.at(0) ?? roles.contact?.[0] ?? (words.length === 2 ? words[0] : undefined);
  const partners = [[...id.slice(1), ...mayBeChoices], places, words]
    .map((columns) => columns.filter((column) => column !== rater))
    .find(({ length }) => length > 0);
  if (rater === undefined || partners?.length !== 1 || !repeats(rater)) return sheet;
  // Where no header speaks of a partner, ratings show themselves by naming both people again and again.
  if (!mayBeChoices.includes(partners[0]) && !id.includes(partners[0]) && !repeats(partners[0])) return sheet;
  const pairs = new Set(sample.map((row) => `${cellAt(row, rater)}\n${cellAt(row, partners[0])}`));
  return isScored || pairs.size > 0.9 * sample.length ? rating(rater, partners[0]) : sheet;
}

/** The sheets with the columns settled that their headers alone could not settle. Beside a market in JSON they only add to it. */
export function withContents(
  found: readonly Sheet[],
  holdsMarket: boolean,
  options: ReadOptions,
  notes: Notes,
  onStep: (sheet: Sheet, position: number) => void,
): readonly Sheet[] {
  const { layout, choiceColumns } = options;
  if (!holdsMarket) return found.map((sheet) => withNameColumn(sheet, [sheet]));
  if (layout === 'matrices' || layout?.startsWith('numbered') || options.bareMatrix) return found;
  const areListed = (sheet: Sheet): boolean => choiceColumns !== undefined && hasChoices(sheet);
  const matrices = new Set(
    found.filter((sheet) => isSurelyMatrix(sheet, found, options)).map(({ table }) => table),
  );
  const steps: ((sheet: Sheet, sheets: readonly Sheet[]) => Sheet)[] = [
    (sheet) => (sheet.table.isHeaderless || layout === 'roster' ? sheet : withPartner(sheet, options)),
    withNameColumn,
    withoutPartnersAsNames,
    (sheet, sheets) => (areListed(sheet) ? sheet : withQuestionGrid(sheet, sheets, options)),
    (sheet, sheets) => (areListed(sheet) || layout === 'roster' ? sheet : withNameGrid(sheet, sheets)),
    (sheet, sheets) => withChoices(sheet, sheets, areListed(sheet), notes),
    (sheet) => (areListed(sheet) && layout !== 'form' ? withWholeLists(sheet) : sheet),
  ];
  return steps.reduce((sheets, step) => {
    const next = sheets.map((sheet) => (matrices.has(sheet.table) ? sheet : step(sheet, sheets)));
    next.forEach(onStep);
    return next;
  }, found);
}
