import { entryOf, type Market } from '../market/market.js';
import { refuse } from '../market/problems.js';
import { type Cell, cellOf, type Group, type Matching } from '../market/result.js';
import { applyRotations, neighbours, type Poset, reversed, type Rotation, turn } from './rotations.js';
import { sweep, tourOf } from './tour.js';
import { cellAt } from './walk.js';

type Groups = readonly Pick<Group, 'cutoffs' | 'cell'>[];

export interface Listed {
  readonly matching: Matching;
  /** Names the matching by its group and closed set, so a page costs the same however deep it lies. */
  readonly cursor: string;
}

/** Groups are rebuilt in batches, each at the cost of two deferred acceptances, of up to this many agents. */
const AGENTS_PER_BATCH = 2 ** 25;
const GROUPS_PER_BATCH = 4096;

/** The cutoffs, then the closed set in hexadecimal: four rotations a digit, the first in the lowest bit. */
function cursorOf([t, s]: Cell, chosen: Uint8Array): string {
  const digits = new Uint8Array(Math.ceil(chosen.length / 4));
  chosen.forEach((flag, r) => (digits[r >> 2] |= flag << (r & 3)));
  return `${t}-${s}-${Array.from(digits, (digit) => digit.toString(16)).join('')}`;
}

function refuseCursor(): never {
  refuse('after', 'This is not the cursor of a matching in this list.');
}

function groupIndexOf(groups: Groups, cursor: string): number {
  const [t, s] = cursor.split('-', 2).map(Number);
  const index = groups.findIndex((group) => cellOf(group)[0] === t && cellOf(group)[1] === s);
  return index < 0 ? refuseCursor() : index;
}

function closedSetOf(cursor: string, cell: Cell, { rotations, precedes }: Poset): Uint8Array {
  const digits = cursor.slice(cursor.lastIndexOf('-') + 1);
  const chosen = Uint8Array.from(rotations, (_, r) => (parseInt(digits.charAt(r >> 2), 16) >> (r & 3)) & 1);
  const isClosed = precedes.every(([a, b]) => chosen[a] >= chosen[b]);
  return isClosed && cursorOf(cell, chosen) === cursor ? chosen : refuseCursor();
}

/** A group's matchings from the closed set `chosen` on, in lexicographic order. The last holds every rotation. */
function* membersFrom(market: Market, { cell, top, poset }: Rebuilt, chosen: Uint8Array): Generator<Listed> {
  const { rotations } = poset;
  const { before } = neighbours(poset);
  const matching = applyRotations(market, top, poset, chosen);
  for (;;) {
    const cursor = cursorOf(cell, chosen);
    const next = chosen.findLastIndex((flag, r) => !flag && before[r].every((earlier) => chosen[earlier]));
    yield { matching: next < 0 ? matching : matching.slice(), cursor };
    if (next < 0) return;
    for (let r = rotations.length - 1; r > next; r--)
      if (chosen[r]) turn(market, matching, rotations[r], 'from');
    turn(market, matching, rotations[next], 'to');
    chosen.fill(0, next)[next] = 1;
  }
}

/** A group as the left side's best matching, and the rotations that lead down from it. */
interface Rebuilt {
  readonly cell: Cell;
  readonly top: Int32Array;
  readonly poset: Poset;
}

function fromLeft({ single }: Market, cell: Cell, top: Int32Array, poset: Poset): Rebuilt {
  if (single === 'left') return { cell, top, poset };
  for (const { agents, to } of poset.rotations) agents.forEach((d, i) => (top[d] = to[i]));
  return { cell, top, poset: reversed(poset) };
}

function* rebuild(market: Market, groups: Groups, from: number, needed: number): Generator<Rebuilt> {
  const room = Math.ceil(AGENTS_PER_BATCH / (market[market.single].size + 1));
  const batchSize = Math.min(needed, room, GROUPS_PER_BATCH);
  for (let first = from; first < groups.length; first += batchSize) {
    const cells = groups.slice(first, first + batchSize).map(cellOf);
    const tour = tourOf(market, cells);
    const rebuilt = new Array<Rebuilt>(cells.length);
    const place = new Map(cells.map((cell, i) => [cell.join(), i]));
    sweep(market, tour, (i, lattice) => {
      const cell = cellAt(tour, i);
      rebuilt[place.get(cell.join()) ?? i] = fromLeft(market, cell, lattice.top.slice(), lattice.poset());
    });
    yield* rebuilt;
  }
}

/** The matchings from the one that `cursor` names, or from the first. `needed` only sizes the batches. */
function* listFrom(market: Market, groups: Groups, cursor: string | null, needed: number): Generator<Listed> {
  const from = cursor === null ? 0 : groupIndexOf(groups, cursor);
  for (const group of rebuild(market, groups, from, needed)) {
    const { cell, poset } = group;
    const chosen =
      cursor === null ? new Uint8Array(poset.rotations.length) : closedSetOf(cursor, cell, poset);
    cursor = null;
    yield* membersFrom(market, group, chosen);
  }
}

/** A page of the stable matchings of the given cells: in their order, and in each from the left side's best. */
export function listMatchings(
  market: Market,
  groups: Groups,
  { first, after = null }: { readonly first: number; readonly after?: string | null },
): { items: Listed[]; hasMore: boolean } {
  const items: Listed[] = [];
  if (first === 0 && after === null) return { items, hasMore: groups.length > 0 };
  for (const item of listFrom(market, groups, after, first + 2)) {
    if (item.cursor === after) continue;
    if (items.length === first) return { items, hasMore: true };
    items.push(item);
  }
  return { items, hasMore: false };
}

/** Every matching, lazily, in the order of `listMatchings`. */
export function* eachMatching(market: Market, groups: Groups): Generator<Matching> {
  for (const { matching } of listFrom(market, groups, null, Infinity)) yield matching;
}

/** The matching that a cursor names. */
export function matchingAt(market: Market, groups: Groups, cursor: string): Matching {
  const [{ matching }] = listFrom(market, groups, cursor, 1);
  return matching;
}

/** The cursor of a matching that is stable in `cell`. It holds a rotation if it has moved one of its agents on. */
export function cursorOfMatching(market: Market, cell: Cell, matching: Matching): string {
  const [{ poset }] = rebuild(market, [{ cutoffs: cell }], 0, 1);
  const isApplied = ({ agents: [d], from, to }: Rotation): number =>
    (entryOf(market[market.single], d, matching[d]) - to[0]) * (to[0] - from[0]) >= 0 ? 1 : 0;
  return cursorOf(cell, Uint8Array.from(poset.rotations, isApplied));
}
