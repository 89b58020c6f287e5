import type { Certificate } from '../certificate/claim.js';

export const DONE = 0;
/** Unstable, refuted or tampered with. */
export const NO = 1;
export const BAD_INPUT = 2;
const UNDECIDED = 3;
/** Not the input's fault: a full disk, a server that is down, a fault in qstable. */
export const FAILED = 4;
/** What shells report for Ctrl-C. */
export const INTERRUPTED = 130;

/** For `certify` and `verify`, whose answer is the verdict. */
export function statusOf({ verdict }: Certificate): number {
  return { CERTIFIED: DONE, REFUTED: NO, PARTIAL: UNDECIDED }[verdict];
}
