/** How well did each side do in a matching, and how full is each place? */
import type { GivenMatching } from '../market/lookup.js';
import { type Market, NONE } from '../market/market.js';
import { type SideName, SIDES } from '../market/roster.js';
import { ordinal } from './explain/result.js';
import { listLength, type Pairing, pairingOf } from './pairing.js';

/** What one side got. The first three count pairs, so somebody with several partners counts once for each. */
export interface ChoiceCounts {
  /** `byPlace[0]` got their first choice, `byPlace[1]` their second, and so on to the lowest that anybody got. */
  readonly byPlace: readonly number[];
  /** With somebody whom they did not list. */
  readonly unlisted: number;
  /** How many of all those pairs are fixed. Once gaps have been filled, most are. */
  readonly fixed: number;
  /** People with no partner. */
  readonly nobody: number;
  /** Of those, the ones who could have none: the ineligible, and those of capacity 0. */
  readonly absent: number;
}

export interface Fullness {
  readonly id: string;
  readonly filled: number;
  readonly capacity: number;
}

export interface SummaryResult extends Readonly<Record<SideName, ChoiceCounts>> {
  readonly size: number;
  /** The side on which somebody has several seats, if there is one. */
  readonly seatedSide: SideName | null;
  /** That side's people in merit order, less the ineligible who have no partner. */
  readonly fullness: readonly Fullness[];
}

function countsOf(pairing: Pairing, side: SideName): ChoiceCounts {
  const own = pairing.market.roster[side];
  const { person, place, first } = pairing[side];
  const byPlace: number[] = [];
  let [unlisted, nobody, absent] = [0, 0, 0];
  for (let pair = 0; pair < pairing.size; pair++) {
    if (place[pair] > listLength(own, person[pair])) unlisted++;
    else {
      while (byPlace.length < place[pair]) byPlace.push(0);
      byPlace[place[pair] - 1]++;
    }
  }
  for (let p = 0; p < first.length; p++) {
    if (first[p] !== NONE) continue;
    nobody++;
    if (!own.eligible[p] || own.capacity[p] === 0) absent++;
  }
  return { byPlace, unlisted, fixed: pairing.fixedCount, nobody, absent };
}

function fullnessOf(pairing: Pairing, side: SideName): Fullness[] {
  const { ids, eligible, capacity } = pairing.market.roster[side];
  const filled = new Int32Array(ids.length);
  for (const person of pairing[side].person) filled[person]++;
  return ids.flatMap((id, p) =>
    eligible[p] || filled[p] ? [{ id, filled: filled[p], capacity: capacity[p] }] : [],
  );
}

export function summaryOf(pairing: Pairing): SummaryResult {
  const { roster } = pairing.market;
  const seatedSide = SIDES.find((side) => roster[side].capacity.some((seats) => seats > 1)) ?? null;
  return {
    size: pairing.size,
    left: countsOf(pairing, 'left'),
    right: countsOf(pairing, 'right'),
    seatedSide,
    fullness: seatedSide ? fullnessOf(pairing, seatedSide) : [],
  };
}

export const answerSummary = (market: Market, given: GivenMatching): SummaryResult =>
  summaryOf(pairingOf(market, given));

/** A committee asks about the first three choices, even where nobody got the third. */
const FEWEST_PLACES = 3;

/** A table's rows: a label, and each side's count. Places past `most` are taken together, and empty ones left out. */
export function summaryRows({ left, right }: SummaryResult, most = Infinity): [string, number, number][] {
  const row = (label: string, count: (side: ChoiceCounts) => number): [string, number, number] => [
    label,
    count(left),
    count(right),
  ];
  const lowest = Math.max(FEWEST_PLACES, left.byPlace.length, right.byPlace.length);
  const places = Array.from({ length: Math.min(lowest, most) }, (_, at) =>
    at === most - 1 && lowest > most
      ? row(`${ordinal(most)} or lower`, ({ byPlace }) =>
          byPlace.slice(at).reduce((sum, count) => sum + count, 0),
        )
      : row(`${ordinal(at + 1)} choice`, ({ byPlace }) => byPlace[at] ?? 0),
  );
  const unlisted = row('somebody not on their list', (side) => side.unlisted);
  const shown = [...places, unlisted].filter(([, l, r], at) => at < FEWEST_PLACES || l + r > 0);
  const absent =
    left.absent + right.absent > 0 ? [row('not eligible, or with no place', ({ absent }) => absent)] : [];
  return [...shown, row('nobody', ({ nobody, absent }) => nobody - absent), ...absent];
}
