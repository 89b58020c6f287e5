import { type Market, NONE } from '../../market/market.js';
import { nameOf } from '../../market/names.js';
import type { People } from '../../market/report.js';
import type { Matching, Measured } from '../../market/result.js';
import { type RosterSide, SIDES } from '../../market/roster.js';
import { table, type TableCell, tableOf, wrapped } from './table.js';
import { briefly, figure, pairText, several } from './words.js';

const NAMES_WIDTH = 72;

/** The left agents that are hired, and are not with the partner that they have in `other`. */
function hiredLeft(matching: Matching, other?: Matching): number[] {
  const agents: number[] = [];
  matching.forEach((e, d) => {
    if (e !== NONE && e !== other?.[d]) agents.push(d);
  });
  return agents;
}

/** Where a person put another in the list as written, which counts people and not seats. */
function placeInList({ start, choices }: RosterSide, person: number, choice: number): number {
  return choices.subarray(start[person], start[person + 1]).indexOf(choice) + 1;
}

export function measuresText({ size, meritSum, rankSum }: Measured): string {
  return `${several(size, 'pair')}, merit sum ${figure(meritSum)}, rank sum ${figure(rankSum)}`;
}

/** A row a pair: each one's merit rank, and which of its own choices it gets. */
export function pairTable({ roster, left, right }: Market, matching: Matching, rows: number): string[] {
  const hired = hiredLeft(matching);
  if (hired.length === 0) return ['  Nobody is hired.'];
  const header = SIDES.flatMap((side) => [roster.reading.sides[side], 'merit', 'gets choice']);
  return tableOf(header, hired, rows, (d) => {
    const [p, q] = [left.person[d], right.person[matching[d]]];
    return [
      ...[roster.left.ids[p], d + 1, placeInList(roster.left, p, q)],
      ...[roster.right.ids[q], matching[d] + 1, placeInList(roster.right, q, p)],
    ];
  });
}

/** A matching's pairs on one line; with `other`, only those that it lacks. */
export function pairsText(market: Market, matching: Matching, rows: number, other?: Matching): string {
  return briefly(hiredLeft(matching, other), rows, (d) =>
    pairText([nameOf(market, 'left', d), nameOf(market, 'right', matching[d])]),
  );
}

/** Lists of people, each under its label and side. */
export function peopleTable({ roster }: Market, lists: readonly [string, People][], rows: number): string[] {
  const cells = lists.flatMap(([label, people]) =>
    SIDES.flatMap((side): TableCell[][] => {
      const ids = people[side];
      const lines = ids.length > 0 ? wrapped(ids.slice(0, rows), NAMES_WIDTH) : ['nobody'];
      if (ids.length > rows) lines.push(`... and ${figure(ids.length - rows)} more. Add --all to see them.`);
      const lead = [side === 'left' ? label : '', roster.reading.sides[side], ids.length];
      return lines.map((line, i) => (i === 0 ? [...lead, line] : ['', '', { right: '' }, line]));
    }),
  );
  return table(cells);
}
