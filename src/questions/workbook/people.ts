/** The sheets with a row for each pair, and for each person who is in none. */
import { figure } from '../../market/limits.js';
import { agentOf, NONE } from '../../market/market.js';
import { PAIRS_SHEET } from '../../market/read/pairs-sheet.js';
import { type Roster, SIDES } from '../../market/roster.js';
import type { Sheet, SheetCell } from '../../market/write/xlsx.js';
import { type ChoiceKind, type MatchingFacts, type PersonFacts, personFactsOf } from '../explain/reasons.js';
import { carriedColumns, columnsOn } from '../letters/template.js';
import { listLength, pairsWith, partnerIn } from '../pairing.js';

export const headings = (...texts: string[]): SheetCell[] => texts.map((heading) => ({ heading }));

export function pairsHeader(roster: Roster): string[] {
  const { sides } = roster.reading;
  return [
    ...[sides.left, sides.right, 'fixed'],
    ...SIDES.map((side) => `rank given by ${sides[side]}`),
    'note',
    ...SIDES.map((side) => `${sides[side]} merit rank`),
    ...SIDES.flatMap((side) => columnsOn(roster, side).map((column) => `${column} of ${sides[side]}`)),
  ];
}

export const leftOutHeader = (roster: Roster): string[] => [
  'side',
  'name',
  'merit rank',
  'why',
  ...carriedColumns(roster),
];

function pairRow({ market, pairing }: MatchingFacts, pair: number): SheetCell[] {
  const { roster } = market;
  const ends = SIDES.map((side) => {
    const person = pairing[side].person[pair];
    return { side, person, name: roster.reading.sides[side], gave: partnerIn(pairing, side, pair) };
  });
  const notes = ends.flatMap(({ name, gave }) =>
    !gave.isListed ? `not listed by ${name}` : gave.isTied ? `in a tie for ${name}` : [],
  );
  return [
    ...ends.map(({ side, person }) => roster[side].ids[person]),
    pair < pairing.fixedCount ? 'fixed' : null,
    ...ends.map(({ gave }) => (gave.isListed ? gave.place : null)),
    notes.join(' / '),
    ...ends.map(({ side, person }) => agentOf(market[side], person) + 1 || 'not eligible'),
    ...ends.flatMap(({ side, person }) =>
      columnsOn(roster, side).map((_, column) => roster[side].details?.rows[person][column] ?? null),
    ),
  ];
}

export function pairsSheet(matchingFacts: MatchingFacts): Sheet {
  const { roster } = matchingFacts.market;
  const pairs = roster.left.ids.flatMap((_, person) => pairsWith(matchingFacts.pairing, 'left', person));
  const rows = [headings(...pairsHeader(roster)), ...pairs.map((pair) => pairRow(matchingFacts, pair))];
  return { name: PAIRS_SHEET, hasHeader: true, rows };
}

/** Each follows a number of somebody's choices, so it reads the same for one and for many. */
const CHOICES_THAT: Record<ChoiceKind, string> = {
  ineligible: 'not eligible',
  forbidden: 'ruled out as a pair',
  refused: 'ruled out by a refusal',
  'no-seat': 'without a place to offer',
  'seats-fixed': 'taken up by fixed pairs',
  'not-listed-back': 'did not list them',
  'holds-preferred': 'preferred others',
  'lost-tie': 'lost on a tie-break',
  'outside-cutoff': 'outside the merit cutoff',
  'own-cutoff': 'would have taken them, but for the cutoff',
  blocking: 'free to take them',
  unavailable: 'not available',
};

function whyLeftOut({ matchingFacts, side, person, meritRank, missed, isBlocking }: PersonFacts): string {
  const { market, situation } = matchingFacts;
  const own = market.roster[side];
  if (meritRank === null) return 'Not eligible.';
  if (own.capacity[person] === 0) return 'Had no place to offer.';
  if (matchingFacts[side].lacks.has(person)) return 'Is in a fixed pair, which this matching lacks.';
  const counts = new Map<ChoiceKind, number>();
  for (const { kind } of missed) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  const { cutoff } = situation[side];
  const isBelow = meritRank > cutoff && (counts.has('own-cutoff') || !situation.hasFreePlace);
  const { acceptable } = market.roster;
  const needsList = acceptable === 'mutual' || acceptable === side;
  const choices = [...counts].map(([kind, count]) => `${figure(count)} ${CHOICES_THAT[kind]}`).join('; ');
  return [
    ...(isBlocking ? ['Has grounds to object: the rules allow them a partner.'] : []),
    ...(isBelow && !isBlocking
      ? [
          cutoff > 0
            ? `Outside the merit cutoff, which is rank ${figure(cutoff)}.`
            : 'Fixed pairs fill the quota.',
        ]
      : []),
    listLength(own, person) > 0
      ? `Their choices: ${choices}.`
      : `Listed nobody${needsList || isBlocking ? '' : ', and nobody was available'}.`,
  ].join(' ');
}

export function leftOutSheet(matchingFacts: MatchingFacts): Sheet {
  const { roster } = matchingFacts.market;
  const rows = [headings(...leftOutHeader(roster))];
  for (const side of SIDES) {
    const columns = carriedColumns(roster).map((column) => columnsOn(roster, side).indexOf(column));
    roster[side].ids.forEach((id, person) => {
      if (matchingFacts.pairing[side].first[person] !== NONE) return;
      const facts = personFactsOf(matchingFacts, side, person);
      const details = columns.map((column) => roster[side].details?.rows[person][column] ?? null);
      rows.push([
        roster.reading.sides[side],
        id,
        facts.meritRank,
        { paragraph: whyLeftOut(facts) },
        ...details,
      ]);
    });
  }
  return { name: 'Left out', hasHeader: true, rows };
}
