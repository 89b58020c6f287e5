import { forgetAsWritten } from '../certificate/as-written.js';
import { decodeRoster } from '../market/binary.js';
import { forgetIndex, indexMarket, type Market } from '../market/market.js';
import { releasedIndex } from '../market/released.js';
import { marketBlob, type BlobKey } from '../store/blobs.js';

/** Also how long a deleted market can stay in an idle sandbox's memory. */
const KEEP_MS = 10_000;

let latest: { readonly key: string; readonly market: Market } | null = null;

/**
 * What a WeakMap holds is freed only by a full collection. Each of those also drops the solver's optimised closures,
 * and compiling them again takes a tenth of another worker's core.
 */
function forget(): void {
  if (!latest) return;
  forgetIndex(latest.market.roster);
  forgetAsWritten(latest.market);
  latest = null;
}

const idle = setTimeout(forget, KEEP_MS).unref();

/** A run's proof, or a batch's next quota, is mostly about the market before. Only erasure changes a stored one. */
export async function loadMarket(
  id: string,
  erasures: number,
  read: (blob: BlobKey) => Promise<Uint8Array>,
  isReleased: boolean,
): Promise<Market> {
  const key = `${id} ${erasures} ${isReleased}`;
  if (latest?.key !== key) forget();
  latest ??= {
    key,
    market: (isReleased ? releasedIndex : indexMarket)(decodeRoster(await read(marketBlob(id)))),
  };
  idle.refresh();
  return latest.market;
}
