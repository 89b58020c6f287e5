/**
 * The fast way through a large native market: straight from bytes to numbered lists, with no string made for an
 * entry. It takes only lists of known ids in quotes, and known fields with sound values.
 * For anything else it gives up, and JSON.parse and zod read the file, so the two never differ in what they accept.
 */
import type { Draft, DraftSide } from '../draft.js';
import { IntList } from '../int-list.js';
import { LIMITS } from '../limits.js';
import { ListIndex } from '../list-index.js';
import { NONE } from '../market.js';
import { type AgentDetails, areDetails, detailsIn, jsonLists, nativeDraft } from '../native-draft.js';
import type { Notes } from '../notes.js';
import type { Lists, SideName } from '../roster.js';
import { listerOf, numberedSide } from './numbered-side.js';
import { Spellings } from './spellings.js';

const [QUOTE, BACKSLASH, SPACE, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = Buffer.from('"\\ ,:[]{}');
/** All that stands outside the two lists of agents is short. */
const LONGEST_HEADING = 4096;
/** Somebody's details or refusals. */
const LONGEST_FIELD = 65_536;

class NotPlain extends Error {}

function need(condition: boolean): asserts condition {
  if (!condition) throw new NotPlain();
}

class Cursor {
  at = 0;
  /** The objects and arrays met so far. */
  containers = 0;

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

  /** Steps over a list or an object with no other inside, and parses it. */
  flat(opener: number, closer: number): unknown {
    need(this.take(opener));
    const { bytes } = this;
    const from = this.at - 1;
    while (!this.take(closer)) {
      const byte = bytes[this.at];
      need(this.at - from < LONGEST_FIELD && byte !== OPEN && byte !== OPEN_LIST);
      if (byte === QUOTE) this.string();
      else this.at++;
    }
    this.containers++;
    return JSON.parse(bytes.toString('utf8', from, this.at));
  }

  /** After an item of a list or an object: whether another follows. */
  hasMore(closer: number): boolean {
    if (this.take(COMMA)) return true;
    need(this.take(closer));
    return false;
  }
}

/** Adds the strings that follow each other with only a comma, or a comma and a space, between. Most lists are one run. */
function addRun(bytes: Buffer, first: number, spellings: Spellings): number {
  const { length } = bytes;
  for (let from = first; ;) {
    let at = from;
    while (at < length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
    need(at + 3 < length);
    spellings.add(from, at);
    if (bytes[at + 1] !== COMMA) return at + 1;
    from = at + (bytes[at + 2] === SPACE ? 4 : 3);
    if (bytes[from - 1] !== QUOTE) return at + 1;
  }
}

/** One side as it stands in the file. */
class ScannedSide {
  readonly ids: string[] = [];
  readonly eligible: boolean[] = [];
  readonly capacity: (number | undefined)[] = [];
  readonly details = new Map<number, AgentDetails>();
  readonly refuses = new Map<number, unknown[]>();
  /** Where each id and each list starts and ends in the file. */
  readonly idRanges = new IntList();
  readonly listRanges = new IntList();
  /** All lists, one after another. The other side's ids are added at the end, to be matched with them. */
  readonly choices: Spellings;
  readonly start = new IntList();
  /** Where each tie starts and ends among the choices. */
  readonly ties: number[] = [];
  /** Whether every id is valid, and spelt as itself, so that two spellings are two ids. */
  areIdsPlain = true;

  constructor(cursor: Cursor) {
    this.choices = new Spellings(cursor.bytes, Math.min(cursor.bytes.length >> 4, LIMITS.entries));
    this.start.push(0);
    if (cursor.take(CLOSE_LIST)) return;
    do this.#agent(cursor);
    while (cursor.hasMore(CLOSE_LIST));
  }

  #agent(cursor: Cursor): void {
    const person = this.ids.length;
    need(person < LIMITS.agents && cursor.take(OPEN));
    cursor.containers += 2;
    this.eligible.push(true);
    this.capacity.push(undefined);
    do {
      if (cursor.takeKey('"id"')) this.#id(cursor);
      else if (cursor.takeKey('"prefers"')) this.#list(cursor);
      else this.#otherField(cursor, person);
    } while (cursor.hasMore(CLOSE));
    need(this.ids.length === person + 1 && this.start.length === person + 2);
  }

  #otherField(cursor: Cursor, person: number): void {
    if (cursor.takeKey('"eligible"')) {
      this.eligible[person] = cursor.takeWord('true');
      need(this.eligible[person] || cursor.takeWord('false'));
    } else if (cursor.takeKey('"details"')) {
      const details = cursor.flat(OPEN, CLOSE);
      need(areDetails(details));
      this.details.set(person, { details } as AgentDetails);
    } else if (cursor.takeKey('"refuses"')) {
      this.refuses.set(person, cursor.flat(OPEN_LIST, CLOSE_LIST) as unknown[]);
    } else {
      need(cursor.takeKey('"capacity"'));
      const digits = /^[ \t\r\n]*(?:0|[1-9]\d{0,8})/.exec(
        cursor.bytes.toString('latin1', cursor.at, cursor.at + 20),
      );
      need(digits !== null);
      cursor.at += digits[0].length;
      this.capacity[person] = Number(digits[0]);
    }
  }

  #id(cursor: Cursor): void {
    const from = cursor.string();
    need(cursor.at - from < LONGEST_HEADING);
    const text = cursor.bytes.toString('utf8', from, cursor.at - 1);
    // Every choice must be spelt as some id is, so checking the escapes of the ids checks them all.
    const isPlain = text.length <= LIMITS.idLength && /^[^\s\\\p{Cc}][^\\\p{Cc}]*$/u.test(text);
    this.areIdsPlain &&= isPlain;
    need(this.ids.push(isPlain ? text : (JSON.parse(`"${text}"`) as string)) <= this.eligible.length);
    this.idRanges.push(from);
    this.idRanges.push(cursor.at - 1);
  }

  #list(cursor: Cursor): void {
    const { choices } = this;
    const from = cursor.at;
    need(cursor.take(OPEN_LIST));
    for (let more = !cursor.take(CLOSE_LIST); more; more = cursor.hasMore(CLOSE_LIST)) {
      if (cursor.take(QUOTE)) cursor.at = addRun(cursor.bytes, cursor.at, choices);
      else this.#tie(cursor);
      need(choices.length <= LIMITS.entries && choices.count <= LIMITS.agents);
    }
    need(this.start.length <= this.eligible.length);
    this.listRanges.push(from);
    this.listRanges.push(cursor.at);
    this.start.push(choices.length);
  }

  #tie(cursor: Cursor): void {
    need(cursor.take(OPEN_LIST) && ++cursor.containers < LIMITS.jsonContainers);
    const first = this.choices.length;
    do {
      need(cursor.take(QUOTE));
      cursor.at = addRun(cursor.bytes, cursor.at, this.choices);
    } while (cursor.hasMore(CLOSE_LIST));
    this.ties.push(first, this.choices.length);
  }
}

/** Turns spellings into people in place, and says whether somebody lists anybody twice. */
function renumber({ start, choices }: Lists, personOf: Int32Array): boolean {
  for (let k = 0; k < choices.length; k++) choices[k] = personOf[choices[k]];
  const index = new ListIndex(personOf.length);
  for (let person = 0; person + 1 < start.length; person++)
    if (!index.take(choices, start[person], start[person + 1])) return true;
  return false;
}

/** A side's lists as places in the other side's ids. */
interface FoundLists extends Lists {
  readonly isStrict: boolean;
}

function listsOf(own: ScannedSide, { idRanges, ids }: ScannedSide): FoundLists {
  const spellings = own.choices;
  const entries = spellings.length;
  const ranges = idRanges.view();
  for (let at = 0; at < ranges.length; at += 2) spellings.add(ranges[at], ranges[at + 1]);
  const numbers = spellings.numbers();
  need(spellings.areDistinct && spellings.count === ids.length);
  const personOf = new Int32Array(ids.length).fill(NONE);
  for (let person = 0; person < ids.length; person++) personOf[numbers[entries + person]] = person;
  need(!personOf.includes(NONE));
  const lists = { start: own.start.view(), choices: numbers.subarray(0, entries) };
  return { ...lists, isStrict: !renumber(lists, personOf) && own.ties.length === 0 };
}

function tiedIn({ ties }: ScannedSide, { choices }: Lists): Uint8Array {
  const isTied = new Uint8Array(choices.length);
  for (let t = 0; t < ties.length; t += 2) for (let k = ties[t] + 1; k < ties[t + 1]; k++) isTied[k] = 1;
  return isTied;
}

/** The two sides, and the rest of the document with their lists emptied. */
function scan(bytes: Buffer): { heading: unknown } & Record<SideName, ScannedSide & { lists: FoundLists }> {
  const cursor = new Cursor(bytes);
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
    sides[key] = new ScannedSide(cursor);
    copied = cursor.at;
  }
  const { left, right } = sides;
  need(left !== undefined && right !== undefined && bytes.length - copied < LONGEST_HEADING);
  need(cursor.containers + LONGEST_HEADING < LIMITS.jsonContainers);
  return {
    heading: JSON.parse(heading + bytes.toString('utf8', copied)),
    left: Object.assign(left, { lists: listsOf(left, right) }),
    right: Object.assign(right, { lists: listsOf(right, left) }),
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
    const own = scanned[side];
    const { ids, eligible, capacity, details, refuses } = own;
    const listRanges = own.listRanges.view();
    const { isStrict, ...lists } = own.lists;
    const otherIds = scanned[side === 'left' ? 'right' : 'left'].ids;
    const placeIn = (field: string) => (person: number) => `${file}, ${side}[${person}].${field}`;
    const listOf = (person: number): unknown[] =>
      JSON.parse(bytes.toString('utf8', listRanges[2 * person], listRanges[2 * person + 1])) as unknown[];
    const refusals = jsonLists((person) => refuses.get(person) ?? [], placeIn('refuses'), notes);
    return {
      name: draft[side].name,
      eligible,
      capacity,
      ...numberedSide(ids, lists, otherIds, own.areIdsPlain),
      ...(!isStrict && { numbered: undefined, list: listerOf(lists, otherIds, tiedIn(own, lists)) }),
      ...(refuses.size > 0 && { refuses: refusals.list, placeOfRefusal: refusals.placeOfChoice }),
      ...(details.size > 0 && { details: detailsIn(ids.map((_, person) => details.get(person) ?? {})) }),
      placeOf: placeIn('id'),
      placeOfChoice: jsonLists(listOf, placeIn('prefers'), notes).placeOfChoice,
    };
  });
  return { ...draft, left, right };
}
