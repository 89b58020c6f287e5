/**
 * The fast way through a large native market: straight from bytes to numbered lists, with no string made for an
 * entry. It takes only what needs no message: strict lists of known ids in quotes, none twice, and known fields.
 * For anything else it gives up, and JSON.parse and zod read the file, so the two never differ in what they accept.
 */
import type { Draft, DraftSide, NumberedLists } from '../draft.js';
import { LIMITS } from '../limits.js';
import { NONE } from '../market.js';
import { nativeDraft } from '../native-draft.js';
import type { Notes } from '../notes.js';
import type { SideName } from '../roster.js';
import { numberedSide } from './numbered-side.js';
import { Spellings } from './spellings.js';

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = Buffer.from('"\\,:[]{}');
/** All that stands outside the two lists of agents is short. */
const LONGEST_HEADING = 4096;

class NotPlain extends Error {}

function need(condition: boolean): asserts condition {
  if (!condition) throw new NotPlain();
}

class Cursor {
  at = 0;

  constructor(readonly bytes: Buffer) {}

  /** Steps over white space, and then over this byte if it is next. */
  take(wanted: number): boolean {
    let byte = this.bytes[this.at];
    while (byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09) byte = this.bytes[++this.at];
    if (byte === wanted) this.at++;
    return byte === wanted;
  }

  takeWord(word: string): boolean {
    if (!this.take(word.charCodeAt(0))) return false;
    let k = 1;
    while (k < word.length && this.bytes[this.at + k - 1] === word.charCodeAt(k)) k++;
    this.at += k === word.length ? k - 1 : -1;
    return k === word.length;
  }

  takeKey(quoted: string): boolean {
    const isNext = this.takeWord(quoted);
    need(!isNext || this.take(COLON));
    return isNext;
  }

  /** Steps over a string, and returns where its text starts. It ends one byte before the cursor. */
  string(): number {
    need(this.take(QUOTE));
    const { bytes, at: from } = this;
    let at = from;
    while (at < bytes.length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
    need(at < bytes.length);
    this.at = at + 1;
    return from;
  }

  /** After an item of a list or an object: whether another follows. */
  hasMore(closer: number): boolean {
    if (this.take(COMMA)) return true;
    need(this.take(closer));
    return false;
  }
}

/** One side as it stands in the file. Its own people and its choices are numbers of spellings. */
class ScannedSide {
  readonly ids: string[] = [];
  readonly spelling: number[] = [];
  readonly eligible: boolean[] = [];
  readonly capacity: (number | undefined)[] = [];
  readonly start = [0];
  choices = new Int32Array(1024);
  /** Whether every id is valid, and spelt as itself, so that two spellings are two ids. */
  areIdsPlain = true;
  #end = 0;

  constructor(cursor: Cursor, own: Spellings, other: Spellings) {
    if (cursor.take(CLOSE_LIST)) return;
    do this.#agent(cursor, own, other);
    while (cursor.hasMore(CLOSE_LIST));
  }

  #agent(cursor: Cursor, own: Spellings, other: Spellings): void {
    const person = this.ids.length;
    need(person < LIMITS.agents && cursor.take(OPEN));
    this.eligible.push(true);
    this.capacity.push(undefined);
    do {
      if (cursor.takeKey('"id"')) this.#id(cursor, own);
      else if (cursor.takeKey('"prefers"')) this.#list(cursor, other);
      else if (cursor.takeKey('"eligible"')) {
        this.eligible[person] = cursor.takeWord('true');
        need(this.eligible[person] || cursor.takeWord('false'));
      } else {
        need(cursor.takeKey('"capacity"'));
        const digits = /^[ \t\r\n]*(?:0|[1-9]\d{0,8})/.exec(
          cursor.bytes.toString('latin1', cursor.at, cursor.at + 20),
        );
        need(digits !== null);
        cursor.at += digits[0].length;
        this.capacity[person] = Number(digits[0]);
      }
    } while (cursor.hasMore(CLOSE));
    need(this.ids.length === person + 1 && this.start.length === person + 2);
  }

  #id(cursor: Cursor, own: Spellings): void {
    const from = cursor.string();
    need(cursor.at - from < LONGEST_HEADING);
    const text = cursor.bytes.toString('utf8', from, cursor.at - 1);
    // Every choice must be spelt as some id is, so checking the escapes of the ids checks them all.
    const isPlain = text.length <= LIMITS.idLength && /^[^\s\\\p{Cc}][^\\\p{Cc}]*$/u.test(text);
    this.areIdsPlain &&= isPlain;
    need(this.ids.push(isPlain ? text : (JSON.parse(`"${text}"`) as string)) <= this.eligible.length);
    this.spelling.push(own.numberOf(from, cursor.at - 1));
  }

  #list(cursor: Cursor, other: Spellings): void {
    need(cursor.take(OPEN_LIST));
    for (let more = !cursor.take(CLOSE_LIST); more; more = cursor.hasMore(CLOSE_LIST)) {
      if (this.#end === this.choices.length) {
        need(this.#end < LIMITS.entries);
        const larger = new Int32Array(Math.min(2 * this.#end, LIMITS.entries));
        larger.set(this.choices);
        this.choices = larger;
      }
      const choice = other.numberOf(cursor.string(), cursor.at - 1);
      need(choice !== NONE && choice < LIMITS.agents);
      this.choices[this.#end++] = choice;
    }
    need(this.start.push(this.#end) <= this.eligible.length + 1);
  }
}

function numberedLists(
  { start, choices: spelt }: ScannedSide,
  other: ScannedSide,
  spellings: Spellings,
): NumberedLists {
  const personOf = new Int32Array(spellings.offsets.length).fill(NONE);
  other.spelling.forEach((spelling, person) => (personOf[spelling] = person));
  need(personOf.length === other.ids.length && !personOf.includes(NONE));
  const choices = new Int32Array(start[start.length - 1]);
  const latestChooser = new Int32Array(personOf.length).fill(NONE);
  for (let person = 0; person + 1 < start.length; person++) {
    for (let k = start[person]; k < start[person + 1]; k++) {
      need(latestChooser[spelt[k]] !== person);
      latestChooser[spelt[k]] = person;
      choices[k] = personOf[spelt[k]];
    }
  }
  return { start: Int32Array.from(start), choices };
}

/** The two sides, and the rest of the document with their lists emptied. */
function scan(
  bytes: Buffer,
): { heading: unknown } & Record<SideName, ScannedSide & { lists: NumberedLists }> {
  const cursor = new Cursor(bytes);
  const spellings = { left: new Spellings(bytes), right: new Spellings(bytes) };
  const sides: Partial<Record<SideName, ScannedSide>> = {};
  let [heading, copied, depth] = ['', 0, 0];
  while (cursor.at < bytes.length) {
    need(heading.length + cursor.at - copied < LONGEST_HEADING && depth < LIMITS.nesting);
    const byte = bytes[cursor.at];
    if (byte !== QUOTE) {
      depth += Number(byte === OPEN || byte === OPEN_LIST) - Number(byte === CLOSE || byte === CLOSE_LIST);
      cursor.at++;
      continue;
    }
    const from = cursor.string();
    need(cursor.at - from < LONGEST_HEADING);
    const key = bytes.toString('latin1', from, cursor.at - 1);
    if (depth !== 1 || !cursor.take(COLON)) continue;
    need(!key.includes('\\'));
    if (key !== 'left' && key !== 'right') continue;
    need(sides[key] === undefined && cursor.take(OPEN_LIST));
    heading += `${bytes.toString('utf8', copied, cursor.at)}]`;
    sides[key] = new ScannedSide(cursor, spellings[key], spellings[key === 'left' ? 'right' : 'left']);
    copied = cursor.at;
  }
  const { left, right } = sides;
  need(left !== undefined && right !== undefined && bytes.length - copied < LONGEST_HEADING);
  return {
    heading: JSON.parse(heading + bytes.toString('utf8', copied)),
    left: Object.assign(left, { lists: numberedLists(left, right, spellings.right) }),
    right: Object.assign(right, { lists: numberedLists(right, left, spellings.left) }),
  };
}

/** The market in a file of plain native JSON, or null for any other file. */
export function plainNativeDraft(file: string, bytes: Buffer, notes: Notes): Draft | null {
  let scanned;
  try {
    scanned = scan(bytes);
  } catch (error) {
    if (error instanceof NotPlain || error instanceof SyntaxError) return null;
    throw error;
  }
  const draft = nativeDraft(scanned.heading, notes, file);
  const [left, right] = (['left', 'right'] as const).map((side): DraftSide => {
    const { ids, eligible, capacity, lists, areIdsPlain } = scanned[side];
    return {
      name: draft[side].name,
      eligible,
      capacity,
      ...numberedSide(ids, lists, scanned[side === 'left' ? 'right' : 'left'].ids, areIdsPlain),
      placeOf: (person) => `${file}, ${side}[${person}].id`,
      placeOfChoice: (person, at) => `${file}, ${side}[${person}].prefers[${at}]`,
    };
  });
  return { ...draft, left, right };
}
