import { type Parameters, withParameters } from './location.js';
import { ROOT } from './root.js';

/** The views of a market at one quota, in the order of their tabs. */
export const VIEWS = {
  answer: 'Pairs',
  people: 'Who and why',
  alternatives: 'Alternatives',
  'what-if': 'What if?',
  map: 'Map',
  check: 'Check',
  certificate: 'Certificate',
} as const;
export type View = keyof typeof VIEWS;

/** The pages of a round that need no quota, each with the tab that it stands under. */
export const ROUND_PAGES = {
  data: 'Your data',
  'read-again': 'Your data',
  decision: 'Decision',
  'decision/certificate': 'Decision',
  letters: 'Letters',
  changes: 'Changes',
  erase: 'Changes',
} as const;
export type RoundPage = keyof typeof ROUND_PAGES;

export function isView(name: string): name is View {
  return Object.hasOwn(VIEWS, name);
}

/** The most pairs that can be funded. Null is no quota, which asks for ordinary stability. */
export type Quota = number | null;

/** GraphQL's Int ends here. */
export const MAX_QUOTA = 2 ** 31 - 1;

export type Route =
  | { readonly page: 'start' }
  | { readonly page: 'missing' }
  | {
      readonly page: 'market';
      readonly marketId: string;
      /** Undefined if the address names none. */
      readonly quota: Quota | undefined;
      readonly view: View | RoundPage;
    };

/** A quota as addresses and the names of files have it. */
export function quotaText(quota: Quota): string {
  return String(quota ?? 'none');
}

export function parseQuota(text: string | null): Quota | undefined {
  if (text === 'none') return null;
  return text !== null && /^[1-9]\d*$/.test(text) && Number(text) <= MAX_QUOTA ? Number(text) : undefined;
}

export function routeOf({ pathname, searchParams }: URL): Route {
  if (pathname === ROOT) return { page: 'start' };
  const match = /^markets\/([\w-]+)(?:\/quota\/([^/]+))?(?:\/(.+?))?\/?$/.exec(pathname.slice(ROOT.length));
  if (!match) return { page: 'missing' };
  const [, marketId, inPath, view = inPath ? 'answer' : 'data'] = match;
  const quota = parseQuota(inPath ?? searchParams.get('quota'));
  const exists = inPath ? quota !== undefined && isView(view) : Object.hasOwn(ROUND_PAGES, view);
  return exists ? { page: 'market', marketId, quota, view: view as View | RoundPage } : { page: 'missing' };
}

/** A page of the manual, by its file's name in docs/. */
export function helpPath(page: string): string {
  return `${ROOT}help/${page}.html`;
}

export function roundPath(marketId: string, page: RoundPage, parameters: Parameters = {}): string {
  return withParameters(`${ROOT}markets/${marketId}${page === 'data' ? '' : `/${page}`}`, parameters);
}

export function marketPath(marketId: string, quota?: Quota): string {
  return roundPath(marketId, 'data', { quota: quota === undefined ? null : quotaText(quota) });
}

export function readAgainPath(marketId: string): string {
  return roundPath(marketId, 'read-again');
}

export function viewPath(marketId: string, quota: Quota, view: View, parameters: Parameters = {}): string {
  return withParameters(
    `${ROOT}markets/${marketId}/quota/${quotaText(quota)}${view === 'answer' ? '' : `/${view}`}`,
    parameters,
  );
}
