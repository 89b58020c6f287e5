import { useEffect } from 'preact/hooks';
import { here, navigate } from '../../navigation/location.js';
import { readStored, writeStored } from '../../storage/stored-value.js';

const STORED_AS = 'safeToSend';

/**
 * Whether letters leave out other people's choices and merit. The address can ask for that, and the browser then
 * holds to it in every view, round and tab, until the tick is cleared by hand.
 */
export function useSafeToSend(parameters: URLSearchParams): [safe: boolean, set: (safe: boolean) => void] {
  const inAddress = parameters.has('discreet');
  const safe = inAddress || readStored('browser', STORED_AS) !== null;
  const set = (next: boolean): void => {
    writeStored('browser', STORED_AS, next ? 'yes' : null);
    navigate(here({ discreet: next ? 'yes' : null }), { replace: true });
  };
  // Both are kept in step, so that a copied address is safe too.
  useEffect(() => void (safe && set(true)), [inAddress]);
  return [safe, set];
}
