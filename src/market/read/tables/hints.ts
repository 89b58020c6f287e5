/** What a header suggests without settling it. The column's contents decide. */

import { distance } from 'fastest-levenshtein';
import { gridOf, PERSON, withoutGloss, wordsOf } from './headers.js';

/** Words that suggest a role without settling it, and the role's usual header. */
const HINTS = [
  ['minimum', /\b(min|minimum|minimal|minimo|mínimo|at least|lower|lb|fewest)\b|\b(mindest|min\p{L}*zahl)/u],
  [
    'capacity',
    new RegExp(
      `\\b(capacity|seats|places|slots|spots|spaces|quota|openings|positions|vacancies|max|maximum|upper|ub|limit|load|size|(many|of|num) ${PERSON})\\b|` +
        'plätze|plaetze|kapazit|capacit|capacidad|plazas|cupos|vagas|posti|plaatsen|platser',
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

const NEGATION =
  /\b(not|no|never|cannot|(do|won|can|wouldn|couldn|shouldn|mustn) ?n? t|dont|wont|cant|nicht|nie|keine?[nr]?|pas|jamais|nunca|não|non|niet|nooit|inte|ikke|unless)\b/;
const VETO =
  /\b(avoid|veto|refus|reject|exclu|unaccept|unwanted|unsuit|unwilling|undesir|incompatib|conflict|dislike|black ?list|block(ed| ?list)|ban(s|ned)?\b|forbid|prohibit|never|rule[ds]? out|object|coi\b|no go|anti|ausschl|ausgeschl|[eé]vit|(not|n t|dont|cannot)( \p{L}+){0,3} (want|wish|like|work|match|pair|assign|place|accept|take|do)(ed)?\b|rather not|prefer not)/u;
/** Negative words that turn nobody down. */
const HARMLESS =
  /\b((not|n t|dont) mind|not (required|compulsory|mandatory|bad|the same|sure|available|possible)|not( \p{L}+){1,4} (twice|same|again|once)|not repeat|no (\d+|particular|more than|preference|objections?|problem)|no$|if( \p{L}+){0,6} (not|no|n t))\b/gu;
const EARLIER =
  /\b(last (year|term|round|time|semester|season|cycle)|previous(ly)?|prior|former(ly)?|earlier|past|old|history|vorjahr|bisherig\p{L}*|letztes|précédent\p{L}*|ancien\p{L}*|anterior|vorig\p{L}*)\b/u;
const PRESENT =
  /\b(current(ly)?|existing|already|(pre ?)?(assigned|allocated|matched|placed)|assignment|allocation|result|outcome|(proposed|suggested|referred|nominated|recommended) by|proposer|20\d\d)\b/;
const WISH = /\b(like|love|want|wish|prefer\p{L}*|choice|choose|pick|happy|willing|rank)\b/u;

/**
 * What a header says of the names under it, if they are no choices: they are turned down, they are an assignment
 * that was made before, or ("least preferred") they may be either last choices or turned down.
 */
export function senseOf(header: string, isNumbered = false): 'refusal' | 'earlier' | 'least' | undefined {
  const text = gridOf(header)?.question ?? header;
  const main = isNumbered ? withoutGloss(text).replace(/^if [^,]*,/i, '') : text;
  const words = wordsOf(main).replace(HARMLESS, '');
  if (VETO.test(words) || (!isNumbered && NEGATION.test(words))) return 'refusal';
  if (/(?<!\bat )\b(least|worst)\b/.test(words) && !/\b(most|best)\b/.test(words)) return 'least';
  const isEarlier =
    EARLIER.test(wordsOf(text.replace(/^if [^,]*,/i, ''))) && !/\b(from|than|different)\b/.test(words);
  return isEarlier || (!isNumbered && PRESENT.test(words) && !WISH.test(words)) ? 'earlier' : undefined;
}

/** Whether a header can hardly be about anything but people who are turned down. */
export const isVeto = (header: string): boolean =>
  /\b(veto\w*|black ?list\w*|avoid|refuses|(not|never)( \w+){0,3} (match|pair|work)\w*)\b/.test(
    wordsOf(header),
  );

/** How keen a header sounds: 0 for "Would love", 2 for "Backup" and "Would be fine with", and otherwise 1. */
export function keennessOf(header: string): number {
  const words = wordsOf(header);
  if (
    /\b(back ?ups?|reserves?|alternat\w+|fall ?back|fine|ok|okay|acceptable|willing|resort|ersatz\w*)\b/.test(
      words,
    )
  )
    return 2;
  return /\b(love|favou?rites?|top|best|ideal|dream|most)\b/.test(words) ? 0 : 1;
}

export const isTimeHeader = (header: string): boolean =>
  /^(time ?stamp|date|time|date ?time|(start|end|completion|submission|submit|recorded|response|entry|last modified) (date|time)|(date )?(submitted|created|completed)( at| on)?|zeitstempel|horodateur|marca temporal|carimbo de data hora|tijdstempel)$/.test(
    wordsOf(header),
  );

/** What survey tools add to every export. It says nothing that a letter needs, and some of it is private. */
export const isBookkeeping = (header: string): boolean =>
  isTimeHeader(header) ||
  /^((respondent|response|collector|submission|network|entry) id|ip( address)?|progress|duration( in seconds)?|finished|response type|location (latitude|longitude)|distribution channel|user language|external (data )?reference|token|last page|start language|seed)$/.test(
    wordsOf(header),
  );

export const OVERSEER =
  /\b(supervisor|advis[eo]r|lecturer|professor|teacher|tutor|staff|faculty|department|betreuer)/;

/** Whether a header such as "Supervisor capacity" limits somebody whom another column names, not the row's own person. */
export function isSharedLimit(
  header: string,
  headers: readonly string[],
  nameColumn: number | undefined,
): boolean {
  const overseer = OVERSEER.exec(wordsOf(header))?.[1];
  if (overseer === undefined || hintOf(header) !== 'capacity' || nameColumn === undefined) return false;
  return headers.some(
    (each, column) => each !== header && column !== nameColumn && wordsOf(each).includes(overseer),
  );
}

/** Whether a cell is a point on a usual scale of words, and so no name of a place. */
export const isRatingWord = (cell: string): boolean =>
  /^((very|not|somewhat|quite|strongly|extremely|slightly|not at all) )*(great|good|fair|poor|bad|excellent|ok|okay|fine|high|medium|low|maybe|neutral|love|like|dislike|never|agree|disagree|interested|keen|preferred|acceptable|unacceptable|likely|unlikely|x)( it)?$/.test(
    wordsOf(cell),
  );
