/** The sheets about the round as a whole: how it went, what was read, and what is proved. */
import type { Certificate } from '../../certificate/claim.js';
import { figure } from '../../market/limits.js';
import { type Roster, type SideName, SIDES } from '../../market/roster.js';
import { counted } from '../../market/wording.js';
import type { Sheet, SheetCell } from '../../market/write/xlsx.js';
import type { MatchingFacts } from '../explain/reasons.js';
import { marketNotes } from '../notes.js';
import { type SummaryResult, summaryRows } from '../summary.js';
import { headings } from './people.js';

const line = (label: string, text: string): SheetCell[] => [{ heading: label }, { paragraph: text }];

export function summarySheet({ reading: { sides } }: Roster, summary: SummaryResult): Sheet {
  const { seatedSide, fullness } = summary;
  const rows: SheetCell[][] = [headings('They got', sides.left, sides.right), ...summaryRows(summary)];
  const places = seatedSide
    ? [
        [],
        headings(sides[seatedSide], 'filled', 'places', 'free'),
        ...fullness.map(({ id, filled, capacity }) => [id, filled, capacity, capacity - filled]),
      ]
    : [];
  return { name: 'Summary', rows: [...rows, ...places] };
}

function sideText(roster: Roster, side: SideName): string {
  const { ids, eligible, capacity, refuses } = roster[side];
  const absent = ids.length - eligible.reduce((sum, flag) => sum + flag, 0);
  const places = capacity.reduce((sum, seats, p) => sum + seats * eligible[p], 0);
  const facts = [
    `${figure(ids.length)} in all`,
    ...(absent > 0 ? [`${figure(absent)} not eligible`] : []),
    ...(places !== ids.length - absent ? [counted(places, 'place')] : []),
    ...(refuses?.choices.length ? [counted(refuses.choices.length, 'refusal')] : []),
  ];
  return `${facts.join(', ')}. Merit comes from ${roster.reading.merit[side]}.`;
}

function ruleText({ acceptable, reading: { sides } }: Roster): string {
  if (acceptable === 'mutual') return 'Two who listed each other.';
  const unlisted = 'Those whom somebody did not list count as one tie at the end of their list.';
  if (acceptable === 'any') return `Any two, listed or not. ${unlisted}`;
  if (acceptable === 'either') return `Two of whom at least one listed the other. ${unlisted}`;
  return `Two of whom the one on the ${sides[acceptable]} side listed the other. ${unlisted}`;
}

function tiesText({ reading: { tieBreak } }: Roster): string {
  if (!tieBreak) return 'There were none.';
  const { rule, seed, tiesInLists, tiesInMerit } = tieBreak;
  const how =
    rule === 'lottery'
      ? `by a lottery with the seed ${seed}`
      : 'by merit in lists, and by the order in the file in merit';
  return `${figure(tiesInLists)} in lists and ${figure(tiesInMerit)} in merit, broken ${how}. Another way to break them could give other pairs.`;
}

export function readingSheet({ market, quota }: MatchingFacts): Sheet {
  const { roster } = market;
  const { name, reading, fixed, forbidden } = roster;
  const rows = [
    ...(name ? [line('Round', name)] : []),
    line('Layout', reading.layout),
    ...SIDES.map((side) => line(reading.sides[side], sideText(roster, side))),
    line('Quota', quota === null ? 'None.' : `At most ${counted(quota, 'pair')}.`),
    line('Who can be a pair', ruleText(roster)),
    line('Ties', tiesText(roster)),
    line(
      'Ranks',
      'They count choices as people wrote them: after two joint 1st choices comes the 3rd. The summary counts somebody with several partners once for each.',
    ),
    ...(fixed.length > 0 ? [line('Fixed pairs', `${figure(fixed.length)}, set beforehand.`)] : []),
    ...(forbidden.length > 0
      ? [line('Forbidden pairs', `${figure(forbidden.length)}, ruled out beforehand.`)]
      : []),
    ...marketNotes(market, quota).warnings.map(({ message }) => line('Warning', message)),
  ];
  return { name: 'What was read', rows };
}

/** No certificate speaks for a matching that is not stable, whatever it says. */
function verdictOf(isStable: boolean, certificate?: Certificate | null): [verdict: string, meaning: string] {
  if (!isStable) return ['NOT STABLE', 'These pairs break the rules of the round, so nothing is certified.'];
  switch (certificate?.verdict) {
    case 'CERTIFIED':
      return ['CERTIFIED', 'An independent check proved every claim below.'];
    case 'PARTIAL':
      return ['PARTIAL', 'Some claims below are NOT proved. None was found false.'];
    case 'REFUTED':
      return ['REFUTED', 'A claim below is FALSE. Do not rely on these pairs.'];
    default:
      return [
        'NOT CERTIFIED',
        'No independent check of these pairs had been made when this workbook was written.',
      ];
  }
}

function stabilityText({ market, quota, isStable, check }: MatchingFacts): string {
  if (!isStable) return `${check.summary} Checking the matching names the causes.`;
  const who = quota === null ? 'No two people' : 'No two people within the merit cutoffs';
  const free = quota === null ? '' : ', and no place is left empty that two people could take';
  const fixed = market.fixed.length > 0 ? ' The fixed pairs are outside that claim.' : '';
  return `${quota === null ? 'Stable in the ordinary sense' : 'Cutoff-stable'}. ${who} who could be a pair would both rather have each other${free}.${fixed}`;
}

export function verdictSheet(
  matchingFacts: MatchingFacts,
  certificate?: Certificate | null,
  bundleHash?: string | null,
): Sheet {
  const [verdict, meaning] = verdictOf(matchingFacts.isStable, certificate);
  const proof = matchingFacts.isStable ? certificate : null;
  const hash = proof && bundleHash;
  const check =
    'qstable verify BUNDLE --matching WORKBOOK proves the bundle again, and that its pairs are these.';
  const rows = [
    [...headings('Verdict', verdict)],
    [null, { paragraph: meaning }],
    line('Stability', stabilityText(matchingFacts)),
    line('Audit bundle', hash ?? 'None was made with this workbook.'),
    ...(hash ? [line('To check', check)] : []),
    line(
      'If you edit the pairs',
      'This sheet and the others are about the pairs as they were written. They do not follow your changes.',
    ),
    ...(proof?.notes ?? []).map((note) => line('Note', note)),
    ...(proof ? [[], headings('Claim', 'What is claimed', 'Status', 'By')] : []),
    ...(proof?.claims ?? []).map(({ name, statement, status, by, reason }) => [
      name,
      { paragraph: reason ? `${statement} (${reason})` : statement },
      status,
      by === 'Z3' ? by : 'the checker',
    ]),
  ];
  return { name: 'Verdict', rows };
}
