import { asGiven, type GivenMatching } from '../../market/lookup.js';
import { type Market, NONE } from '../../market/market.js';
import type { NamedPair } from '../../market/names.js';
import type { Matching } from '../../market/result.js';
import { hasCapacities, type SideName } from '../../market/roster.js';
import { leastDisruption } from '../../solver/choose.js';
import { type Move, movesBetween } from '../../solver/moves.js';
import { type KeyedMatching, matchingByKey } from './matchings.js';
import type { PeopleFilter } from './people.js';
import { idSearch } from './search.js';
import { mapSlice, type Range, type Slice, sliceOf } from './slice.js';
import { stableSetOf, type ViewSource } from './source.js';
import { vouched } from './vouch.js';

export type MoveKind = 'joins' | 'leaves' | 'changes';

export interface KindedMove extends Move {
  readonly kind: MoveKind;
}

/** Two matchings without the pairs that they share, and how many moves of each kind lead from one to the other. */
export interface Difference
  extends Readonly<Record<MoveKind | 'kept', number>>, Omit<GivenMatching, 'matching'> {
  readonly before: Matching;
  readonly after: Matching;
}

type Ends = Pick<Difference, 'before' | 'after' | 'barred' | 'lacking'>;

function movesOf({ market }: ViewSource, { before, after, barred, lacking }: Ends): KindedMove[] {
  return movesBetween(market, { matching: before, barred, lacking }, after).map((move) => ({
    ...move,
    kind: move.from === null ? 'joins' : move.to === null ? 'leaves' : 'changes',
  }));
}

/** The kinds of all moves, where everybody has one seat. Naming them would take far longer than counting. */
function* kindsWithoutSeats({ right }: Market, { before, after }: Ends): Generator<[SideName, MoveKind]> {
  const kinds = [null, 'leaves', 'joins', 'changes'] as const;
  const ofRight = new Uint8Array(right.size);
  for (let d = 0; d < before.length; d++) {
    if (before[d] !== NONE) ofRight[before[d]] |= 1;
    if (after[d] !== NONE) ofRight[after[d]] |= 2;
    const kind = kinds[Number(before[d] !== NONE) + 2 * Number(after[d] !== NONE)];
    if (kind) yield ['left', kind];
  }
  for (const ends of ofRight) if (ends > 0) yield ['right', kinds[ends]!];
}

/** A matching in force can give somebody more partners than they now have seats. */
function sharesPartners({ right }: Market, matching: Matching): boolean {
  const partners = new Int32Array(right.size);
  return matching.some((e) => e !== NONE && ++partners[e] > 1);
}

export function differenceOf(
  source: ViewSource,
  { matching: from, barred, lacking }: GivenMatching,
  to: Matching,
): Difference {
  const { market } = source;
  const before = from.map((e, d) => (e === to[d] ? NONE : e));
  const after = to.map((e, d) => (e === from[d] ? NONE : e));
  const ends = { before, after, barred, lacking };
  const kinds =
    hasCapacities(market.roster) || barred.length + lacking.length > 0 || sharesPartners(market, from)
      ? movesOf(source, ends).map(({ side, kind }) => [side, kind] as const)
      : kindsWithoutSeats(market, ends);
  const counts = {
    joins: 0,
    leaves: 0,
    changes: 0,
    kept: to.reduce((n, e) => n + Number(e !== NONE), market.fixed.length),
  };
  for (const [side, kind] of kinds) {
    counts[kind]++;
    if (side === 'left' && kind !== 'leaves') counts.kept--;
  }
  return { ...ends, ...counts };
}

/** With no key, from the recommended matching. */
export function difference(source: ViewSource, fromKey: string | null, to: Matching): Difference {
  const from =
    fromKey === null ? stableSetOf(source).recommended.matching : matchingByKey(source, fromKey, 'from');
  return differenceOf(source, asGiven(from), to);
}

export function disruption(
  source: ViewSource,
  current: GivenMatching,
): { matching: KeyedMatching; difference: Difference } {
  const { market } = source;
  const { measured } = leastDisruption(market, stableSetOf(source), current);
  return {
    matching: { ...vouched(source, 'stable', measured), key: null },
    difference: differenceOf(source, current, measured.matching),
  };
}

export function moves(
  source: ViewSource,
  ends: Ends,
  { kind, side, search }: PeopleFilter & { readonly kind?: MoveKind | null },
  range: Range,
): Slice<KindedMove> {
  const finds = idSearch(search);
  const wanted = (move: KindedMove): boolean =>
    move.kind === (kind ?? move.kind) && move.side === (side ?? move.side) && finds(move.id);
  return sliceOf(movesOf(source, ends).filter(wanted), range);
}

/** The pairs of people found at only one end: `to` for those added, `from` for those removed. */
export function pairsOnlyAt(
  source: ViewSource,
  ends: Ends,
  end: 'from' | 'to',
  range: Range,
): Slice<NamedPair> {
  const changed = movesOf(source, ends).filter((move) => move.side === 'left' && move[end] !== null);
  return mapSlice(sliceOf(changed, range), (move) => [move.id, move[end] ?? '']);
}
