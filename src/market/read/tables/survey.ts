/** The headers of survey tools' exports, which take two or three rows. */

import { knownHeaders, roleOf, wordsOf } from './headers.js';
import { cellAt, filledIn, type Row } from './table.js';
import { isNumeric } from './values.js';

const isImportIds = ({ cells }: Row): boolean => cells.some((cell) => /^\{["']?ImportId/i.test(cell));
const isCode = (cell: string): boolean => /^(Q|QID|V)\d+([._#]\w+)*$/i.test(cell);

const withAliases = ({ number, cells }: Row, aliases: Row['aliases']): Row => ({ number, cells, aliases });

/** Codes such as Q2_1, then the questions, and as a rule a row of import ids. */
function questionsUnderCodes(head: readonly Row[]): Row | undefined {
  const ids = head.findIndex(isImportIds);
  if (ids > 0) return withAliases(head[ids - 1], head[ids - 2]?.cells);
  const at = head.findIndex(({ cells }) => cells.filter(isCode).length > 1);
  const [codes, questions] = [head[at], head.at(at + 1)];
  if (at < 0 || !questions || questions.cells.some(isNumeric)) return undefined;
  const isQuestion = (cell: string, column: number): boolean =>
    /\?|\S [-–] \S/.test(cell) || (cell !== '' && wordsOf(cell) === wordsOf(cellAt(codes, column)));
  const isHeader = knownHeaders(questions.cells) > 1 || questions.cells.some(isQuestion);
  const recurs = (cell: string): boolean => head.slice(at + 2).some(({ cells }) => cells.includes(cell));
  return isHeader && !filledIn(questions).some(recurs) ? withAliases(questions, codes.cells) : undefined;
}

const isPlaceholder = (cell: string): boolean => /^((open.ended )?response|)$/i.test(cell);

/** Each question once, over the first of its columns, and a row of their labels under it. */
function labelsUnderQuestions(upper: Row, lower: Row, body: readonly Row[]): Row | undefined {
  const first = upper.cells.findIndex(Boolean);
  if (filledIn(upper).length < 2 || upper.cells.some(isNumeric) || !isPlaceholder(cellAt(lower, first)))
    return undefined;
  if (body.length === 0 || cellAt(body[0], first) === '') return undefined;
  // A title stands further from the header than the rows do from each other.
  if (lower.number - upper.number > body[0].number - lower.number) return undefined;
  const length = Math.max(upper.cells.length, lower.cells.length);
  // A workbook may repeat a merged question over each of its columns.
  const opens = (column: number): boolean => ![cellAt(upper, column - 1), ''].includes(cellAt(upper, column));
  const cells: string[] = [];
  let [start, hasSpan] = [first, false];
  for (let column = 0; column < length; column++) {
    if (opens(column)) start = column;
    const [question, label] = [cellAt(upper, start), cellAt(lower, column)];
    if (isPlaceholder(label)) {
      cells.push(cellAt(upper, column));
      continue;
    }
    if (column < first || isPlaceholder(cellAt(lower, start))) return undefined;
    const isSpanned = column > start || (!opens(column + 1) && cellAt(lower, column + 1) !== '');
    // A label that turns up under its neighbour is somebody's answer.
    if (column > start && !isNumeric(label) && body.some((row) => cellAt(row, column - 1) === label))
      return undefined;
    hasSpan ||= isSpanned;
    const isOwnHeader = ['id', 'contact'].includes(roleOf(label) ?? '') && !/\d$/.test(label);
    cells.push(isOwnHeader ? label : isSpanned ? `${question} [${label}]` : `${question} ${label}`);
  }
  const isMarked = lower.cells.some((cell) => cell !== '' && isPlaceholder(cell));
  return isMarked || (hasSpan && !lower.cells.every((cell) => cell === '' || isNumeric(cell)))
    ? { number: lower.number, cells, aliases: lower.cells }
    : undefined;
}

/** The header of a survey's export as one row, or undefined if these first rows are something else. */
export function surveyHeader(head: readonly Row[]): Row | undefined {
  const coded = questionsUnderCodes(head);
  if (coded) return coded;
  for (let at = 0; at < Math.min(head.length - 1, 6); at++) {
    const joined = labelsUnderQuestions(head[at], head[at + 1], head.slice(at + 2));
    if (joined) return joined;
    // Only a title may stand above the questions.
    if (knownHeaders(head[at].cells) > 1 || filledIn(head[at]).length > 2) break;
  }
  return undefined;
}
