/**
 * The fast way through a large numbered file: straight from bytes to numbered lists. It takes only what needs no
 * message: agents numbered 1, 2, 3 in order, with strict lists of known numbers, none twice. For anything else it
 * gives up, and layouts/numbered.ts reads the file, so the two never differ in what they accept.
 */
import type { Draft, DraftSide } from '../draft.js';
import { LIMITS } from '../limits.js';
import { ListIndex } from '../list-index.js';
import type { Lists, SideName } from '../roster.js';
import { numberedSide, SAMPLE_LINES } from './numbered-side.js';

const [LINE_FEED, RETURN, SPACE, ZERO] = Buffer.from('\n\r 0');
/** An agent's number, and perhaps a colon or a capacity between two colons. */
const HEAD = /^(\d+)(?: *:(?: *(\d{1,6}) *:)?|(?![^ \r\n]))/;
const LONGEST_HEAD = 32;

interface Scanned extends Lists {
  readonly capacity: (number | undefined)[] | undefined;
}

/** Reads the numbers between two offsets into `choices` from `count` on, and returns the new count, or -1. */
function scanList(
  bytes: Buffer,
  at: number,
  end: number,
  choices: Int32Array,
  count: number,
  others: number,
): number {
  for (; at < end; at++) {
    let value = bytes[at] - ZERO;
    if (value === SPACE - ZERO) continue;
    if (value < 1 || value > 9) return -1;
    let digit = bytes[++at] - ZERO;
    // Past the end of a file with no last line break, the digit is NaN.
    for (; digit >= 0 && digit < 10 && value < others; digit = bytes[++at] - ZERO) value = 10 * value + digit;
    if (value > others || (digit !== SPACE - ZERO && at < end)) return -1;
    choices[count++] = value - 1;
  }
  return count;
}

function scanSide(bytes: Buffer, cursor: { at: number }, size: number, others: number): Scanned | null {
  const start = new Int32Array(size + 1);
  // Memory that is never written is never used.
  const choices = new Int32Array(Math.min(size * others, (bytes.length - cursor.at) >> 1));
  const index = new ListIndex(others);
  let capacity: Scanned['capacity'];
  for (let agent = 0; agent < size; agent++) {
    let { at } = cursor;
    let end = bytes.indexOf(LINE_FEED, at);
    if (end < 0) end = bytes.length;
    cursor.at = end + 1;
    if (end - at > LIMITS.rowBytes || bytes[at] === ZERO) return null;
    if (bytes[end - 1] === RETURN) end--;

    const from = at;
    let id = 0;
    while (at < end && (bytes[at] - ZERO) >>> 0 < 10) id = 10 * id + bytes[at++] - ZERO;
    if (id !== agent + 1) return null;
    if (at < end && bytes[at] !== SPACE) {
      const [head, , seats] =
        HEAD.exec(bytes.toString('latin1', from, Math.min(end, from + LONGEST_HEAD))) ?? [];
      if (head === undefined) return null;
      if (seats !== undefined)
        (capacity ??= new Array<number | undefined>(size).fill(undefined))[agent] = Number(seats);
      at = from + head.length;
    }
    start[agent + 1] = scanList(bytes, at, end, choices, start[agent], others);
    if (start[agent + 1] < 0 || start[agent + 1] > LIMITS.entries) return null;
    if (!index.take(choices, start[agent], start[agent + 1])) return null;
  }
  return { start, choices: choices.subarray(0, start[size]), capacity };
}

/**
 * Whether the careful reader is sure to take a side's first numbers for choices, and not for capacities with no
 * colon. It is if the lists that it samples are returned, or if they would not be without their first two numbers.
 */
function areChoices(own: Scanned, other: Scanned): boolean {
  const listOf = ({ start, choices }: Lists, agent: number): Int32Array =>
    choices.subarray(start[agent], start[agent + 1]);
  const sample = (side: Lists): Int32Array[] =>
    Array.from({ length: Math.min(SAMPLE_LINES, side.start.length - 1) }, (_, agent) => listOf(side, agent));
  const lists = sample(own);
  const areReturned = (from: number, to: number): boolean =>
    lists.every((list, agent) =>
      list.subarray(from, to).every((choice) => listOf(other, choice).includes(agent)),
    );
  if (
    lists.some((list, agent) => list.length < 2 || own.capacity?.[agent] !== undefined) ||
    !areReturned(2, 5)
  )
    return true;
  return (
    areReturned(0, 2) &&
    sample(other).every((list, agent) =>
      lists.every((ours, choice) => ours.includes(agent) || !list.includes(choice)),
    )
  );
}

/** The market in a plain numbered file, or null for any other file. */
export function plainNumberedDraft(file: string, bytes: Buffer): Draft | null {
  const [heading, ...sizes] =
    /^([1-9]\d{0,6}) +([1-9]\d{0,6}) *\r?\n/.exec(bytes.toString('latin1', 0, LONGEST_HEAD)) ?? [];
  const [n, m] = sizes.map(Number);
  if (heading === undefined || Math.max(n, m) > LIMITS.agents) return null;
  const cursor = { at: heading.length };
  const left = scanSide(bytes, cursor, n, m);
  const right = left && scanSide(bytes, cursor, m, n);
  if (!left || !right || bytes.length - cursor.at > 2 || /[^\r\n]/.test(bytes.toString('latin1', cursor.at)))
    return null;
  return areChoices(left, right) && areChoices(right, left) ? draftOf(file, left, right) : null;
}

/** A function of its own, so that nothing in the draft keeps the file's bytes alive. */
function draftOf(file: string, left: Scanned, right: Scanned): Draft {
  const [n, m] = [left.start.length - 1, right.start.length - 1];
  const numbers = Array.from({ length: Math.max(n, m) }, (_, agent) => String(agent + 1));
  const ids = { left: numbers.slice(0, n), right: numbers.slice(0, m) };
  const side = (name: SideName, { start, choices, capacity }: Scanned, firstLine: number): DraftSide => {
    const placeOf = (person: number): string => `${file}, line ${firstLine + person}`;
    const lists = numberedSide(ids[name], { start, choices }, numbers, true);
    return { name, ...lists, capacity, placeOf, placeOfChoice: placeOf };
  };
  return { layout: 'numbered', left: side('left', left, 2), right: side('right', right, 2 + n) };
}
