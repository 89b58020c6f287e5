/** What column headers mean, as people write them. */

import { distance } from 'fastest-levenshtein';
import { statedDirection } from './direction.js';

const LONGEST_HEADER = 500;

/** A header's words in lower case: "pick 3" for `Pick #3`, "student id" for `StudentID`. */
export function wordsOf(header: string): string {
  return header
    .slice(0, LONGEST_HEADER)
    .normalize('NFKC')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{L})(\d)/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ')
    .trim();
}

const PERSON =
  '(?:(?:mentor|mentee|tutor|tutee|pupil|student|teacher|supervisor|advisor|adviser|project|hospital|resident|' +
  'doctor|applicant|candidate|employer|firm|worker|school|host|guest|person|participant|respondent|agent|member)s?' +
  '|man|men|woman|women|left|right)';

/** Whether a header is a word for the people of one side. */
export const isPersonWord = (header: string): boolean =>
  new RegExp(`^${PERSON}(?: id| name)?$`).test(wordsOf(header));

const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`);

/** The first role whose pattern fits is the header's. */
const ROLE_PATTERNS = {
  side: whole(
    `(?:your |which |${PERSON} )?(?:side|role)|(?:i am|are you)(?: an?)?(?: ${PERSON} or(?: an?)? ${PERSON})?|what is your role|${PERSON} (?:or )?${PERSON}`,
  ),
  /** A side only where nothing better says so. */
  group: whole(`(?:${PERSON} )?(?:type|group|kind|category|gender|sex|team|party|position)`),
  partner: whole(
    'to|to id|to name|partner|partner id|partner name|pid|rated|ratee|target|other|rated person|person rated|reviewee|whom? are you rating',
  ),
  id: whole(
    `(?:what is )?(?:your )?(?:full )?name|id|iid|identifier|code|who|from|from id|from name|rater|reviewer|evaluator|chooser|source|${PERSON}(?: s)?(?: id| name| number| no)?|name of(?: the)? ${PERSON}`,
  ),
  /** An id only where the choices show it to be one. */
  contact: whole(
    '(?:your )?(?:e ?mail(?: address)?|user ?name|login|(?:first|given|last|family) name|forename|surname)',
  ),
  rank: whole(
    '(?:(?:merit|overall|final|institution|institutional|committee|panel|staff|our) )?(?:rank|ranking)(?: order| 20\\d\\d)?|' +
      'merit (?:order|position)|order of merit',
  ),
  merit: whole('merit|merit (?:score|points)|(?:overall|institution|institutional|committee) score'),
  score: whole('scores?|ratings?|points|utility|weight|value|stars'),
  eligible: whole('(?:is )?eligible(?: y n| yes no)?|eligibility(?: status)?'),
  ineligible: whole('(?:is )?(?:ineligible|not eligible|excluded|withdrawn)'),
  capacity: whole(
    `(?:(?:max|maximum|number of|no of|${PERSON}) )?(?:capacity|seats|places|slots|spots)|capacities|cap|` +
      `(?:max|maximum)(?: number of)? ${PERSON}|how many ${PERSON} (?:can|could|will|would) you (?:take|take on|mentor|supervise)`,
  ),
  accept: whole('accepts?|acceptable'),
  list: whole(
    '(?:your |ranked )?(?:choices|preferences|prefers|prefs|picks|preference list|preference order|list)',
  ),
} as const;

export type Role = keyof typeof ROLE_PATTERNS;

export function roleOf(header: string): Role | undefined {
  const roleOfWords = (words: string): Role | undefined =>
    (Object.keys(ROLE_PATTERNS) as Role[]).find((role) => ROLE_PATTERNS[role].test(words));
  return roleOfWords(wordsOf(header)) ?? roleOfWords(wordsOf(withoutGloss(header)));
}

/** What stands in brackets is a gloss, and so is a scale: "Rank (1 = best)", "Score out of 10", "Rating 1-5". */
const withoutGloss = (header: string): string =>
  header.slice(0, LONGEST_HEADER).split(/\(|(?:out of |\/ ?|\b[01] ?(?:-|–|to) ?)\d+$|\b\d+ ?= ?\p{L}/u)[0];

/** Words that suggest a role without settling it, and the role's usual header. */
const HINTS = [
  [
    'capacity',
    new RegExp(
      `\\b(capacity|seats|places|slots|spaces|quota|openings|positions|vacancies|(many|of) ${PERSON})\\b`,
    ),
  ],
  ['eligible', /\b(eligible|eligibility|approved|active|qualified)\b/],
  ['rank', /\b(rank|ranking|priority|position|order|standing|rnak)\b/],
  ['merit', /\b(merit|score|points|gpa|grade|marks?)\b/],
] as const;

/** The role that a header with no known meaning may have been meant for, as "Interview score" and "Eligable" may. */
export function hintOf(header: string): (typeof HINTS)[number][0] | undefined {
  const words = wordsOf(header);
  return HINTS.find(([role, hint]) => hint.test(words) || distance(words, role) <= role.length >> 2)?.[0];
}

const ORDINALS = 'first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth'.split(
  ' ',
);
const CARDINALS = 'one two three four five six seven eight nine ten eleven twelve'.split(' ');
const CHOICE =
  '(?:choice|preference|pref|pick|option|wish|priority|rank|ranked|ranking|selection|preferences|choices|preferred|wahl|wunsch|choix|vœu|voeu|opción|opcion|opção|scelta|keuze)';
const ORDINAL = `(${ORDINALS.join('|')}|top|\\d+ ?(?:st|nd|rd|th))`;
const CHOICE_PATTERNS = [
  new RegExp(`\\b${CHOICE}(?: no| number| nr)? (?!20\\d\\d\\b)(\\d+|${CARDINALS.join('|')})\\b`),
  new RegExp(`\\b${ORDINAL}(?: \\p{L}+)? ${CHOICE}\\b`, 'u'),
  new RegExp(`^(\\d+) ${CHOICE}$`),
  new RegExp(`^(?:(?:.* )?${CHOICE}s? (?:20\\d\\d )?)?${ORDINAL}$`),
  new RegExp(`^(?:preferred )?${PERSON} (\\d+)$`),
];
const COULD_BE_DATA = whole(`${PERSON}(?: \\d+)?|${ORDINAL}`);
const ABOUT_A_CHOICE = /\b(why|reasons?|comments?|notes?|score|email|explain)\b/;

/** The number in "3", "3rd" or "third". */
export function ordinalOf(word: string): number {
  return word === 'top' ? 1 : ORDINALS.indexOf(word) + 1 || CARDINALS.indexOf(word) + 1 || parseInt(word, 10);
}

/** Which choice a column holds: 2 for "Preference 2" and for "Your second pick". */
export function choiceNumberOf(header: string): number | undefined {
  const text = gridOf(header)?.name ?? header;
  // Neither a gloss nor a condition counts, as in "If your first choice is full, who is your second choice?".
  const main = wordsOf(withoutGloss(text).replace(/^if [^,]*,/i, ''));
  const words = CHOICE_PATTERNS.some((pattern) => pattern.test(main)) ? main : wordsOf(text);
  if (ABOUT_A_CHOICE.test(words) || roleOf(header) === 'rank') return undefined;
  if (words !== main && statedDirection(text)) return undefined;
  // In a grid, "[Mentor 2]" is somebody's name.
  const patterns = gridOf(header) ? CHOICE_PATTERNS.slice(0, -1) : CHOICE_PATTERNS;
  const match = patterns.map((pattern) => pattern.exec(words)).find(Boolean);
  return match ? ordinalOf(match[1]) : undefined;
}

const MAY_BE_CHOICE = new RegExp(
  `\\b(?:${CHOICE}|choi[cs]es?|backup|reserve)\\b|^(?:partner|match|[cp]) \\d+$`,
);

/** Whether a header speaks of choosing, though it gives no number: "Choice A", "Backup", "Please rank the mentees". */
export function mayHeadChoices(header: string): boolean {
  const words = wordsOf(header);
  return (
    MAY_BE_CHOICE.test(words) &&
    !/\b(not|never|avoid|least|last year|previous|preferred (?:first )?name|why|reasons?)\b/.test(words)
  );
}

const NUMBERING = new RegExp(`\\b(?:${ORDINAL}|${CARDINALS.join('|')}|\\d+|[a-z]|[ivx]+)\\b`, 'g');

/** A header without its numbering, which is what the headers of a series have in common. */
export const wordingOf = (header: string): string =>
  wordsOf(wordsOf(withoutGloss(header)).replace(NUMBERING, ''));

/** A column of a form's grid: "Rank the mentees [Xi]". */
export function gridOf(header: string): { question: string; name: string } | undefined {
  const open = header.indexOf('[');
  if (open < 0 || !header.endsWith(']')) return undefined;
  return { question: header.slice(0, open).trim(), name: header.slice(open + 1, -1).trim() };
}

/** How many of a row's first cells read as headers. Those that could be data ("Mentor 1", "2nd") count as one. */
export function knownHeaders(cells: readonly string[]): number {
  const isKnown = (cell: string): boolean =>
    /\p{L}/u.test(cell) && (roleOf(cell) ?? choiceNumberOf(cell) ?? gridOf(cell.trim())) !== undefined;
  const known = cells.slice(0, 100).filter(isKnown);
  const sure = known.filter((cell) => gridOf(cell.trim()) ?? !COULD_BE_DATA.test(wordsOf(cell)));
  return Math.min(known.length, sure.length + 1);
}
