/** What column headers mean, as people write them. */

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
    'to|to id|to name|partner|partner id|partner name|pid|rated|ratee|target|other|rated person',
  ),
  id: whole(
    `(?:what is )?(?:your )?(?:full )?name|id|iid|identifier|code|who|from|from id|from name|rater|chooser|source|${PERSON}(?: s)?(?: id| name| number| no)?|name of(?: the)? ${PERSON}`,
  ),
  /** An id only where the choices show it to be one. */
  contact: whole('(?:your )?(?:e ?mail(?: address)?|user ?name|login|first name|last name|surname)'),
  rank: whole(
    '(?:merit |overall |institution |institutional |committee |our )?(?:rank|ranking)|merit (?:order|position)',
  ),
  merit: whole('merit|merit (?:score|points)|(?:overall|institution|institutional|committee) score'),
  score: whole('scores?|ratings?|points|utility|weight|value|stars'),
  eligible: whole('(?:is )?eligible|eligibility'),
  ineligible: whole('(?:is )?(?:ineligible|not eligible|excluded)'),
  capacity: whole(
    `(?:max |maximum )?(?:capacity|seats|places|slots|spots)|capacities|cap|(?:max|maximum)(?: number of)? ${PERSON}`,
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
  // What stands in brackets is a gloss, as in "Rank (1 = best)".
  return roleOfWords(wordsOf(header)) ?? roleOfWords(wordsOf(header.slice(0, LONGEST_HEADER).split('(')[0]));
}

const ORDINALS = 'first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth'.split(
  ' ',
);
const CARDINALS = 'one two three four five six seven eight nine ten eleven twelve'.split(' ');
const CHOICE = '(?:choice|preference|pref|pick|option|wish|priority|rank|ranked|ranking|selection)';
const ORDINAL = `(${ORDINALS.join('|')}|top|\\d+ ?(?:st|nd|rd|th))`;
const CHOICE_PATTERNS = [
  new RegExp(`\\b${CHOICE}(?: no| number| nr)? (\\d+|${CARDINALS.join('|')})\\b`),
  new RegExp(`\\b${ORDINAL}(?: \\p{L}+)? ${CHOICE}\\b`, 'u'),
  new RegExp(`^(\\d+) ${CHOICE}$`),
  new RegExp(`^(?:${CHOICE}s? )?${ORDINAL}$`),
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
  const words = wordsOf(gridOf(header)?.name ?? header);
  if (ABOUT_A_CHOICE.test(words) || roleOf(header) === 'rank') return undefined;
  // In a grid, "[Mentor 2]" is somebody's name.
  const patterns = gridOf(header) ? CHOICE_PATTERNS.slice(0, -1) : CHOICE_PATTERNS;
  const match = patterns.map((pattern) => pattern.exec(words)).find(Boolean);
  return match ? ordinalOf(match[1]) : undefined;
}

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
