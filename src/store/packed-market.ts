import { createHash } from 'node:crypto';
import { encodeRoster } from '../market/binary.js';
import { marketHash } from '../market/hash.js';
import { indexMarket } from '../market/market.js';
import type { Roster } from '../market/roster.js';
import type { PackedMarket } from './records.js';

/** Takes time in proportion to the market, so a server calls it off its event loop. */
export function packMarket(roster: Roster): PackedMarket {
  const { name, quota, reading, warnings } = roster;
  const { left, right } = indexMarket(roster);
  const bytes = encodeRoster(roster);
  const summary = {
    name,
    quota,
    hash: marketHash(roster),
    people: { left: roster.left.ids.length, right: roster.right.ids.length },
    agents: { left: left.size, right: right.size },
    acceptablePairs: left.partner.length,
    reading,
    warnings,
  };
  return { summary, bytes, digest: createHash('sha256').update(bytes).digest('hex') };
}
