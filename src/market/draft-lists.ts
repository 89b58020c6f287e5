/** Puts a draft's people in merit order, and turns the names in their lists into people. */
import { Directory } from './directory.js';
import type { DraftSide, TakeChoice } from './draft.js';
import { faultOfId, tidyId } from './ids.js';
import { LIMITS, overLimit } from './limits.js';
import { codedWriter, ListWriter } from './list-writer.js';
import { NONE } from './market.js';
import type { Notes } from './notes.js';
import type { RosterSide, SideName } from './roster.js';
import { DUPLICATE_ADVICE, DUPLICATE_REMEDIES, noteUnknown } from './settle.js';
import { drawOf, meritOrder } from './ties.js';
import { counted, quote } from './wording.js';

/** A draft's side in merit order: the person of merit rank r is `order[r - 1]` in the draft. */
export interface Ranked {
  readonly side: SideName;
  readonly draft: DraftSide;
  readonly order: readonly number[];
  readonly ties: number;
  readonly directory: Directory;
  /** By merit rank. */
  readonly draw: Int32Array | null;
}

export function rank(draft: DraftSide, side: SideName, seed: string | null, notes: Notes): Ranked {
  if (draft.ids.length > LIMITS.agents) {
    notes.stop(draft.placeOf(LIMITS.agents), overLimit(LIMITS.agents, 'agents a side'));
  }
  const drawn = seed === null ? null : drawOf(seed, side, draft.ids);
  const { order, ties } = meritOrder(draft, drawn);
  const ids = draft.merit ? order.map((person) => draft.ids[person]) : draft.ids;
  const directory = draft.directory?.ids === ids ? draft.directory : new Directory(ids);
  if (draft.soundIds !== draft.ids) checkIds(draft, directory, notes);
  const draw = drawn && Int32Array.from(order, (person) => drawn[person]);
  return { side, draft, order, ties, directory, draw };
}

function checkIds(draft: DraftSide, directory: Directory, notes: Notes): void {
  const hasRepeats = directory.exact.size < draft.ids.length;
  const firstWith = hasRepeats ? new Directory(draft.ids).exact : null;
  draft.ids.forEach((id, person) => {
    const fault = faultOfId(id);
    const first = firstWith?.get(id) ?? person;
    if (fault) notes.problem(draft.placeOf(person), fault);
    else if (first !== person) {
      const message = `${quote(id)} is defined twice: here and at ${draft.placeOf(first)}.`;
      if (notes.offersOptions)
        notes.problem(draft.placeOf(person), `${message} ${DUPLICATE_ADVICE}`, DUPLICATE_REMEDIES);
      else notes.problem(draft.placeOf(person), message);
    }
  });
}

const repeats = (count: number): string =>
  `${counted(count, 'choice repeats', 'choices repeat')} an earlier one, and the first mention counts`;
const looseFits = (count: number): string =>
  `${counted(count, 'choice was', 'choices were')} typed differently from the only name that fits`;

/** The person whom a choice means when it is nobody's id letter for letter. */
export function findLoosely(
  id: string,
  place: () => string,
  own: Ranked,
  other: Ranked,
  notes: Notes,
): number {
  const choice = other.directory.find(id);
  if (choice === NONE) {
    noteUnknown(id, place(), other.draft.name, other.directory, notes, own.directory);
    return NONE;
  }
  const meant = other.directory.ids[choice];
  if (tidyId(meant) !== tidyId(id)) {
    notes.warn('LOOSE_NAME', looseFits, () => `${quote(id)} is read as ${quote(meant)} (${place()})`);
  }
  return choice;
}

/** Turns one side's choices into merit ranks of the other, without repeats and with their ties broken. */
export function resolveLists(
  own: Ranked,
  other: Ranked,
  notes: Notes,
): [Pick<RosterSide, 'start' | 'choices' | 'tied'>, ties: number] {
  const { draft, order } = own;
  if (draft.numbered && !draft.merit && !other.draft.merit) return [{ ...draft.numbered, tied: null }, 0];
  const otherIds = other.directory.ids;
  const writer = new ListWriter(other.draw);
  const writeCoded = draft.list.coded && codedWriter(draft.list.coded, other, writer);
  const start = new Int32Array(order.length + 1);
  const latestChooser = new Int32Array(otherIds.length).fill(NONE);
  let person = 0;

  const takeOddOne = (id: string, level: number, at: number, known: number | undefined): void => {
    const place = (): string => draft.placeOfChoice(person, at);
    const choice = known ?? findLoosely(id, place, own, other, notes);
    if (choice === NONE) return;
    if (latestChooser[choice] !== person) return take(otherIds[choice], level, at);
    const example = (): string => `${quote(draft.ids[person])} lists ${quote(id)} again (${place()})`;
    notes.warn('REPEATED_CHOICE', repeats, example);
  };
  const take: TakeChoice = (id, level, at) => {
    const choice = other.directory.exact.get(id);
    if (choice === undefined || latestChooser[choice] === person) return takeOddOne(id, level, at, choice);
    latestChooser[choice] = person;
    if (writer.end === LIMITS.entries)
      notes.stop(draft.placeOf(person), overLimit(LIMITS.entries, 'list entries a side'));
    writer.makeRoom(1);
    writer.add(choice, level);
  };

  for (let r = 0; r < order.length; r++) {
    person = order[r];
    if (!writeCoded?.(person)) draft.list(person, take);
    writer.closeTie();
    start[r + 1] = writer.end;
  }
  return [{ start, ...writer.lists() }, writer.ties];
}
