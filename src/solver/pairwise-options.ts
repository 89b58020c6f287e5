import { IntList } from '../market/int-list.js';
import { type Market, NONE, type Side } from '../market/market.js';

/** What is still open to one side's agents. */
export interface Options {
  readonly side: Side;
  /** For each entry, 1 while its pair may still be in the matching. */
  readonly isOpen: Uint8Array;
  /** Each agent's number of open entries. With none, they are single. */
  readonly openCount: Int32Array;
  /** 1 for an agent who may no longer be single. */
  readonly isHired: Uint8Array;
  /** How many agents are hired for certain, and how many have an open entry. */
  hired: number;
  possible: number;
  /** Agents whose options have shrunk since the consequences were last drawn. */
  readonly pending: IntList;
  readonly isPending: Uint8Array;
}

export const LEFT = 0;
export const RIGHT = 1;
export type SideIndex = typeof LEFT | typeof RIGHT;
export const SIDES = [LEFT, RIGHT] as const;

const CLOSED_PAIR = 2;

function optionsOf(side: Side): Options {
  const openCount = new Int32Array(side.size).map((_, agent) => side.start[agent + 1] - side.start[agent]);
  const pending = new IntList();
  for (let agent = side.size - 1; agent >= 0; agent--) pending.push(agent);
  return {
    side,
    isOpen: new Uint8Array(side.partner.length).fill(1),
    openCount,
    isHired: new Uint8Array(side.size),
    hired: 0,
    possible: openCount.reduce((possible, count) => possible + Math.min(count, 1), 0),
    pending,
    isPending: new Uint8Array(side.size).fill(1),
  };
}

function review(options: Options, agent: number): void {
  if (options.isPending[agent]) return;
  options.isPending[agent] = 1;
  options.pending.push(agent);
}

/**
 * A partial matching, as the options that each agent has left: some partners, and perhaps being single. Options
 * only shrink, under an undo log, and `settle` strikes those that the definition of pairwise stability rules out.
 */
export class Narrowing {
  readonly sides: readonly [Options, Options];
  /** List entries and agents read so far. */
  work = 0;
  /** Triples: LEFT or RIGHT, a hired agent and 0; or CLOSED_PAIR, a left agent and their entry. */
  private readonly undoLog = new IntList();

  /** It looks for matchings of `least` to `most` pairs. With `hasFreePlace`, two singles can block. */
  constructor(
    market: Market,
    private readonly least: number,
    private readonly most: number,
    private readonly hasFreePlace: boolean,
  ) {
    this.sides = [optionsOf(market.left), optionsOf(market.right)];
  }

  get mark(): number {
    return this.undoLog.length;
  }

  undoTo(mark: number): void {
    const { undoLog, sides } = this;
    for (; undoLog.length > mark; undoLog.length -= 3) {
      const kind = undoLog.values[undoLog.length - 3];
      const agent = undoLog.values[undoLog.length - 2];
      if (kind === CLOSED_PAIR) {
        this.setOpen(agent, undoLog.values[undoLog.length - 1], 1);
      } else {
        sides[kind].isHired[agent] = 0;
        sides[kind].hired--;
      }
    }
    for (const { pending, isPending } of sides) {
      while (pending.length > 0) isPending[pending.values[--pending.length]] = 0;
    }
  }

  hire(which: SideIndex, agent: number): void {
    const options = this.sides[which];
    if (options.isHired[agent]) return;
    options.isHired[agent] = 1;
    options.hired++;
    this.log(which, agent, 0);
    review(options, agent);
  }

  close(which: SideIndex, agent: number, entry: number): void {
    const { side, isOpen } = this.sides[which];
    if (!isOpen[entry]) return;
    const d = which === LEFT ? agent : side.partner[entry];
    const leftEntry = which === LEFT ? entry : side.twin[entry];
    this.setOpen(d, leftEntry, 0);
    this.log(CLOSED_PAIR, d, leftEntry);
    review(this.sides[which], agent);
    review(this.sides[1 - which], side.partner[entry]);
  }

  /** Closes all of an agent's entries but `kept`, which may be NONE. */
  closeAllBut(which: SideIndex, agent: number, kept: number): void {
    const { start } = this.sides[which].side;
    for (let k = start[agent]; k < start[agent + 1]; k++) if (k !== kept) this.close(which, agent, k);
    this.work += start[agent + 1] - start[agent];
  }

  /** Draws all consequences, or stops once `work` passes the budget. False if no matching is left. */
  settle(budget: number): boolean {
    const [left, right] = this.sides;
    while (this.work <= budget) {
      if (
        Math.max(left.hired, right.hired, this.least) > Math.min(left.possible, right.possible, this.most)
      ) {
        return false;
      }
      const which = left.pending.length > 0 ? LEFT : RIGHT;
      const { pending, isPending } = this.sides[which];
      if (pending.length > 0) {
        const agent = pending.values[--pending.length];
        isPending[agent] = 0;
        if (!this.revise(which, agent)) return false;
      } else if (!this.applyCounts(LEFT) && !this.applyCounts(RIGHT)) {
        break;
      }
    }
    return true;
  }

  /** Both sides hire as many. So a side that has all it can have, or has none to spare, is decided. */
  private applyCounts(which: SideIndex): boolean {
    const [own, other] = [this.sides[which], this.sides[1 - which]];
    const isFull = own.hired === Math.min(this.most, other.possible);
    const needsAll = own.possible === Math.max(this.least, other.hired);
    if (own.hired === own.possible || !(isFull || needsAll)) return false;
    for (let agent = 0; agent < own.side.size; agent++) {
      if (own.isHired[agent] || own.openCount[agent] === 0) continue;
      if (isFull) this.closeAllBut(which, agent, NONE);
      else this.hire(which, agent);
    }
    this.work += own.side.size;
    return true;
  }

  /**
   * An agent wishes for, or has, everybody on their list down to their first open entry. Each of those loses the
   * options that are worse than this agent and would make the two block, whatever this agent ends with.
   */
  private revise(which: SideIndex, agent: number): boolean {
    const otherIndex = which === LEFT ? RIGHT : LEFT;
    const { side, isOpen, openCount, isHired } = this.sides[which];
    const other = this.sides[otherIndex];
    if (isHired[agent] && openCount[agent] === 0) return false;

    const end = side.start[agent + 1];
    let first = side.start[agent];
    while (first < end && !isOpen[first]) first++;
    // In merit, the best of the partners still open.
    let best = other.side.size;
    for (let k = first; k < end; k++) if (isOpen[k] && side.partner[k] < best) best = side.partner[k];
    this.work += 1 + end - side.start[agent];

    for (let k = side.start[agent]; k <= first && k < end; k++) {
      const wished = side.partner[k];
      if (wished <= best && (isHired[agent] || this.hasFreePlace)) this.hire(otherIndex, wished);
      if (other.openCount[wished] === 0) continue;
      const last = other.side.start[wished + 1];
      for (let worse = side.twin[k] + 1; worse < last; worse++) {
        if (other.isOpen[worse] && (isHired[agent] || agent < other.side.partner[worse])) {
          this.close(otherIndex, wished, worse);
        }
      }
      this.work += last - side.twin[k];
    }
    if (isHired[agent] && openCount[agent] === 1) {
      this.hire(otherIndex, side.partner[first]);
      this.closeAllBut(otherIndex, side.partner[first], side.twin[first]);
    }
    return true;
  }

  private setOpen(d: number, entry: number, open: 0 | 1): void {
    const [left, right] = this.sides;
    const e = left.side.partner[entry];
    const change = open ? 1 : -1;
    left.isOpen[entry] = right.isOpen[left.side.twin[entry]] = open;
    if ((left.openCount[d] += change) === open) left.possible += change;
    if ((right.openCount[e] += change) === open) right.possible += change;
  }

  private log(kind: number, agent: number, entry: number): void {
    this.undoLog.push(kind);
    this.undoLog.push(agent);
    this.undoLog.push(entry);
  }
}
