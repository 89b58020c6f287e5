/** What the research formats share: lines with comments, and lists of numbers with brackets round a tie. */

import type { TakeChoice } from '../../draft.js';
import { LIMITS, overLimit } from '../../limits.js';
import { refuse } from '../../problems.js';
import type { TextSource } from '../sources.js';

export interface Line {
  readonly number: number;
  readonly text: string;
}

/** The lines that hold anything but a comment. */
export function linesOf({ name, text }: TextSource, keepsComments = false): Line[] {
  const lines: Line[] = [];
  let number = 0;
  for (const [, line] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    if (++number > LIMITS.rows) refuse(name, overLimit(LIMITS.rows, 'rows'));
    if (line.length > LIMITS.rowBytes)
      refuse(`${name}, line ${number}`, overLimit(LIMITS.rowBytes, 'bytes in a row'));
    const content = (keepsComments ? line : line.split('#', 1)[0]).trim();
    if (content !== '') lines.push({ number, text: content });
  }
  return lines;
}

/** Hands over a list in which brackets enclose a tie, and says what is wrong with them, if anything. */
export function takeList(list: string, take: TakeChoice): string | null {
  let [level, isInTie] = [0, false];
  for (const [token] of list.matchAll(/[()[\]{}]|[^\s,()[\]{}]+/g)) {
    if ('([{'.includes(token)) {
      if (isInTie) return 'A tie is opened inside another.';
      isInTie = true;
      continue;
    }
    if (!')]}'.includes(token)) take(token, level, 0);
    else if (isInTie) isInTie = false;
    else return 'A tie is closed that was not opened.';
    if (!isInTie) level++;
  }
  return isInTie ? 'A tie is opened and not closed.' : null;
}
