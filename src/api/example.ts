import { readFile } from 'node:fs/promises';
import { rosterOf } from '../market/native.js';
import { packMarket } from '../store/packed-market.js';
import type { PackedMarket } from '../store/records.js';

/** The made-up mentoring market that a new server opens with. */
export async function exampleMarket(): Promise<PackedMarket> {
  const text = await readFile(new URL('../../examples/mentoring.json', import.meta.url), 'utf8');
  return packMarket(rosterOf(JSON.parse(text)));
}
