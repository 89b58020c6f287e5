import { useEffect, useState } from 'preact/hooks';
import { ROOT } from './root.js';

const NAVIGATED = 'qstable:navigated';

export function navigate(href: string, { replace = false } = {}): void {
  if (replace) history.replaceState(history.state, '', href);
  else history.pushState(null, '', href);
  dispatchEvent(new Event(NAVIGATED));
}

let reopenings = 0;

/** Goes to a page, and has it ask the server for everything anew, since the round is no longer as it was. */
export function reopen(href: string): void {
  reopenings++;
  navigate(href);
}

export function timesReopened(): number {
  return reopenings;
}

export type Parameters = Readonly<Record<string, string | number | null | undefined>>;

/** `href` with these query parameters set, or removed where they are empty. */
export function withParameters(href: string, parameters: Parameters): string {
  const url = new URL(href, location.origin);
  for (const [name, value] of Object.entries(parameters)) {
    if (value === null || value === undefined || value === '') url.searchParams.delete(name);
    else url.searchParams.set(name, String(value));
  }
  return url.pathname + url.search;
}

/** The present address with some query parameters changed. */
export function here(parameters: Parameters): string {
  return withParameters(location.href, parameters);
}

export function useLocation(): URL {
  const [, setHref] = useState(`${reopenings} ${location.href}`);
  useEffect(() => {
    const update = (): void => setHref(`${reopenings} ${location.href}`);
    addEventListener('popstate', update);
    addEventListener(NAVIGATED, update);
    update();
    return () => {
      removeEventListener('popstate', update);
      removeEventListener(NAVIGATED, update);
    };
  }, []);
  return new URL(location.href);
}

/** Follows a plain click on a link to one of the dashboard's own pages without loading the page anew. */
export function followLink(event: MouseEvent): void {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  const link = event.target instanceof Element ? event.target.closest('a') : null;
  const href = link?.getAttribute('href') ?? '';
  if (href !== ROOT && !href.startsWith(`${ROOT}markets/`)) return;
  event.preventDefault();
  navigate(href);
}
