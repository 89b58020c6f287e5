import { type Market, NONE, pairsOf } from '../../market/market.js';
import { namePair } from '../../market/names.js';
import { isFixed, type Listing, rankedPair } from '../../market/ranked-pair.js';
import type { People } from '../../market/report.js';
import type { Matching, Measured } from '../../market/result.js';
import { SIDES } from '../../market/roster.js';
import { table, type TableCell, tableOf, wrapped } from './table.js';
import { briefly, figure, nameText, pairText, several } from './words.js';

const NAMES_WIDTH = 72;

export function measuresText({ size, meritSum, rankSum }: Measured): string {
  return `${several(size, 'pair')}, merit sum ${figure(meritSum)}, rank sum ${figure(rankSum)}`;
}

function choiceCell(rank: number, listing: Listing): TableCell {
  return listing === 'alone' ? rank : { right: listing === 'tied' ? `joint ${figure(rank)}` : 'not listed' };
}

/** A row a pair: each person's merit rank, and which of their own choices they get. */
export function pairTable(market: Market, matching: Matching, rows: number): string[] {
  const pairs = pairsOf(market, matching);
  if (pairs.length === 0) return ['  Nobody is hired.'];
  const header = SIDES.flatMap((side) => [market.roster.reading.sides[side], 'merit', 'gets choice']);
  return tableOf([...header, ''], pairs, rows, (each) => {
    const pair = rankedPair(market, each);
    const cells = SIDES.flatMap((side) => [
      pair[side],
      pair[`${side}Merit`],
      choiceCell(pair[`${side}Rank`], pair[`${side}Listing`]),
    ]);
    return [...cells, pair.isFixed ? 'fixed' : ''];
  });
}

/** A matching's pairs on one line; with `other`, only those that it lacks. */
export function pairsText(market: Market, matching: Matching, rows: number, other?: Matching): string {
  const pairs = other
    ? pairsOf(
        market,
        matching.map((partner, a) => (partner === other[a] ? NONE : partner)),
        [],
      )
    : pairsOf(market, matching);
  return briefly(
    pairs,
    rows,
    (pair) => pairText(namePair(market, pair)) + (isFixed(market, pair) ? ' (fixed)' : ''),
  );
}

/** Lists of people, each under its label and side. */
export function peopleTable({ roster }: Market, lists: readonly [string, People][], rows: number): string[] {
  const cells = lists.flatMap(([label, people]) =>
    SIDES.flatMap((side): TableCell[][] => {
      const ids = people[side];
      const lines = ids.length > 0 ? wrapped(ids.slice(0, rows).map(nameText), NAMES_WIDTH) : ['nobody'];
      if (ids.length > rows) lines.push(`... and ${figure(ids.length - rows)} more. Add --all to see them.`);
      const lead = [side === 'left' ? label : '', roster.reading.sides[side], ids.length];
      return lines.map((line, i) => (i === 0 ? [...lead, line] : ['', '', { right: '' }, line]));
    }),
  );
  return table(cells);
}
