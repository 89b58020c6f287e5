import { createHash } from 'node:crypto';
import type { Roster } from './roster.js';
import { canonicalText } from './write/native.js';

/**
 * SHA-256, in hex, of the canonical JSON (RFC 8785) of the native `{left, right}` with ties broken and defaults
 * left out. The name, the quota and the layout that it came in play no part.
 */
export function marketHash(roster: Roster): string {
  const hash = createHash('sha256');
  for (const chunk of canonicalText(roster)) hash.update(chunk);
  return hash.digest('hex');
}
