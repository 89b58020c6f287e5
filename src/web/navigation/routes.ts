import { type Parameters, withParameters } from './location.js';
import { ROOT } from './root.js';

/** The views of a market at one quota, in the order of the tabs. */
export const VIEWS = {
  answer: 'The answer',
  people: 'Who and why',
  alternatives: 'Alternatives',
  'what-if': 'What if?',
  map: 'Map',
  check: 'Check',
  certificate: 'Certificate',
} as const;
export type View = keyof typeof VIEWS;

/** GraphQL's Int ends here. */
export const MAX_QUOTA = 2 ** 31 - 1;

export type Route =
  | { readonly page: 'start' }
  | { readonly page: 'missing' }
  | {
      readonly page: 'market';
      readonly marketId: string;
      readonly quota: number | null;
      readonly view: View | 'data' | 'read-again';
    };

export function parseQuota(text: string | null): number | null {
  return text !== null && /^[1-9]\d*$/.test(text) && Number(text) <= MAX_QUOTA ? Number(text) : null;
}

export function routeOf({ pathname, searchParams }: URL): Route {
  if (pathname === ROOT) return { page: 'start' };
  const match = /^markets\/([\w-]+)(?:\/(read-again)|\/quota\/([^/]+)(?:\/([^/]+))?)?\/?$/.exec(
    pathname.slice(ROOT.length),
  );
  if (!match) return { page: 'missing' };
  const [, marketId, again, quotaText, view = 'answer'] = match;
  if (again) return { page: 'market', marketId, quota: null, view: 'read-again' };
  if (!quotaText)
    return { page: 'market', marketId, quota: parseQuota(searchParams.get('quota')), view: 'data' };
  const quota = parseQuota(quotaText);
  if (quota === null || !Object.hasOwn(VIEWS, view)) return { page: 'missing' };
  return { page: 'market', marketId, quota, view: view as View };
}

/** A page of the manual, by its file's name in docs/. */
export function helpPath(page: string): string {
  return `${ROOT}help/${page}.html`;
}

export function marketPath(marketId: string, quota?: number | null): string {
  return withParameters(`${ROOT}markets/${marketId}`, { quota });
}

export function readAgainPath(marketId: string): string {
  return `${marketPath(marketId)}/read-again`;
}

export function viewPath(marketId: string, quota: number, view: View, parameters: Parameters = {}): string {
  return withParameters(
    `${ROOT}markets/${marketId}/quota/${quota}${view === 'answer' ? '' : `/${view}`}`,
    parameters,
  );
}
