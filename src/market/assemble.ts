import { rank, type Ranked, resolveLists } from './draft-lists.js';
import { checkFixed, resolvePairs, resolveRefusals } from './draft-rules.js';
import type { Draft, DraftSide } from './draft.js';
import { figure, LIMITS, overLimit } from './limits.js';
import { indexPreferences, NONE, type Side } from './market.js';
import type { Notes } from './notes.js';
import { noteOneSided } from './one-sided.js';
import type { Warning } from './problems.js';
import {
  type AcceptableRule,
  otherSide,
  type Preferences,
  type Reading,
  type Roster,
  type RosterSide,
  type SideName,
  SIDES,
} from './roster.js';
import { countPairs } from './rules.js';
import { settled, type SettleOptions } from './settle.js';
import { drawOf, seedOf, type TieOptions } from './ties.js';
import { quote } from './wording.js';

export interface AssembleOptions extends TieOptions, SettleOptions {
  readonly acceptable?: AcceptableRule;
}

/** The layouts in which the order of the people is, by convention, their merit. */
const ORDERED_LAYOUTS = ['native', 'dictionaries', 'numbered', 'numbered-capacities'];

function rosterSide(own: Ranked, other: Ranked, notes: Notes): [RosterSide, ties: number] {
  const { draft, order, directory, draw } = own;
  const [lists, ties] = resolveLists(own, other, notes);
  const eligible = new Uint8Array(order.length);
  const capacity = new Int32Array(order.length);
  order.forEach((person, r) => {
    eligible[r] = draft.eligible?.[person] === false ? 0 : 1;
    const seats = draft.capacity?.[person] ?? 1;
    if (seats > LIMITS.agents)
      notes.problem(draft.placeOf(person), overLimit(LIMITS.agents, 'seats a person'));
    capacity[r] = Math.min(seats, LIMITS.agents);
  });
  const { columns = [], rows = [] } = draft.details ?? {};
  const details = columns.length > 0 ? { columns, rows: order.map((person) => rows[person] ?? []) } : null;
  const refuses = resolveRefusals(own, other, notes);
  return [{ ids: directory.ids, ...lists, eligible, capacity, refuses, details, draw, erased: [] }, ties];
}

function checkOneSideHasCapacities({ left, right }: Draft, notes: Notes): void {
  const [d, e] = [left, right].map(({ capacity }) => capacity?.findIndex((seats = 1) => seats > 1) ?? NONE);
  if (d === NONE || e === NONE) return;
  notes.problem(
    right.placeOf(e),
    `Both sides have capacities above 1: ${quote(right.ids[e])} here, and ${quote(left.ids[d])} at ` +
      `${left.placeOf(d)}. Stability under a quota is defined here for several partners on one side only, so ` +
      'no answer could be proved. Keep capacities on one side only.',
  );
}

/** A rule's pairs are counted before any is made. */
function checkRuleFits(preferences: Preferences, place: string, notes: Notes): void {
  if (preferences.acceptable !== 'any' && preferences.acceptable !== 'either') return;
  const pairs = countPairs(preferences);
  if (pairs <= LIMITS.entries) return;
  const made = `The rule "${preferences.acceptable}" would make ${figure(pairs)} acceptable pairs.`;
  notes.stop(place, `${made} ${overLimit(LIMITS.entries, 'pairs')} Choose a stricter rule.`);
}

/** The side on which nobody lists anybody, if that is so of just one. */
function silentSide(sides: Readonly<Record<SideName, RosterSide>>): SideName | null {
  const silent = SIDES.filter((side) => sides[side].choices.length === 0);
  return silent.length === 1 ? silent[0] : null;
}

/** How many people can be paired with several whom they did not list. */
function unlistedTies({ size, person, start, place }: Side, written: RosterSide): number {
  let ties = 0;
  for (let a = 0; a < size; a++) {
    const length = written.start[person[a] + 1] - written.start[person[a]];
    if (start[a + 1] - start[a] > 1 && place[start[a + 1] - 2] > length) ties++;
  }
  return ties;
}

function withDrawnMerit(draft: DraftSide, side: SideName, seed: string): DraftSide {
  const keys = Array.from(drawOf(seed, side, draft.ids));
  return { ...draft, merit: { keys, source: `a lottery with seed ${quote(seed)}` } };
}

/** What the user should know of lotteries that decide nothing, and of a side that did not rank. */
function optionWarnings(
  { seed, reading }: Roster,
  options: AssembleOptions,
  silent: SideName | null,
): Warning[] {
  const warnings: Warning[] = [];
  if (silent) {
    const [mute, ranking] = [reading.sides[silent], reading.sides[otherSide(silent)]].map(quote);
    const message =
      `Nobody on the ${mute} side lists anybody, so only the ${ranking} side's lists decide who can be paired ` +
      `(--acceptable ${otherSide(silent)}). The ${mute} side takes them ${seed === null ? 'in merit order' : 'by lottery'}.`;
    warnings.push({ code: 'ONE_SIDE_RANKS', message });
  }
  if (seed !== null && !reading.tieBreak) {
    const remedy = reading.meritLottery ? '' : ' To draw the merit order by lottery, use --merit lottery.';
    warnings.push({
      code: 'NO_TIES',
      message: `There are no ties, so the lottery for ties decides nothing.${remedy}`,
    });
  }
  if (options.merit === 'lottery' && !reading.meritLottery) {
    const message = 'Both sides have merit of their own, so the lottery for merit decides nothing.';
    warnings.push({ code: 'MERIT_NOT_DRAWN', message });
  }
  return warnings;
}

/** The one way from any layout to a roster: checks ids, resolves choices, breaks ties and bounds the size. */
export function assemble(given: Draft, options: AssembleOptions, notes: Notes): Roster {
  const draft = settled(given, options, notes);
  const seed = seedOf(options);
  const withoutMerit = SIDES.filter((side) => !draft[side].merit);
  const meritSeed = options.merit === 'lottery' && withoutMerit.length > 0 ? options.seed : undefined;
  const [lefts, rights] = SIDES.map((side) => {
    const isDrawn = meritSeed !== undefined && withoutMerit.includes(side);
    return rank(isDrawn ? withDrawnMerit(draft[side], side, meritSeed) : draft[side], side, seed, notes);
  });
  const [left, leftTies] = rosterSide(lefts, rights, notes);
  const [right, rightTies] = rosterSide(rights, lefts, notes);
  checkOneSideHasCapacities(draft, notes);

  const stated = options.acceptable ?? draft.acceptable;
  const silent = stated === undefined && draft.layout !== 'native' ? silentSide({ left, right }) : null;
  const acceptable = stated ?? (silent ? otherSide(silent) : 'mutual');
  const fixed = resolvePairs(draft.fixed ?? [], lefts, rights, notes);
  const forbidden = resolvePairs(draft.forbidden ?? [], lefts, rights, notes).map(({ pair }) => pair);
  const preferences = { left, right, acceptable, fixed: fixed.map(({ pair }) => pair), forbidden };
  checkFixed(preferences, fixed, notes);
  notes.stopIfProblems();
  checkRuleFits(preferences, options.acceptable ? '--acceptable' : 'acceptable', notes);

  const index = indexPreferences(preferences);
  const tiesInLists =
    leftTies + rightTies + unlistedTies(index.left, left) + unlistedTies(index.right, right);
  const tiesInMerit = lefts.ties + rights.ties;
  const rule = seed === null ? 'merit' : 'lottery';
  const meritOf = ({ draft: { merit } }: Ranked): string => merit?.source ?? 'the order in the file';
  const isOrderChosen =
    ['file-order', 'lottery'].includes(options.merit ?? '') || ORDERED_LAYOUTS.includes(draft.layout);
  const reading: Reading = {
    layout: draft.layout,
    sides: { left: draft.left.name, right: draft.right.name },
    merit: { left: meritOf(lefts), right: meritOf(rights) },
    tieBreak: tiesInLists + tiesInMerit > 0 ? { rule, seed, tiesInLists, tiesInMerit } : null,
    ...(acceptable !== 'mutual' && { acceptable }),
    ...(meritSeed !== undefined && { meritLottery: { seed: meritSeed, sides: withoutMerit } }),
    ...(!isOrderChosen && withoutMerit.length > 0 && { unchosenMerit: withoutMerit }),
    ...(draft.columns && { columns: draft.columns }),
  };
  const warnings: Warning[] = [];
  const roster: Roster = {
    name: draft.name ?? null,
    quota: draft.quota ?? null,
    ...preferences,
    seed,
    reading,
    warnings,
  };
  for (const side of SIDES) noteOneSided({ roster, ...index }, side, notes);
  warnings.push(...notes.warnings(), ...optionWarnings(roster, options, silent));
  return roster;
}
