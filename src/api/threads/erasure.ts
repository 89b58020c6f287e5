import { decodeRoster, reencodeRoster } from '../../market/binary.js';
import { eraseFromRoster, type Erasure } from '../../market/erase.js';
import { marketHash } from '../../market/hash.js';
import type { ErasedMarket } from '../../store/erasure.js';

export { eraseFromResult as erasedResult } from '../../questions/stored/erased.js';

export function erasedMarket(stored: Uint8Array, erasure: Erasure): ErasedMarket {
  const roster = eraseFromRoster(decodeRoster(stored), erasure);
  const { name, reading, warnings, left, right } = roster;
  return {
    bytes: reencodeRoster(roster, stored),
    summary: { name, reading, warnings, hash: marketHash(roster) },
    erased: left.erased.length + right.erased.length,
  };
}
