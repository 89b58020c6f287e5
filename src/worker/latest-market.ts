import { decodeRoster } from '../market/binary.js';
import { indexMarket, type Market } from '../market/market.js';
import { marketBlob, type BlobKey } from '../store/blobs.js';

/** Also how long a deleted market can stay in an idle sandbox's memory. */
const KEEP_MS = 10_000;

let latest: { readonly id: string; readonly market: Market } | null = null;
const forget = setTimeout(() => (latest = null), KEEP_MS).unref();

/** A run's proof, or a batch's next quota, is mostly about the market before. Stored markets never change. */
export async function loadMarket(id: string, read: (blob: BlobKey) => Promise<Uint8Array>): Promise<Market> {
  if (latest?.id !== id) latest = null;
  latest ??= { id, market: indexMarket(decodeRoster(await read(marketBlob(id)))) };
  forget.refresh();
  return latest.market;
}
