/** Follows a witness's routes, and so learns the stable set. Nothing here reads the answer that is to be proved. */
import { type Route, STEPS, type StepName, type Witness } from '../../market/witness.js';
import { type Index, NONE } from '../written/index.js';
import { Cover } from './cover.js';
import { demand, isIndex, Rejection } from './demands.js';
import { LeftBest } from './left-best.js';
import { reachOf } from './reach.js';
import { RightBest } from './right-best.js';
import { type Poset, rotationChecker } from './rotations.js';
import { isGroup, type Kind, RULES } from './rules.js';

/** A group that is proved to be one. Its base is its best matching for the left side. */
export interface Derived {
  readonly t: number;
  readonly s: number;
  /** Without the fixed pairs. */
  readonly size: number;
  readonly poset: Poset;
  /** The derivation's first `end` changes make its base of the empty matching. */
  readonly end: number;
}

export interface Derivation {
  readonly groups: Derived[];
  /** Three numbers each: a left agent, the entry that it leaves, and the entry that it moves to. Either may be NONE. */
  readonly changes: number[];
}

const ONE_MATCHING: Poset = { id: NONE, witnessed: { rotations: [], pivots: [] }, rotations: [] };

/** Takes the marks and undos of some steps, and hands each other step to `take`. */
function follow(
  { left, right }: Index,
  steps: readonly number[],
  cell: LeftBest | RightBest,
  take: (name: StepName, t: number, s: number) => void,
): void {
  for (let i = 0; i < steps.length; i += 3) {
    const name = STEPS[steps[i]];
    const t = steps[i + 1];
    const s = steps[i + 2];
    demand(name !== undefined && isIndex(t, left.size + 1) && isIndex(s, right.size + 1), 'step-known');
    if (name === 'mark') {
      cell.goTo(t, s);
      cell.mark();
    } else if (name === 'undo') cell.undo();
    else take(name, t, s);
  }
}

/**
 * The right side's best matching in each group, to be read last first. `entry` is that of the last visit. Reading
 * `earlier` (a left agent, then its entry) backwards to a visit's `length` turns it into that visit's.
 */
function wayBack(
  index: Index,
  steps: readonly number[],
): { entry: Int32Array; earlier: number[]; visits: { t: number; s: number; length: number }[] } {
  const cell = new RightBest(index);
  const way: ReturnType<typeof wayBack> = {
    entry: new Int32Array(index.left.size).fill(NONE),
    earlier: [],
    visits: [],
  };
  const record = (d: number): void => {
    if (way.entry[d] === cell.entryOf(d)) return;
    if (way.visits.length > 0) way.earlier.push(d, way.entry[d]);
    way.entry[d] = cell.entryOf(d);
  };
  follow(index, steps, cell, (name, t, s) => {
    demand(name === 'group', 'step-known');
    cell.goTo(t, s);
    cell.eachTouched(record);
    way.visits.push({ t, s, length: way.earlier.length });
  });
  return way;
}

/** Gives a function that adds the present cell to the derivation, once its rotations are confirmed. */
function groupReader(
  index: Index,
  { posets }: Witness,
  route: Route,
  cell: LeftBest,
  { groups, changes, base }: Derivation & { base: Int32Array },
): () => void {
  const { entry, earlier, visits } = wayBack(index, route.back);
  const checkRotations = rotationChecker(index, cell);
  const bottom = { entry, moving: 0 };
  const isMoving = new Uint8Array(base.length);
  const changed: number[] = [];
  let [count, unread] = [0, earlier.length];
  // A group's lattice depends only on its moving agents and their two extremes. While those stay, so does this.
  let confirmed: Poset | null = null;

  function review(d: number): void {
    const moves = base[d] === entry[d] ? 0 : 1;
    if (moves || isMoving[d]) confirmed = null;
    bottom.moving += moves - isMoving[d];
    isMoving[d] = moves;
  }
  function rebase(d: number): void {
    if (base[d] === cell.entryOf(d)) return;
    changes.push(d, base[d], cell.entryOf(d));
    base[d] = cell.entryOf(d);
    changed.push(d);
  }

  return () => {
    const { t, s, size } = cell.now;
    const visit = visits.pop();
    demand(visit?.t === t && visit.s === s, 'way-back');
    for (; unread > visit.length; unread -= 2) {
      changed.push(earlier[unread - 2]);
      entry[earlier[unread - 2]] = earlier[unread - 1];
    }
    // A route's first group follows another route's last, from which any agent may differ.
    for (let d = 0; count === 0 && d < base.length; d++) {
      rebase(d);
      if (base[d] !== entry[d]) changed.push(d);
    }
    cell.eachTouched(rebase);
    while (changed.length > 0) review(changed.pop()!);

    const id = route.posets[count++];
    demand(id === NONE || isIndex(id, posets.length), 'poset-known');
    if (id === NONE) demand(bottom.moving === 0, 'rotations-complete');
    else if (confirmed?.id !== id)
      confirmed = { id, witnessed: posets[id], rotations: checkRotations(posets[id].rotations, bottom) };
    const poset = id === NONE || confirmed === null ? ONE_MATCHING : confirmed;
    groups.push({ t, s, size, poset, end: changes.length });
  };
}

/**
 * Fills `derivation` with exactly the groups of the stable set, or throws a Rejection. The quota is null
 * for the ordinary notion.
 */
export function derive(
  index: Index,
  quota: number | null,
  witness: Witness,
  derivation: Derivation = { groups: [], changes: [] },
): Derivation {
  const { left, right } = index;
  const q = quota === null ? null : quota - index.written.fixed.length;
  const { groups } = derivation;
  const state = { ...derivation, base: new Int32Array(left.size).fill(NONE) };
  if (q === 0 || left.partner.length === 0) {
    // Only the empty matching is feasible. In any other case two free agents would block it.
    groups.push({ t: 0, s: 0, size: 0, poset: ONE_MATCHING, end: 0 });
  } else if (q === null) {
    const cell = new LeftBest(index, false);
    cell.goTo(left.size, right.size);
    groupReader(index, witness, witness.full, cell, state)();
    const t = state.base.findLastIndex((entry) => entry !== NONE) + 1;
    const s = right.capacity.findLastIndex((_, e) => cell.partnersOf(e) > 0) + 1;
    groups[0] = { ...groups[0], t, s };
  } else {
    const reach = reachOf(index);
    for (const kind of ['full', 'underFilled'] satisfies Kind[]) {
      const cell = new LeftBest(index, kind === 'full');
      const view = { index, q, cell, reach };
      const cover = new Cover(left.size, right.size);
      const readGroup = groupReader(index, witness, witness[kind], cell, state);
      follow(index, witness[kind].steps, cell, (name, t, s) => {
        if (name === 'group') {
          cell.goTo(t, s);
          demand(isGroup(view, kind), 'group-premise');
          cover.addGroup(t, s);
          return readGroup();
        }
        const rule = RULES[name];
        demand((rule.only ?? kind) === kind, 'step-known');
        if (!rule.isStatic) cell.goTo(t, s);
        if (!rule.holds(view, t, s)) throw new Rejection(name, rule.premise);
        cover.ruleOut(rule.rulesOut(t, s));
      });
      cover.demandWhole();
    }
  }
  return derivation;
}
