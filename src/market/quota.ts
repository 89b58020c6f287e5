import type { Market } from './market.js';
import { refuse } from './problems.js';
import { counted, describe } from './wording.js';

/** GraphQL's and Postgres's largest integer. */
export const MAX_QUOTA = 2 ** 31 - 1;

export function isQuota(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= MAX_QUOTA;
}

export function notAQuota(value: unknown): string {
  const bound = typeof value === 'number' && value > MAX_QUOTA ? ` of at most ${MAX_QUOTA}` : '';
  return `The quota must be a positive integer${bound}, but it is ${describe(value)}.`;
}

/** A quota from a number, or from the digits typed on a command line. */
export function checkQuota(value: unknown, place: string): number {
  const quota = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  return isQuota(quota) ? quota : refuse(place, notAQuota(quota));
}

/** The places that the fixed pairs leave: the q of the definitions. It may be 0. Without a quota there is no end. */
export function openPlaces({ fixed }: Pick<Market, 'fixed'>, quota: number | null, place = 'quota'): number {
  if (quota === null) return Infinity;
  if (checkQuota(quota, place) >= fixed.length) return quota - fixed.length;
  refuse(
    place,
    `The quota is ${quota}, but there are ${counted(fixed.length, 'fixed pair')}, and each takes a place.`,
  );
}

export type NotionAt<Quota> = Quota extends null ? 'ordinary' : 'cutoff';

/** The notion of the stable set at a quota, or with none. */
export const notionAt = <Quota extends number | null>(quota: Quota): NotionAt<Quota> =>
  (quota === null ? 'ordinary' : 'cutoff') as NotionAt<Quota>;

/** The quota that a question is asked at, where `ordinary` must be asked for by name. */
export function quotaUnder(
  notion: string | null | undefined,
  quota: number | null | undefined,
  own?: number | null,
): number | null {
  if (notion === 'ordinary')
    return quota == null
      ? null
      : refuse('quota', 'The ordinary notion has no quota. Leave out one of the two.');
  return checkQuota(
    quota ??
      own ??
      refuse('quota', 'The quota is missing. Give one, or ask for the ordinary notion, which has none.'),
    'quota',
  );
}
