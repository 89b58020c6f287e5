/** What should everybody be told of a matching? */
import type { Market } from '../market/market.js';
import type { Warning } from '../market/problems.js';
import { detailsOf, type SideName, SIDES } from '../market/roster.js';
import { csvLines } from '../market/write/csv.js';
import { matchingAsked, type WhichMatching } from './explain.js';
import { type MatchingFacts, matchingFactsOf, personFactsOf } from './explain/reasons.js';
import { ownResult } from './explain/sentences.js';
import { CANDID_WARNING, reasonsText } from './letters/candid.js';
import {
  type Addressee,
  carriedColumns,
  columnReader,
  compileTemplate,
  DEFAULT_TEMPLATE,
  partnerIds,
} from './letters/template.js';
import { type MarketNotes, marketNotes } from './notes.js';
import { partnersOf } from './pairing.js';

export interface Wording {
  /** Adds the reasons, which tell of other people. Without it a letter depends on its reader's row and partners alone. */
  readonly candid?: boolean;
  /** The words around the facts. */
  readonly template?: string;
}

export interface LettersQuestion extends WhichMatching, Wording {}

export interface Letter {
  readonly side: SideName;
  readonly id: string;
  readonly details: Readonly<Record<string, string>>;
  /** Best first, and by name within a tie. */
  readonly partners: readonly string[];
  readonly text: string;
}

/** Each letter is written when it is asked for, in time linear in its reader's list. */
export interface LettersAnswer {
  readonly matchingFacts: MatchingFacts;
  readonly candid: boolean;
  readonly addressee: (side: SideName, person: number) => Addressee;
  readonly write: (addressee: Addressee) => string;
}

export interface LettersResult extends MarketNotes {
  /** Null for the ordinary notion. */
  readonly quota: number | null;
  readonly candid: boolean;
  readonly stable: boolean;
  /** The left side and then the right, each in merit order. */
  readonly letters: readonly Letter[];
}

/** `place` is what the caller calls the template, for its errors. */
export function answerLetters(market: Market, question: LettersQuestion, place = 'template'): LettersAnswer {
  const { candid = false, template = DEFAULT_TEMPLATE } = question;
  const write = compileTemplate(market.roster, template, candid, place);
  const matchingFacts = matchingFactsOf(market, matchingAsked(market, question));
  const addressee = (side: SideName, person: number): Addressee => ({
    person,
    own: ownResult(matchingFacts.pairing, side, person, partnersOf(matchingFacts.pairing, side, person)),
    reasons: candid ? reasonsText(personFactsOf(matchingFacts, side, person)) : '',
  });
  return { matchingFacts, candid, addressee, write };
}

export function letterTo(
  { matchingFacts, addressee, write }: LettersAnswer,
  side: SideName,
  person: number,
): Letter {
  const [own, reader] = [matchingFacts.market.roster[side], addressee(side, person)];
  const partners = reader.own.partners.map(({ id }) => id);
  return { side, id: own.ids[person], details: detailsOf(own, person), partners, text: write(reader) };
}

export function* eachLetter(answer: LettersAnswer): Generator<Letter> {
  for (const side of SIDES)
    for (const person of answer.matchingFacts.market.roster[side].ids.keys())
      yield letterTo(answer, side, person);
}

/** What the coordinator should know before sending anything. */
export function letterWarnings({ matchingFacts, candid }: LettersAnswer): Warning[] {
  const { market, quota, isStable, check } = matchingFacts;
  const unstable = {
    code: 'NOT_STABLE',
    message: `${check.summary} Check it before you send these letters.`,
  };
  return [
    ...marketNotes(market, quota).warnings,
    ...(isStable ? [] : [unstable]),
    ...(candid ? [CANDID_WARNING] : []),
  ];
}

export function reportLetters(answer: LettersAnswer): LettersResult {
  const { market, quota, isStable } = answer.matchingFacts;
  return {
    quota,
    candid: answer.candid,
    stable: isStable,
    letters: [...eachLetter(answer)],
    reading: market.roster.reading,
    warnings: letterWarnings(answer),
  };
}

/** A mail merge needs headers that differ, even in letter case. */
function distinct(headers: readonly string[]): string[] {
  const taken = new Set<string>();
  return headers.map((header) => {
    let name = header;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${header} ${count}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

/** A row a person, for a mail merge. */
export function lettersCsv({ matchingFacts, addressee, write }: LettersAnswer): Generator<string> {
  const { roster } = matchingFacts.market;
  const columns = carriedColumns(roster);
  const readers = columns.map((column) => columnReader(roster, column));
  function* rows(): Generator<string[]> {
    for (const side of SIDES) {
      for (const [person, id] of roster[side].ids.entries()) {
        const reader = addressee(side, person);
        yield [
          ...[roster.reading.sides[side], id, reader.own.partners.length > 0 ? 'yes' : 'no'],
          ...[partnerIds(reader), write(reader)],
          ...readers.map(({ own }) => own(reader)),
          ...readers.map(({ partners }) => partners(reader)),
        ];
      }
    }
  }
  const carried = [...columns, ...columns.map((column) => `partner ${column}`)];
  return csvLines(distinct(['side', 'name', 'matched', 'partners', 'letter', ...carried]), rows());
}
