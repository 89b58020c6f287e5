import { fold } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { counted, quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { ordinalOf, wordsOf } from './headers.js';
import { cellAt, placeIn, type Row, type Table } from './table.js';

/** What people and programs type to say that a cell has no value. */
export const meansBlank = (cell: string): boolean =>
  /^(|[-–—]+|n\/?a|none|null|nan|nobody|no one|no preference|not interested|not applicable)$/i.test(cell);

const LONGEST_NUMBER = 40;
const ORDINAL =
  /^(?:#(\d+)|(\d+(?:st|nd|rd|th)|[a-z]{3,8}(?:st|nd|rd|th)|top(?= ))(?: (?:choice|preference|pick|place))?|(?:choice|preference|pick|rank) #?(\d+))$/i;
const DECIMAL = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
/** Either a thousand and more, or a little over one. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;

/** The place named by "2nd", "second choice" or "#2", or NaN. */
export function ordinalIn(cell: string): number {
  const match = ORDINAL.exec(cell.replace(/ \(\D{1,30}\)$/, ''));
  return match ? ordinalOf((match[1] ?? match[2] ?? match[3]).toLowerCase()) : NaN;
}

/** A point on a form's scale, "5 - Excellent" or "1 (best)", or a shared rank, "2=". */
const LABELLED = /^(?:(\d+)(?: [-–=] \p{L}\D*| \(\p{L}\D*\)|=)|=(\d+))$/u;

const plain = (cell: string): string =>
  cell.normalize('NFKC').replace('−', '-').replace(/ ?%$/, '').replace(LABELLED, '$1$2');

/** Whether a cell is a number, whichever its decimal mark. */
export const isNumeric = (cell: string): boolean =>
  cell.length <= LONGEST_NUMBER &&
  (DECIMAL.test(plain(cell)) || GROUPED.test(plain(cell)) || ordinalIn(cell) >= 0);

/** A cell's number: null if it has none, and NaN, with a problem noted, if it cannot be read. */
export type NumberReader = (row: Row, column: number | undefined) => number | null;

const blanks = (count: number): string =>
  `${counted(count, 'cell has', 'cells have')} no number, and read as blank`;

/** Reads the numbers in some columns of a table, all with the same decimal mark. */
export function numberReader(
  table: Table,
  columns: readonly number[],
  { decimal }: ReadOptions,
  notes: Notes,
): NumberReader {
  const asked = decimal && (decimal === 'point' ? '.' : ',');
  let shown: string | null | undefined;

  /** The decimal mark that the table's other numbers show. */
  function shownMark(): string | null {
    const marks = new Set<string>();
    for (const row of table.rows) {
      for (const cell of columns.map((column) => cellAt(row, column))) {
        if (cell.length > LONGEST_NUMBER || !DECIMAL.test(cell) || AMBIGUOUS.test(cell)) continue;
        for (const mark of '.,') if (cell.includes(mark)) marks.add(mark);
      }
    }
    return marks.size === 1 ? [...marks][0] : null;
  }

  /** The number, or why there is none. */
  function parse(cell: string): number | string {
    if (!isNumeric(cell)) return 'is not a number';
    const text = plain(cell);
    // A workbook's own numbers always arrive with a point.
    const mark = table.delimiter === null && !text.includes(',') ? '.' : asked;
    if (AMBIGUOUS.test(text)) {
      if (shown === undefined) shown = shownMark();
      const decided = mark ?? shown ?? (text.includes('.') && table.delimiter !== ';' ? '.' : null);
      if (decided) return Number(text.replace(/[.,]/, text.includes(decided) ? '.' : ''));
      return 'may have a decimal mark or a thousands mark. Say which with --decimal point or --decimal comma';
    }
    if (DECIMAL.test(text)) {
      if (mark && text.includes(mark === '.' ? ',' : '.')) return `does not fit --decimal ${decimal}`;
      return Number(text.replace(',', '.'));
    }
    const thousands = GROUPED.exec(text)?.[1];
    return thousands ? Number(text.replaceAll(thousands, '').replace(',', '.')) : ordinalIn(cell);
  }

  return (row, column) => {
    const cell = cellAt(row, column);
    if (cell === '') return null;
    if (/^\d{1,15}$/.test(cell)) return Number(cell);
    if (meansBlank(cell)) {
      notes.warn('NO_NUMBER', blanks, () => `${quote(cell)} (${placeIn(table, row, column)})`);
      return null;
    }
    const number = parse(cell);
    if (typeof number === 'number' && Number.isFinite(number)) return number;
    notes.problem(
      placeIn(table, row, column),
      `${quote(cell)} ${typeof number === 'string' ? number : 'is too large'}.`,
    );
    return NaN;
  };
}

const YES = /^(yes|y|true|t|1|1 0+|eligible|ja|oui|si|sí|sim|wahr|vrai|verdadero)$/;
/** What a column of statuses says of those who take part, and of those who do not. */
const STAYS =
  /^(active|confirmed|enrolled|accepted|approved|registered|current|participating|available|open|in|ok|complete|completed|aktiv|actif|activo)$/;
const LEAVES =
  /^(withdrew|withdrawn?|dropped( out)?|drop ?out|cancell?ed|inactive|declined|rejected|left|quit|removed|deferred|on leave|unavailable|closed|out|opted out|no show|disqualified|suspended|spam|survey preview|abgemeldet|inaktiv|zurückgezogen|désisté|abandon|retirado|baja|inactivo)( |$)/;

/** Whether a status says that somebody does not take part. */
export const meansLeft = (cell: string): boolean => LEAVES.test(wordsOf(cell));
const NO = /^(no|n|false|f|0|0 0+|ineligible|not eligible|nein|nee|non|não|falsch|faux|falso)$/;

const answerIn = (cell: string): string => (cell.startsWith('-') ? '' : wordsOf(cell.toLowerCase()));

export const isYesNo = (cell: string): boolean => YES.test(answerIn(cell)) || NO.test(answerIn(cell));

/**
 * A cell's yes or no, or null if it is blank or, with a problem noted, neither. A status such as "withdrew" is a no,
 * unless the question `isNegative`.
 */
export function readYesNo(
  table: Table,
  row: Row,
  column: number | undefined,
  notes: Notes,
  isNegative = false,
): boolean | null {
  const cell = cellAt(row, column);
  if (cell === '') return null;
  if (isYesNo(cell)) return YES.test(answerIn(cell));
  if (STAYS.test(wordsOf(cell)) || meansLeft(cell)) return meansLeft(cell) === isNegative;
  notes.problem(placeIn(table, row, column), `${quote(cell)} must be yes or no.`);
  return null;
}

const TURNS_DOWN = /^(no|n|false|never|veto|unacceptable|not acceptable|no way|nein|non|0)$/;

/** A yes with no degree. In a grid of nothing but yeses and noes, all the yeses tie. */
const isTick = (cell: string): boolean => /^(yes|y|true|ja|oui|s[ií]|✓|✔)$/i.test(cell);

/** Whether a word needs no --scale to be understood as a rating. */
export const isPlainAnswer = (cell: string): boolean => isTick(cell) || TURNS_DOWN.test(fold(cell));

/** The score of each word of `--scale`, by its folded form. The last word scores 1, and "Never=0" scores 0. */
export function scoresOfWords({ scale }: ReadOptions): Map<string, number> {
  const words = scale?.split(scale.includes(';') ? ';' : ',').map((word) => word.trim()) ?? [];
  const scores = new Map(
    words.map((word, k) => [fold(word.replace(/ ?= ?0$/, '')), /= ?0$/.test(word) ? 0 : words.length - k]),
  );
  if (scores.size < words.length || scores.has(''))
    refuse('--scale', 'Give different words with commas between them, best first, such as Great,Good,Fair.');
  return scores;
}

/** As `numberReader`, for the ratings that people give each other, which `--scale` lets be words. */
export function ratingReader(
  table: Table,
  columns: readonly number[],
  options: ReadOptions,
  notes: Notes,
): NumberReader {
  const scores = scoresOfWords(options);
  const number = numberReader(table, columns, options, notes);
  const hasWords =
    scores.size > 0 &&
    table.rows.some((row) => columns.some((column) => scores.has(fold(cellAt(row, column)))));
  let areTicks: boolean | undefined;
  return (row, column) => {
    const cell = cellAt(row, column);
    if (!hasWords && !/^[^\d.+-]/.test(cell)) return number(row, column);
    const score = scores.get(fold(cell));
    if (score !== undefined) return score || null;
    if (TURNS_DOWN.test(fold(cell))) return null;
    if (isTick(cell)) {
      const isAnswer = (each: string): boolean => meansBlank(each) || isPlainAnswer(each);
      areTicks ??= table.rows
        .slice(-100)
        .filter((each) => each.number >= row.number)
        .every((each) => columns.every((k) => isAnswer(cellAt(each, k))));
      if (areTicks) return 1;
    }
    if (meansBlank(cell) || !hasWords) return number(row, column);
    const message = `${quote(cell)} is not in --scale. Add it in its place, followed by =0 if it turns a partner down.`;
    notes.problem(placeIn(table, row, column), message);
    return NaN;
  };
}
