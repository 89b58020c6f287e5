import type { Warning } from '../../market/problems.js';
import { type Roster, type SideName, SIDES, type TieBreak } from '../../market/roster.js';
import { quote, ruleText, someOf } from '../../market/wording.js';
import { heading, type Line } from './line.js';
import { several } from './words.js';

function sideLine({ reading, ...roster }: Roster, side: SideName): string {
  const { ids, eligible, capacity } = roster[side];
  const hirable = eligible.reduce((sum, flag) => sum + flag, 0);
  const seats = capacity.reduce((sum, seats, p) => sum + seats * eligible[p], 0);
  const facts = [several(ids.length, 'person', 'people')];
  if (hirable < ids.length) facts.push(`${ids.length - hirable} not eligible`);
  if (seats !== hirable) facts.push(several(seats, 'seat'));
  const name = reading.sides[side] === side ? side : `${reading.sides[side]} (${side})`;
  return `  ${name}: ${facts.join(', ')}; merit from ${reading.merit[side]}`;
}

function tieLine({ rule, seed, tiesInLists, tiesInMerit }: TieBreak): string {
  const how =
    rule === 'lottery' ? `by a lottery with seed ${seed}` : 'by merit in lists, and by file order in merit';
  return `  ${several(tiesInLists, 'tie')} in lists and ${tiesInMerit} in merit, broken ${how}`;
}

/** The columns that decide nothing, so that none is passed over in silence. */
function* columnLines({ reading: { columns = [] } }: Roster): Generator<string> {
  for (const [use, lead] of [
    ['carried', 'carried along'],
    ['ignored', 'ignored'],
  ]) {
    const headers = new Set(
      columns.flatMap((each) => (each.use === use && each.header !== null ? [quote(each.header)] : [])),
    );
    if (headers.size > 0) yield `  columns ${lead}: ${someOf([...headers], headers.size, ', ', 20)}`;
  }
}

function* ruleLines({ acceptable, fixed, forbidden, left, right, reading }: Roster): Generator<string> {
  if (acceptable !== 'mutual')
    yield `  Two people can be paired ${ruleText(acceptable, reading.sides)}; the unlisted come last, in one tie`;
  const counts = [
    [(left.refuses?.choices.length ?? 0) + (right.refuses?.choices.length ?? 0), 'refusal'],
    [forbidden.length, 'forbidden pair'],
    [fixed.length, 'fixed pair'],
  ] as const;
  const facts = counts.flatMap(([count, noun]) => (count > 0 ? several(count, noun) : []));
  if (facts.length > 0)
    yield `  ${facts.join(', ')}${fixed.length > 0 ? ' (outside the claim of stability)' : ''}`;
}

export const warningLine = ({ message }: Warning): Line => ({
  tone: 'doubtful',
  text: `Warning: ${message}`,
});

/** How the input was understood. Every result for people starts with this. */
export function* readingLines(roster: Roster, warnings = roster.warnings): Generator<Line> {
  const { layout, tieBreak } = roster.reading;
  if (roster.name) yield heading(roster.name);
  yield `Layout: ${layout}`;
  for (const side of SIDES) yield sideLine(roster, side);
  yield* columnLines(roster);
  yield* ruleLines(roster);
  if (tieBreak) yield tieLine(tieBreak);
  yield* warnings.map(warningLine);
}
