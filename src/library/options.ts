/** The options that the library's functions share, and their checks. */
import type { Market as IndexedMarket } from '../market/market.js';
import { refuse } from '../market/problems.js';
import { quotaUnder } from '../market/quota.js';
import type { ExplainQuestion } from '../questions/explain.js';

export interface AtQuota {
  /** The market's own by default. */
  readonly quota?: number;
}

/** Asks for stability in the textbook sense, which has no quota. */
export interface Ordinary {
  readonly notion: 'ordinary';
  readonly quota?: undefined;
}

export interface AtQuotaOrOrdinary extends AtQuota {
  readonly notion?: 'cutoff' | 'ordinary';
}

export const quotaOf = (
  { roster }: IndexedMarket,
  { quota, notion }: AtQuota & { notion?: string },
): number | null => quotaUnder(notion, quota, roster.quota);

/** For the questions whose result may have no quota: with none anywhere, they use the ordinary notion unasked. */
export const quotaOrNone = (market: IndexedMarket, options: AtQuotaOrOrdinary): number | null =>
  (options.notion ?? options.quota ?? market.roster.quota) === null ? null : quotaOf(market, options);

export function checkChoice(value: string | undefined, place: string, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value)) refuse(place, `Give one of: ${choices.join(', ')}.`);
}

const OPTIONS =
  'quota limit notion objective searchLimit from to method key market certify z3 seconds megabytes onProgress'.split(
    ' ',
  );

/** A misspelt option would get the answer to another question. One meant for another function does no harm. */
export function checkOptions(options: unknown, ...further: string[]): void {
  if (typeof options !== 'object' || options === null) refuse('options', 'Give an object.');
  const known = [...OPTIONS, ...further];
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) refuse(unknown, `There is no such option. There are: ${known.join(', ')}.`);
  checkChoice((options as { notion?: string }).notion, 'notion', ['cutoff', 'pairwise', 'ordinary']);
}

export function checkConflicts<Options>(
  options: Options,
  name: keyof Options & string,
  ...others: (keyof Options & string)[]
): void {
  const other = options[name] && others.find((each) => options[each]);
  if (other) refuse(name, `This cannot be given with ${other}.`);
}

export function checkPerson({ person, side }: Pick<ExplainQuestion, 'person' | 'side'>): void {
  if (typeof person !== 'string') refuse('person', "Give a person's id, as text.");
  if (side !== undefined && typeof side !== 'string') refuse('side', "Give left, right or a side's name.");
}
