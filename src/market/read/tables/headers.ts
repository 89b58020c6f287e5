/** What column headers mean, as people write them. */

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

export const PERSON =
  '(?:(?:mentor|mentee|tutor|tutee|pupil|student|teacher|supervisor|advisor|adviser|project|hospital|resident|' +
  'doctor|applicant|candidate|employer|firm|worker|school|host|guest|person|participant|respondent|agent|member)s?' +
  '|man|men|woman|women|left|right)';

/** Whether a header is a word for the people of one side. */
export const isPersonWord = (header: string): boolean => PERSON_WORD.test(wordsOf(header));

const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`);

const PERSON_WORD = whole(`${PERSON}(?: id| name)?`);
const PLACE_WORD = whole(
  '(?:workshop|course|class|place|placement|topic|seminar|site|lab|club|activity|option|programme|program|' +
    'company|department|section|session|rotation|elective|module|room|title|centre|center)s?(?: id| name| title| code)?',
);

/** Whether a header is a word for what people apply to, such as "Workshop". */
export const isPlaceWord = (header: string): boolean => PLACE_WORD.test(wordsOf(header));

export const FIRST_NAME = '(?:first|given) ?name|forename|vorname|prénom|prenom|voornaam|förnamn|fornavn';
export const LAST_NAME =
  '(?:last|family) ?name|surname|nachname|familienname|nom de famille|apellidos?|achternaam|cognome|efternamn';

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
  contact: whole(`(?:your )?(?:e ?mail(?: address)?|user ?name|login|${FIRST_NAME}|${LAST_NAME})`),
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
export const withoutGloss = (header: string): string =>
  header.slice(0, LONGEST_HEADER).split(/\(|(?:out of |\/ ?|\b[01] ?(?:-|–|to) ?)\d+$|\b\d+ ?= ?\p{L}/u)[0];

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
  `\\b(?:${CHOICE}|choi[cs]es?|back ?ups?|reserves?|favou?rites?|alternat(?:e|ive)s?)\\b|(?:wunsch|wahl|keuze|ønske|önskemål|希望|志愿|志望)(?: |$)|^(?:partner|match|[cp]) \\d+$`,
);

/** Whether a header speaks of choosing, though it gives no number: "Choice A", "Backup", "Please rank the mentees". */
export function mayHeadChoices(header: string): boolean {
  const words = wordsOf(header);
  return MAY_BE_CHOICE.test(words) && !/\b(preferred (?:first )?name|why|reasons?)\b/.test(words);
}

/** The number in a header, wherever it stands: 2 for "Backup 2", "Zweitwunsch" and "Deuxième vœu". */
export function numberIn(header: string): number | undefined {
  const words = wordsOf(withoutGloss(header));
  const foreign = FOREIGN_ORDINALS.findIndex((pattern) => pattern.test(words));
  if (foreign >= 0) return foreign + 1;
  const last = words.match(NUMBER_WORD)?.at(-1);
  return last === undefined ? undefined : ordinalOf(last);
}

const NUMBER_WORD = new RegExp(
  `\\b(?:${ORDINALS.join('|')}|\\d{1,3}(?=(?:st|nd|rd|th|e|er|re|a|o)?\\b))`,
  'g',
);
const FOREIGN_ORDINALS = [
  /\b(erst|eerst|premi[eè]r|primer|primeir|prim[ao]\b|först|først)/,
  /\b(zweit|tweede|deuxi|segund|second[aeo]\b|andra|andet)/,
  /\b(dritt|derde|troisi|tercer|terceir|terz[ao]\b|tredje)/,
  /\b(viert|vierde|quatri|cuart|quart[ao]\b|fjärde|fjerde)/,
  /\b(fünft|vijfde|cinqui|quint[ao]\b|femte)/,
];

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
    /\p{L}/u.test(cell) &&
    ((roleOf(cell) ?? choiceNumberOf(cell) ?? gridOf(cell.trim())) !== undefined || isPlaceWord(cell));
  const known = cells.slice(0, 100).filter(isKnown);
  const sure = known.filter(
    (cell) => gridOf(cell.trim()) ?? !(COULD_BE_DATA.test(wordsOf(cell)) || isPlaceWord(cell)),
  );
  return Math.min(known.length, sure.length + 1);
}
