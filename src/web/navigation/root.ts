/**
 * The path at which the server is reached, ending in a slash: `/`, or `/matching/` behind a proxy that serves it
 * there. This script is always in that path's `assets/`.
 */
export const ROOT = new URL(import.meta.url).pathname.replace(/assets\/[^/]*$/, '');

/** Where to fetch a download whose path the API gave. That path may or may not know of the proxy. */
export function downloadPath(path: string): string {
  return ROOT + path.slice(path.lastIndexOf('/api/') + 1);
}
