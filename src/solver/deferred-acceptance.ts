import { NONE, type Side } from '../market/market.js';
import { refuse } from '../market/problems.js';
import { IntList } from './int-list.js';
import { MAX_WITNESS, refuseWitness } from './witness-limit.js';

/** Worse than every entry, so that a receiver without an offer takes any. */
const UNHELD = 0x7fffffff;
/** Better than every entry, so that a dismissed receiver takes none, and the inner loop needs no second test. */
const DISMISSED = -1;

/** A market can be built so that every excursion is long. Past this many steps taken back, a run is refused. */
export const MAX_RETRACED = 2_000_000_000;

/**
 * One run of deferred acceptance over a cell that changes. Admitting a proposer and dismissing a receiver both
 * just continue the run, and leave the matching the best stable one for the proposers.
 */
export class DeferredAcceptance {
  /** The cell: how many proposers and receivers, best first, are in it. */
  proposerCount = 0;
  receiverCount: number;
  size = 0;
  /** The proposer that the latest step left single, or NONE. */
  rejected = NONE;
  /** The offers and dismissals that excursions have taken back. */
  retraced = 0;
  /** Each proposer's entry for its partner, or NONE. */
  readonly entry: Int32Array;
  /** Proposers whose entry may have changed. Whoever reads it empties it. */
  readonly touched = new IntList();

  /**
   * The offer that receiver r holds: its own entry at 3r, then the proposer, then the proposer's entry. Side by
   * side, they save a displacement a cache miss.
   */
  private readonly held: Int32Array;
  /** During an excursion, each proposer that moved and the entry that it left. */
  private readonly undoLog = new IntList();
  private isAway = false;
  private readonly home = { proposerCount: 0, receiverCount: 0, size: 0 };

  /** `offers` collects the witness: how many entries each offer passed over. */
  constructor(
    readonly proposers: Side,
    readonly receivers: Side,
    private readonly offers: number[] | null = null,
  ) {
    this.receiverCount = receivers.size;
    this.entry = new Int32Array(proposers.size).fill(NONE);
    this.held = new Int32Array(3 * receivers.size).fill(UNHELD);
  }

  isHeld(receiver: number): boolean {
    return this.held[3 * receiver] !== UNHELD;
  }

  /** Whether the last agent of each side of the cell is hired. */
  isTight(): boolean {
    return (
      this.size > 0 && this.entry[this.proposerCount - 1] !== NONE && this.isHeld(this.receiverCount - 1)
    );
  }

  admitProposer(): void {
    const proposer = this.proposerCount++;
    this.propose(proposer, this.proposers.start[proposer]);
  }

  dismissReceiver(): void {
    const receiver = --this.receiverCount;
    this.rejected = NONE;
    const wasHeld = this.isHeld(receiver);
    this.held[3 * receiver] = DISMISSED;
    if (!wasHeld) return;
    const proposer = this.held[3 * receiver + 1];
    this.size--;
    this.propose(proposer, this.held[3 * receiver + 2] + 1);
  }

  /** Starts an excursion: steps that `comeBack` takes back. */
  setOut(): void {
    this.isAway = true;
    this.home.proposerCount = this.proposerCount;
    this.home.receiverCount = this.receiverCount;
    this.home.size = this.size;
  }

  comeBack(): void {
    if (!this.isAway) return;
    const { entry, held, undoLog } = this;
    const { partner, twin } = this.proposers;
    this.retraced += undoLog.length / 2 + this.home.receiverCount - this.receiverCount;
    if (this.retraced > MAX_RETRACED) {
      const limit = MAX_RETRACED.toLocaleString('en');
      refuse(
        'quota',
        `The walk would retrace more than ${limit} steps, which is the limit. Try another quota.`,
      );
    }
    for (let r = this.receiverCount; r < this.home.receiverCount; r++) held[3 * r] = UNHELD;
    while (undoLog.length > 0) {
      const earlier = undoLog.values[--undoLog.length];
      const proposer = undoLog.values[--undoLog.length];
      // A proposer that it displaced is later in the log, and has already taken the receiver back.
      if (entry[proposer] !== NONE && held[3 * partner[entry[proposer]] + 1] === proposer) {
        held[3 * partner[entry[proposer]]] = UNHELD;
      }
      if (earlier !== NONE) {
        held[3 * partner[earlier]] = twin[earlier];
        held[3 * partner[earlier] + 1] = proposer;
        held[3 * partner[earlier] + 2] = earlier;
      }
      entry[proposer] = earlier;
      this.touched.push(proposer);
    }
    this.isAway = false;
    this.proposerCount = this.home.proposerCount;
    this.receiverCount = this.home.receiverCount;
    this.size = this.home.size;
  }

  /** Follows one chain of displacements until a receiver without an offer takes one, or a list runs out. */
  private propose(proposer: number, from: number): void {
    const { entry, held } = this;
    const { start, partner, twin } = this.proposers;
    for (;;) {
      const end = start[proposer + 1];
      let k = from;
      while (k < end && held[3 * partner[k]] < twin[k]) k++;

      if (this.offers && this.offers.push(k - from) > MAX_WITNESS) refuseWitness();
      this.touched.push(proposer);
      if (this.isAway) {
        this.undoLog.push(proposer);
        this.undoLog.push(entry[proposer]);
      }
      if (k === end) {
        entry[proposer] = NONE;
        this.rejected = proposer;
        return;
      }

      const slot = 3 * partner[k];
      const displaced = held[slot] === UNHELD ? NONE : held[slot + 1];
      from = held[slot + 2] + 1;
      entry[proposer] = k;
      held[slot] = twin[k];
      held[slot + 1] = proposer;
      held[slot + 2] = k;
      if (displaced === NONE) {
        this.size++;
        this.rejected = NONE;
        return;
      }
      proposer = displaced;
    }
  }
}
