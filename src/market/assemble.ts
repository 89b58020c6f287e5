import { Directory } from './directory.js';
import type { Draft, DraftSide, NumberedLists, TakeChoice } from './draft.js';
import { faultOfId, tidyId } from './ids.js';
import { LIMITS, overLimit } from './limits.js';
import { indexMarket, NONE } from './market.js';
import type { Notes } from './notes.js';
import { noteOneSided } from './one-sided.js';
import type { Warning } from './problems.js';
import type { Roster, RosterSide, SideName } from './roster.js';
import { meritOrder, seedOf, tieBreaker, type TieOptions } from './ties.js';
import { counted, quote } from './wording.js';

/** A draft's side in merit order: the person of merit rank r is `order[r - 1]` in the draft. */
interface Ranked {
  readonly side: SideName;
  readonly draft: DraftSide;
  readonly order: readonly number[];
  readonly ties: number;
  readonly directory: Directory;
}

function rank(draft: DraftSide, side: SideName, seed: string | null, notes: Notes): Ranked {
  if (draft.ids.length > LIMITS.agents) {
    notes.stop(draft.placeOf(LIMITS.agents), overLimit(LIMITS.agents, 'agents a side'));
  }
  const { order, ties } = meritOrder(draft, side, seed);
  const directory = new Directory(order.map((person) => draft.ids[person]));
  const hasRepeats = directory.exact.size < order.length;
  const firstWith = hasRepeats ? new Directory(draft.ids).exact : null;
  draft.ids.forEach((id, person) => {
    const fault = faultOfId(id);
    const first = firstWith?.get(id) ?? person;
    if (fault) notes.problem(draft.placeOf(person), fault);
    else if (first !== person) {
      const message = `${quote(id)} is defined twice: here and at ${draft.placeOf(first)}.`;
      notes.problem(draft.placeOf(person), message);
    }
  });
  return { side, draft, order, ties, directory };
}

const repeats = (count: number): string =>
  `${counted(count, 'choice repeats', 'choices repeat')} an earlier one, and the first mention counts`;
const looseFits = (count: number): string =>
  `${counted(count, 'choice was', 'choices were')} typed differently from the only name that fits`;

/** The person whom a choice means when it is nobody's id letter for letter. */
function findLoosely(id: string, place: () => string, own: Ranked, other: Ranked, notes: Notes): number {
  const choice = other.directory.find(id);
  if (choice === NONE) {
    notes.problem(place(), other.directory.whyNot(id, other.draft.name, own.directory));
    return NONE;
  }
  const meant = other.directory.ids[choice];
  if (tidyId(meant) !== tidyId(id)) {
    notes.warn('LOOSE_NAME', looseFits, () => `${quote(id)} is read as ${quote(meant)} (${place()})`);
  }
  return choice;
}

/** Turns one side's choices into merit ranks of the other, without repeats and with their ties broken. */
function resolve(
  own: Ranked,
  other: Ranked,
  seed: string | null,
  notes: Notes,
): [NumberedLists, ties: number] {
  const { draft, order } = own;
  if (draft.numbered && !draft.merit && !other.draft.merit) return [draft.numbered, 0];
  const { exact, ids: otherIds } = other.directory;
  const breakTie = tieBreaker(seed, other.side, otherIds);
  const start = new Int32Array(order.length + 1);
  const latestChooser = new Int32Array(otherIds.length).fill(NONE);
  let choices = new Int32Array(1024);
  let [person, end, ties, tieStart, tieLevel] = [0, 0, 0, 0, NaN];

  const closeTie = (): void => {
    if (end - tieStart > 1) {
      choices.subarray(tieStart, end).sort(breakTie);
      ties++;
    }
    tieStart = end;
  };
  const takeOddOne = (id: string, level: number, at: number, known: number | undefined): void => {
    const place = (): string => draft.placeOfChoice(person, at);
    const choice = known ?? findLoosely(id, place, own, other, notes);
    if (choice === NONE) return;
    if (latestChooser[choice] !== person) return take(otherIds[choice], level, at);
    const example = (): string => `${quote(draft.ids[person])} lists ${quote(id)} again (${place()})`;
    notes.warn('REPEATED_CHOICE', repeats, example);
  };
  const take: TakeChoice = (id, level, at) => {
    const choice = exact.get(id);
    if (choice === undefined || latestChooser[choice] === person) return takeOddOne(id, level, at, choice);
    latestChooser[choice] = person;
    if (level !== tieLevel) closeTie();
    tieLevel = level;
    if (end === choices.length) {
      if (end === LIMITS.entries) notes.stop(draft.placeOf(person), overLimit(end, 'list entries a side'));
      const larger = new Int32Array(Math.min(2 * end, LIMITS.entries));
      larger.set(choices);
      choices = larger;
    }
    choices[end++] = choice;
  };

  for (let r = 0; r < order.length; r++) {
    person = order[r];
    draft.list(person, take);
    closeTie();
    start[r + 1] = end;
  }
  return [{ start, choices: choices.slice(0, end) }, ties];
}

function rosterSide({ draft, order, directory }: Ranked, lists: NumberedLists): RosterSide {
  const eligible = new Uint8Array(order.length);
  const capacity = new Int32Array(order.length);
  order.forEach((person, r) => {
    eligible[r] = draft.eligible?.[person] === false ? 0 : 1;
    capacity[r] = Math.min(draft.capacity?.[person] ?? 1, LIMITS.agents + 1);
  });
  return { ids: directory.ids, ...lists, eligible, capacity };
}

function checkOneSideHasCapacities({ left, right }: Draft, notes: Notes): boolean {
  const [d, e] = [left, right].map(({ capacity }) => capacity?.findIndex((seats) => seats > 1) ?? NONE);
  if (d !== NONE && e !== NONE) {
    notes.problem(
      right.placeOf(e),
      `Both sides have capacities above 1: ${quote(right.ids[e])} here, and ${quote(left.ids[d])} at ` +
        `${left.placeOf(d)}. A capacity becomes seats, and with seats on both sides the same two people ` +
        'could be paired twice. Keep capacities on one side only.',
    );
  }
  return d !== NONE || e !== NONE;
}

/** Seats multiply a market: each has a copy of its person's list, and a place in every list naming that person. */
function checkSeats(own: RosterSide, other: RosterSide, { draft, order }: Ranked, notes: Notes): void {
  let [agents, entries] = [0, 0];
  for (let p = 0; p < own.ids.length; p++) {
    agents += own.capacity[p];
    for (let k = own.start[p]; k < own.start[p + 1]; k++) {
      entries += own.capacity[p] * other.capacity[own.choices[k]];
    }
    if (agents <= LIMITS.agents && entries <= LIMITS.entries) continue;
    const [limit, what] =
      agents > LIMITS.agents ? [LIMITS.agents, 'agents'] : [LIMITS.entries, 'list entries'];
    const message = overLimit(limit, `${what} a side, once capacities become seats`);
    return notes.problem(draft.placeOf(order[p]), message);
  }
}

/** The one way from any layout to a roster: checks ids, resolves choices, breaks ties and bounds the size. */
export function assemble(draft: Draft, options: TieOptions, notes: Notes): Roster {
  const seed = seedOf(options);
  const lefts = rank(draft.left, 'left', seed, notes);
  const rights = rank(draft.right, 'right', seed, notes);
  const [leftLists, leftTies] = resolve(lefts, rights, seed, notes);
  const [rightLists, rightTies] = resolve(rights, lefts, seed, notes);
  const [left, right] = [rosterSide(lefts, leftLists), rosterSide(rights, rightLists)];
  if (checkOneSideHasCapacities(draft, notes)) {
    checkSeats(left, right, lefts, notes);
    checkSeats(right, left, rights, notes);
  }
  notes.stopIfProblems();

  const [tiesInLists, tiesInMerit] = [leftTies + rightTies, lefts.ties + rights.ties];
  const rule = seed === null ? 'merit' : 'lottery';
  const meritOf = ({ merit }: DraftSide): string => merit?.source ?? 'the order in the file';
  const warnings: Warning[] = [];
  const roster: Roster = {
    name: draft.name ?? null,
    quota: draft.quota ?? null,
    left,
    right,
    reading: {
      layout: draft.layout,
      sides: { left: draft.left.name, right: draft.right.name },
      merit: { left: meritOf(draft.left), right: meritOf(draft.right) },
      tieBreak: tiesInLists + tiesInMerit > 0 ? { rule, seed, tiesInLists, tiesInMerit } : null,
    },
    warnings,
  };
  const market = indexMarket(roster);
  noteOneSided(market, 'left', notes);
  noteOneSided(market, 'right', notes);
  warnings.push(...notes.warnings());
  return roster;
}
