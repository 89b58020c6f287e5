import { decodeRoster } from '../market/binary.js';
import { indexMarket, type Market } from '../market/market.js';
import { releasedIndex } from '../market/released.js';
import { marketBlob, type BlobKey } from '../store/blobs.js';

/** Also how long a deleted market can stay in an idle sandbox's memory. */
const KEEP_MS = 10_000;

let latest: { readonly key: string; readonly market: Market } | null = null;
const forget = setTimeout(() => (latest = null), KEEP_MS).unref();

/** A run's proof, or a batch's next quota, is mostly about the market before. Only erasure changes a stored one. */
export async function loadMarket(
  id: string,
  erasures: number,
  read: (blob: BlobKey) => Promise<Uint8Array>,
  isReleased: boolean,
): Promise<Market> {
  const key = `${id} ${erasures} ${isReleased}`;
  if (latest?.key !== key) latest = null;
  latest ??= {
    key,
    market: (isReleased ? releasedIndex : indexMarket)(decodeRoster(await read(marketBlob(id)))),
  };
  forget.refresh();
  return latest.market;
}
