/** The sentences of a check. They speak of the lists as their authors wrote them. */
import { type Market, NONE } from '../market/market.js';
import { type NamedPair, nameOf, namePeople } from '../market/names.js';
import type { Notion, Pair } from '../market/result.js';
import { otherSide, type PersonPair, placeIn, type SideName, SIDES } from '../market/roster.js';
import { whyUnacceptable } from '../market/unacceptable.js';
import { type Situation, takeFreePlace, type Way } from './blocking.js';

/** A reason why a matching is not feasible. */
export interface Fault {
  readonly kind: 'over-quota' | 'ineligible' | 'unacceptable' | 'lacks-fixed';
  readonly pair: NamedPair | null;
  readonly reason: string;
}

/** Why two people, one of whom may be ineligible, cannot be a pair. */
export function pairFault({ roster }: Market, [p, q]: PersonPair): Fault {
  const pair = namePeople(roster, [p, q]);
  const { kind, sides } = whyUnacceptable(roster, p, q)!;
  const [one, other] = sides[0] === 'right' ? [pair[1], pair[0]] : pair;
  const isBoth = sides.length === 2;
  const causes: Record<typeof kind, string> = {
    ineligible: isBoth ? 'neither is eligible' : `${one} is not eligible`,
    forbidden: 'the pair is forbidden',
    refused: isBoth ? 'each refuses the other' : `${one} refuses ${other}`,
    fixed: 'they are a fixed pair already',
    'no-seat': `${one} has no seat`,
    'seats-fixed': `${one} has no seat beyond their fixed pairs`,
    unlisted: isBoth ? 'neither listed the other' : `${one} did not list ${other}`,
  };
  const reason = `${pair[0]} and ${pair[1]} cannot be a pair: ${causes[kind]}.`;
  return { kind: kind === 'ineligible' ? kind : 'unacceptable', pair, reason };
}

/** Why `agent` would take `other`: in place of `leaving`, or with NONE in a free seat. */
function wishOf(market: Market, side: SideName, agent: number, other: number, leaving: number): string {
  const [name, wished] = [nameOf(market, side, agent), nameOf(market, otherSide(side), other)];
  const [own, person] = [market.roster[side], market[side].person[agent]];
  const placeOf = (partner: number): number => placeIn(own, person, market[otherSide(side)].person[partner]);
  const isListed = placeOf(other) <= own.start[person + 1] - own.start[person];
  if (leaving === NONE) {
    const state = own.capacity[person] > 1 ? 'has a free seat' : 'is not hired';
    return `${name} ${state} and ${isListed ? `accepts ${wished}` : `can be paired with ${wished}, though they did not list them`}`;
  }
  const partner = nameOf(market, otherSide(side), leaving);
  if (placeOf(other) < placeOf(leaving)) return `${name} prefers ${wished} to ${partner}`;
  const tie = isListed
    ? `ranked ${wished} and ${partner} equally`
    : `listed neither ${wished} nor ${partner}`;
  return `${name} ${tie}, and the tie-break favours ${wished}`;
}

/** Why the institution cannot turn down two agents who wish for each other. `way` is given for the pairwise notion. */
function groundsOf(market: Market, situation: Situation, [d, e]: Pair, way: Way | null): string {
  if (takeFreePlace(situation, d, e)) return 'The quota has a place left for them.';
  const outranks = (side: SideName, agent: number): string[] => {
    if ((way ? way[side] : situation[side].partner[agent]) !== NONE) return [];
    const [rival, role] = way
      ? [way[otherSide(side)], 'who would be replaced']
      : [situation[side].cutoff - 1, `who is hired on the ${market.roster.reading.sides[side]} side`];
    return [`In merit ${nameOf(market, side, agent)} outranks ${nameOf(market, side, rival)}, ${role}.`];
  };
  return [...outranks('left', d), ...outranks('right', e)].join(' ') || 'Both are hired.';
}

/** Why two agents who wish for each other break a notion of stability. */
export function blockingReason(
  market: Market,
  situation: Situation,
  notion: Notion,
  pair: Pair,
  way: Way | null,
): string {
  const wishes = SIDES.map((side, own) => {
    const { free, partner } = situation[side];
    const leaving = way ? way[side] : free[pair[own]] > 0 ? NONE : partner[pair[own]];
    return wishOf(market, side, pair[own], pair[1 - own], leaving);
  });
  return `${wishes.join('; ')}.${notion === 'ordinary' ? '' : ` ${groundsOf(market, situation, pair, way)}`}`;
}
