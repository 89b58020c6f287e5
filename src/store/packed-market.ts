import { createHash } from 'node:crypto';
import { encodeRoster } from '../market/binary.js';
import { marketHash } from '../market/hash.js';
import { indexMarket } from '../market/market.js';
import { seatsOn } from '../market/report.js';
import type { Roster } from '../market/roster.js';
import type { PackedMarket } from './records.js';

/** Takes time in proportion to the market, so a server calls it off its event loop. */
export function packMarket(roster: Roster): PackedMarket {
  const { name, quota, reading, warnings } = roster;
  const market = indexMarket(roster);
  const { left, right } = market;
  const bytes = encodeRoster(roster);
  const summary = {
    name,
    quota,
    hash: marketHash(roster),
    people: { left: roster.left.ids.length, right: roster.right.ids.length },
    agents: { left: left.size, right: right.size },
    seats: { left: seatsOn(market, 'left'), right: seatsOn(market, 'right') },
    acceptablePairs: left.partner.length,
    reading,
    warnings,
  };
  return { summary, bytes, digest: createHash('sha256').update(bytes).digest('hex') };
}
