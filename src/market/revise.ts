/** Makes a new market from an old one and some changes. Everything that is not changed stays, draws included. */
import { type Change, CHANGE_KINDS } from './changes.js';
import { Directory } from './directory.js';
import { NONE } from './market.js';
import { type NativeAgent, type NativeMarket, nativeOf, rosterOf } from './native.js';
import { InputError, refuse } from './problems.js';
import { otherSide, type Roster, type RosterSide, type SideName, SIDES } from './roster.js';
import { ticket } from './ties.js';
import { describe, quote } from './wording.js';

/** Warnings about the lists as they stand. They are found again; those about reading the files stay. */
const ABOUT_LISTS = ['ONE_SIDED', 'NO_TIES', 'ONE_SIDE_RANKS'];

/** A native market being changed, with the place of the latest change to each person and pair. */
class Revision {
  readonly people: Record<SideName, NativeAgent[]>;
  readonly rules = new Map<string, { kind: 'fix' | 'forbid'; pair: [string, string]; place?: string }>();
  readonly places = new Map<NativeAgent, string>();
  heading: Pick<NativeMarket, 'name' | 'quota' | 'sides' | 'acceptable'>;
  #directories: Partial<Record<SideName, Directory>> = {};

  constructor(readonly roster: Roster) {
    const { left, right, fixed = [], forbidden = [], ...heading } = nativeOf(roster, { keepTies: true });
    [this.people, this.heading] = [{ left: [...left], right: [...right] }, heading];
    for (const [d, e] of fixed) this.rules.set(`${d}\0${e}`, { kind: 'fix', pair: [d, e] });
    for (const [d, e] of forbidden) this.rules.set(`${d}\0${e}`, { kind: 'forbid', pair: [d, e] });
  }

  #directory(side: SideName): Directory {
    return (this.#directories[side] ??= new Directory(this.people[side].map(({ id }) => id)));
  }

  #find(side: SideName, id: unknown, place: string): number {
    if (typeof id !== 'string') refuse(place, `This must be a person's id, but it is ${describe(id)}.`);
    const person = this.#directory(side).find(id);
    if (person !== NONE) return person;
    refuse(
      place,
      this.#directory(side).whyNot(id, this.roster.reading.sides[side], this.#directory(otherSide(side))),
    );
  }

  #edit(
    { side, id }: { side: SideName; id: string },
    fields: Partial<NativeAgent>,
    place: string,
  ): NativeAgent {
    const person = this.#find(side, id, `${place}.id`);
    const agent = (this.people[side][person] = { ...this.people[side][person], ...fields });
    this.places.set(agent, place);
    return agent;
  }

  /** Where a latecomer stands in merit. */
  #positionOf({ side, id, meritRank }: Change & { kind: 'add' }, place: string): number {
    const people = this.people[side];
    const lottery = this.roster.reading.meritLottery;
    if (lottery?.sides.includes(side)) {
      if (meritRank !== undefined)
        refuse(`${place}.meritRank`, "Merit was drawn by lottery, so a latecomer's is too.");
      const erased = erasedIds(this.roster[side]);
      const own = ticket(lottery.seed, side, id);
      const next = people.findIndex(
        (each) => !erased.has(each.id) && ticket(lottery.seed, side, each.id) > own,
      );
      return next === NONE ? people.length : next;
    }
    const ranked = [...people.keys()].filter((p) => people[p].eligible !== false);
    if (meritRank === undefined) return people.length;
    if (Number.isInteger(meritRank) && meritRank >= 1 && meritRank <= ranked.length + 1)
      return ranked[meritRank - 1] ?? people.length;
    refuse(
      `${place}.meritRank`,
      `This must be a whole number from 1 to ${ranked.length + 1}, but it is ${describe(meritRank)}.`,
    );
  }

  #add(change: Change & { kind: 'add' }, place: string): void {
    const { side, id, prefers = [], capacity, refuses, details } = change;
    if (typeof id !== 'string') refuse(`${place}.id`, `This must be a name, but it is ${describe(id)}.`);
    if (this.#directory(side).exact.has(id)) {
      refuse(
        `${place}.id`,
        `${quote(id)} is here already. To bring back somebody who withdrew, give them a capacity.`,
      );
    }
    const agent = { id, prefers, capacity, refuses, details };
    this.people[side].splice(this.#positionOf(change, place), 0, agent);
    this.places.set(agent, place);
    this.#directories[side] = undefined;
  }

  apply(change: Change, place: string): void {
    if (!CHANGE_KINDS.includes(change?.kind))
      refuse(`${place}.kind`, `Give one of: ${CHANGE_KINDS.join(', ')}.`);
    const isOfPerson = ['withdraw', 'add', 'list', 'capacity'].includes(change.kind);
    if (isOfPerson && !('side' in change && SIDES.includes(change.side)))
      refuse(`${place}.side`, 'Give left or right.');
    const given = <T>(value: T | undefined, field: string): T =>
      value === undefined ? refuse(`${place}.${field}`, 'This is missing.') : value;
    switch (change.kind) {
      case 'withdraw': {
        const { id } = this.#edit(change, { capacity: 0 }, place);
        for (const [key, { kind, pair }] of this.rules) {
          if (kind === 'fix' && pair[SIDES.indexOf(change.side)] === id) this.rules.delete(key);
        }
        return;
      }
      case 'add':
        return this.#add(change, place);
      case 'list':
        return void this.#edit(change, { prefers: change.prefers }, place);
      case 'capacity':
        return void this.#edit(change, { capacity: given(change.capacity, 'capacity') }, place);
      case 'acceptable':
        return void (this.heading = { ...this.heading, acceptable: given(change.acceptable, 'acceptable') });
      case 'quota':
        return void (this.heading = { ...this.heading, quota: given(change.quota, 'quota') ?? undefined });
      default: {
        const [d, e] = SIDES.map(
          (side) => this.people[side][this.#find(side, change[side], `${place}.${side}`)].id,
        );
        if (change.kind === 'release') this.rules.delete(`${d}\0${e}`);
        else this.rules.set(`${d}\0${e}`, { kind: change.kind, pair: [d, e], place });
      }
    }
  }

  /** Validates the result as any native market, and names the change that is at fault. */
  finish(): Roster {
    const [fixed, forbidden] = ['fix', 'forbid'].map((kind) =>
      [...this.rules.values()].filter((rule) => rule.kind === kind),
    );
    const pairs = { fixed: fixed.map(({ pair }) => pair), forbidden: forbidden.map(({ pair }) => pair) };
    try {
      return rosterOf({ ...this.heading, ...pairs, ...this.people }, { seed: this.roster.seed ?? undefined });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        error.problems.map(({ place, message }) => {
          const [, list, index, rest] = /^(\w+)\[(\d+)\](.*)/.exec(place) ?? [];
          const isPerson = list === 'left' || list === 'right';
          const cause = isPerson
            ? this.places.get(this.people[list][Number(index)])
            : fixed.at(Number(index))?.place;
          return { place: list && cause ? cause + rest : 'changes', message };
        }),
      );
    }
  }
}

const erasedIds = ({ ids, erased }: RosterSide): Set<string> => new Set(erased.map((p) => ids[p]));

/** A pseudonym's ticket is not the one that was drawn. So the erased go back behind the person whom they followed. */
function withErased(side: RosterSide, before: RosterSide): RosterSide {
  const gone = erasedIds(before);
  const erased = [...side.ids.keys()].filter((p) => gone.has(side.ids[p]));
  if (!side.draw || !before.draw) return { ...side, erased };
  const inOrder = ({ ids, draw }: RosterSide): string[] =>
    [...ids.keys()].sort((a, b) => draw![a] - draw![b]).map((p) => ids[p]);
  const followers = new Map<string | null, string[]>();
  let leader: string | null = null;
  for (const id of inOrder(before)) {
    if (gone.has(id)) followers.set(leader, [...(followers.get(leader) ?? []), id]);
    else leader = id;
  }
  const kept = inOrder(side).filter((id) => !gone.has(id));
  const order = [...(followers.get(null) ?? []), ...kept.flatMap((id) => [id, ...(followers.get(id) ?? [])])];
  const position = new Map(order.map((id, k) => [id, k]));
  return { ...side, erased, draw: Int32Array.from(side.ids, (id) => position.get(id)!) };
}

function withTiesBrokenBy(side: RosterSide, draw: Int32Array | null): RosterSide {
  const { tied } = side;
  if (!tied || !draw) return side;
  const choices = side.choices.slice();
  for (let first = 0, end = 1; first < choices.length; first = end++) {
    while (tied[end]) end++;
    if (end - first > 1) choices.subarray(first, end).sort((a, b) => draw[a] - draw[b]);
  }
  return { ...side, choices };
}

/** The market after the changes, which are made in order. Throws an InputError that names the change at fault. */
export function reviseRoster(before: Roster, changes: readonly Change[]): Roster {
  if (!Array.isArray(changes) || changes.length === 0)
    refuse('changes', 'Give a list of at least one change.');
  const revision = new Revision(before);
  changes.forEach((change: Change, k) => revision.apply(change, `changes[${k}]`));
  let roster = revision.finish();
  if (SIDES.some((side) => before[side].erased.length > 0)) {
    const [left, right] = SIDES.map((side) => withErased(roster[side], before[side]));
    roster = {
      ...roster,
      left: withTiesBrokenBy(left, right.draw),
      right: withTiesBrokenBy(right, left.draw),
    };
  }

  const { acceptable, tieBreak } = roster.reading;
  const tiesInLists = tieBreak?.tiesInLists ?? 0;
  const ties = before.reading.tieBreak ?? tieBreak;
  const reading = {
    ...before.reading,
    acceptable,
    tieBreak: ties && tiesInLists + ties.tiesInMerit > 0 ? { ...ties, tiesInLists } : null,
  };
  const ofFiles = before.warnings.filter(({ code }) => !ABOUT_LISTS.includes(code));
  const ofLists = roster.warnings.filter(({ code }) => code !== 'NO_TIES' || reading.tieBreak === null);
  return { ...roster, reading, warnings: [...ofFiles, ...ofLists] };
}
