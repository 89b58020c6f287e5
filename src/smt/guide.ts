/**
 * Where everybody has one seat, Z3's propagation does the work of deferred acceptance. With several seats each
 * refusal takes a count, and a search finds thousands of those only slowly. So they are put to Z3 one at a time, as
 * small questions, and each that Z3 proves is added to the formula.
 *
 * Nothing here is trusted. A wrong or missing suggestion costs time, and cannot change an answer.
 */
import type { Side } from '../market/market.js';
import type { Cell } from '../market/result.js';
import { otherSide } from '../market/roster.js';
import { type Term, TRUE } from './formula.js';
import { copyOf, noRounds, play, type Report, type Reports, type Rounds } from './rounds.js';
import type { Stable } from './stability.js';
import type { UnknownSide } from './unknown.js';
import type { Ask } from './z3.js';

/** The proposers are the market's single side. In this file a cell is [proposers, receivers]. */
interface Roles {
  readonly proposers: Side;
  readonly receivers: Side;
  /** The proposers' literals, and the receivers'. */
  readonly own: UnknownSide;
  readonly theirs: UnknownSide;
}

function rolesOf(stable: Stable): Roles {
  const { market } = stable;
  const [single, other] = [market.single, otherSide(market.single)];
  return { proposers: market[single], receivers: market[other], own: stable[single], theirs: stable[other] };
}

/** What a receiver with several seats can be held to, given the offers to them or the refusals of theirs. */
function countingSteps(stable: Stable, suggest: (term: Term) => void): Required<Reports> {
  const { receivers, own, theirs } = rolesOf(stable);
  const { capacity, partner, start, twin } = receivers;
  const held: Report = (receiver, entries) => {
    if (capacity[receiver] === 1) return;
    const isFull = entries.length === capacity[receiver];
    const follows = isFull
      ? theirs.content[entries[entries.length - 1]]
      : stable.size?.seats[receiver][entries.length - 1];
    if (follows === undefined) return;
    const last = entries.reduce((most, entry) => Math.max(most, partner[entry]), 0);
    const within = stable.size ? [own.within[last], theirs.within[receiver]] : [];
    suggest([-follows, ...within, ...entries.map((entry) => -own.betterOff[twin[entry]])]);
  };
  const offered: Report = (receiver, entries) => {
    if (capacity[receiver] <= 1) return;
    const isFull = entries.length === capacity[receiver];
    const end = isFull ? entries[entries.length - 1] : start[receiver + 1];
    const term = [
      isFull
        ? theirs.betterOff[end]
        : (stable.size?.seats[receiver][entries.length] ?? theirs.full[receiver]),
    ];
    const inPlay = new Set(entries);
    for (let entry = start[receiver]; entry < end; entry++)
      if (!inPlay.has(entry)) term.push(-theirs.paired[entry]);
    suggest(term);
  };
  return { held, offered };
}

/** Plays each cell, given as [offerers, takers], from as near a cell as can lead to it. */
function* tour(rounds: Rounds, given: readonly Cell[], reports: Reports): Generator<void> {
  const cells = given.toSorted((a, b) => b[1] - a[1] || a[0] - b[0]);
  const fewest = cells.map(([offerers]) => offerers);
  for (let k = cells.length - 2; k >= 0; k--) fewest[k] = Math.min(fewest[k], fewest[k + 1]);
  let excursion = rounds;
  for (const [k, [offerers, takers]] of cells.entries()) {
    if (k === 0 || takers < cells[k - 1][1]) {
      play(rounds, fewest[k], takers, reports);
      excursion = copyOf(rounds);
    }
    yield play(excursion, offerers, takers, reports);
  }
}

interface Plan {
  /** The cells in which the proposers' offers are worth following, and those in which the receivers' are. */
  readonly proposed: Cell[];
  readonly mirrored: Cell[];
  /** Cutoffs that, by those offers, no matching which fills the quota has. */
  readonly ruledOut: Term[];
}

/** Column by column: where cells are too small for the quota, where they meet it, and where they are too large. */
function planColumns(stable: Stable, { proposed, mirrored, ruledOut }: Plan): void {
  const { proposers, receivers, own, theirs } = rolesOf(stable);
  const { size } = stable;
  if (!size || size.places === 0) return;
  const { places } = size;
  const rounds = noRounds(proposers, receivers);
  let seats = receivers.capacity.reduce((sum, each) => sum + each, 0);
  for (let s = receivers.size; seats >= places; seats -= receivers.capacity[--s]) {
    const column = [theirs.within[s - 1], -theirs.within[s]];
    // One more proposer makes at most one more pair.
    do play(rounds, Math.min(proposers.size, rounds.offerers + Math.max(0, places - rounds.size)), s);
    while (rounds.size < places && rounds.offerers < proposers.size);
    const tooFew = rounds.size < places ? proposers.size : rounds.offerers - 1;
    mirrored.push([tooFew, s]);
    ruledOut.push([...column, size.full, -own.within[tooFew]]);
    if (rounds.size < places) continue;

    const further = copyOf(rounds);
    for (let t = rounds.offerers; t <= proposers.size; t++) {
      play(further, t, s);
      proposed.push([t, s]);
      if (further.size > places || further.held[s - 1] === 0) {
        ruledOut.push([...column, own.within[t - 1]]);
        break;
      }
      if (further.made[t - 1] > 0) mirrored.push([t, s]);
      else ruledOut.push([...column, own.within[t - 1], -own.within[t]]);
    }
  }
}

/** Adds to the formula each term that Z3 shows cannot hold. Its models stay what they were. */
async function learn(ask: Ask, { formula }: Stable, terms: readonly Term[], effort?: 'small'): Promise<void> {
  const proved: Term[] = [];
  for (const term of terms)
    if (
      !(await ask(
        formula,
        term.filter((literal) => literal !== TRUE),
        effort,
      ))
    )
      proved.push(term);
  for (const term of proved) formula.forbid(term);
}

/** Prepares Z3 for questions about all stable matchings, and about those of some cells, given as [left, right]. */
export async function guide(ask: Ask, stable: Stable, cells: readonly Cell[]): Promise<void> {
  const { proposers, receivers } = rolesOf(stable);
  if (receivers.capacity.every((seats) => seats <= 1)) return;
  const turned = ([a, b]: Cell): Cell => [b, a];
  const inRoles = stable.market.single === 'left' ? cells : cells.map(turned);
  const known: readonly Cell[] = stable.size ? inRoles : [[proposers.size, receivers.size]];
  const plan: Plan = { proposed: [...known], mirrored: [...known], ruledOut: [] };
  planColumns(stable, plan);

  const seen = new Set<string>();
  const fresh: Term[] = [];
  const { held, offered } = countingSteps(stable, (term) => {
    if (seen.size < seen.add(term.join()).size) fresh.push(term);
  });
  const tours = [
    tour(noRounds(proposers, receivers), plan.proposed, { held }),
    tour(noRounds(receivers, proposers), plan.mirrored.map(turned), { offered }),
  ];
  for (const cellByCell of tours) {
    while (!cellByCell.next().done) await learn(ask, stable, fresh.splice(0), 'small');
  }
  await learn(ask, stable, plan.ruledOut);
}
