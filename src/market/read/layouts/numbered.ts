import type { Draft, DraftSide, TakeChoice } from '../../draft.js';
import { tidyId } from '../../ids.js';
import { figure, LIMITS, overLimit } from '../../limits.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { counted, quote } from '../../wording.js';
import type { TextSource } from '../sources.js';
import type { Table } from '../tables/table.js';

interface Line {
  readonly number: number;
  readonly text: string;
}

/** The lines that hold anything but a comment. */
function linesOf({ name, text }: TextSource): Line[] {
  const lines: Line[] = [];
  let number = 0;
  for (const [, line] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    if (++number > LIMITS.rows) refuse(name, overLimit(LIMITS.rows, 'rows'));
    if (line.length > LIMITS.rowBytes)
      refuse(`${name}, line ${number}`, overLimit(LIMITS.rowBytes, 'bytes in a row'));
    const content = line.split('#', 1)[0].trim();
    if (content !== '') lines.push({ number, text: content });
  }
  return lines;
}

/** Hands over a list in which brackets enclose a tie, and says what is wrong with them, if anything. */
function takeList(list: string, take: TakeChoice): string | null {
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

function numberedSide(
  name: string,
  lines: readonly Line[],
  place: (line: Line) => string,
  notes: Notes,
): DraftSide {
  const capacity: number[] = [];
  const lists: string[] = [];
  const ids = lines.map((line) => {
    // "3 1 2" and "3: 1 2" are a list; "3: 5: 1 2" has a capacity of 5 too.
    const [head, id, seats = '1'] = /^([^\s:,()[\]{}]*)\s*(?::(?:\s*(\d+)\s*:)?)?/.exec(line.text) ?? [''];
    if (!/^\d+$/.test(tidyId(id))) {
      notes.problem(
        place(line),
        `A line starts with an agent's number, but this one is ${quote(line.text)}.`,
      );
    }
    if (Number(seats) < 1) notes.problem(place(line), 'A capacity must be a positive integer, but it is 0.');
    capacity.push(Number(seats));
    lists.push(line.text.slice(head.length));
    return tidyId(id);
  });
  return {
    name,
    ids,
    capacity,
    list: (person, take) => {
      const fault = takeList(lists[person], take);
      if (fault) notes.problem(place(lines[person]), fault);
    },
    placeOf: (person) => place(lines[person]),
    placeOfChoice: (person) => place(lines[person]),
  };
}

/** The research format: the two sizes, then a line an agent, with its number and its list. */
export function numberedDraft({ name, text }: TextSource, notes: Notes): Draft {
  const place = ({ number }: Line): string => `${name}, line ${number}`;
  const lines = linesOf({ name, text });
  const heading = lines.splice(0, /^\d+$/.test(lines[0]?.text ?? '') ? 2 : 1);
  const sizes = /^(\d+)\s+(\d+)$/.exec(heading.map((line) => line.text).join(' '));
  const top = heading.length > 0 ? place(heading[0]) : name;
  if (!sizes) refuse(top, 'The numbered layout starts with the sizes of the two sides, such as "4 5".');
  const [n, m] = [Number(sizes[1]), Number(sizes[2])];
  if (Math.max(n, m) > LIMITS.agents) refuse(top, overLimit(LIMITS.agents, 'agents a side'));
  if (lines.length !== n + m) {
    const expected = `The sizes ${figure(n)} and ${figure(m)} call for ${counted(n + m, 'line')} of agents`;
    refuse(
      top,
      `${expected}, but the file has ${figure(lines.length)}. An agent who lists nobody still needs a line.`,
    );
  }
  return {
    layout: 'numbered',
    left: numberedSide('left', lines.slice(0, n), place, notes),
    right: numberedSide('right', lines.slice(n), place, notes),
  };
}

/** Whether a table is the research format saved from a spreadsheet: two sizes, and that many rows more. */
export function isNumberedTable({ rows }: Table): boolean {
  const sizes = rows[0].cells.map(Number);
  return sizes.length === 2 && sizes.every(Number.isInteger) && rows.length === 1 + sizes[0] + sizes[1];
}

/** A table as lines of text, each where its row was. */
export function textOfTable({ place, rows }: Table): TextSource {
  const lines = rows.map(
    ({ number, cells }, k) => '\n'.repeat(number - (rows[k - 1]?.number ?? 1)) + cells.map(tidyId).join(' '),
  );
  return { name: place, text: lines.join('') };
}
