import { createHash } from 'node:crypto';
import type { Roster } from './roster.js';
import { canonicalText } from './write/native.js';

/**
 * SHA-256, in hex, of the canonical JSON (RFC 8785) of the native market's rules and people, with ties broken and
 * defaults left out. The name, the quota, people's details and the layout that it came in play no part.
 */
export function marketHash(roster: Roster): string {
  const hash = createHash('sha256');
  for (const chunk of canonicalText(roster)) hash.update(chunk);
  return hash.digest('hex');
}

/** The same for the lists as written and any lottery's draw. Markets that share it have the same answers. */
export function writtenHash(roster: Roster): string {
  const hash = createHash('sha256');
  for (const chunk of canonicalText(roster, true)) hash.update(chunk);
  for (const { draw } of [roster.left, roster.right]) if (draw) hash.update(`\n${draw.join()}`);
  return hash.digest('hex');
}
