/** A market with no more pairs than this is charted at every quota. */
const SMALL = 60;
export const MOST_RUNGS = SMALL + 1;
/** Each quota costs about a solve, so the reach either way falls as the acceptable pairs grow. */
const PAIRS_PER_CHART = 4_000_000;
const LEAST_REACH = 2;

interface Extent {
  /** No quota can be below the number of fixed pairs. */
  readonly fewest?: number;
  /** The most pairs that a stable matching can have. */
  readonly most: number;
  readonly acceptablePairs: number;
}

/**
 * The quotas to chart. A large market's are cut into stretches, one of them centred on the present quota, and
 * the stretch with the new quota is shown. So choosing a quota on the chart never starts another run.
 */
export function ladderRange(
  { fewest = 0, most, acceptablePairs }: Extent,
  quota: number,
  next: number,
): { from: number; to: number } {
  if (most <= SMALL) return { from: Math.max(1, fewest), to: most + 1 };
  const reach = Math.max(LEAST_REACH, Math.min(SMALL / 2, Math.floor(PAIRS_PER_CHART / acceptablePairs)));
  const width = 2 * reach + 1;
  const [centre, wanted] = [Math.min(quota, most), Math.min(next, most)];
  const middle = centre + width * Math.round((wanted - centre) / width);
  return { from: Math.max(1, fewest, middle - reach), to: Math.max(fewest, middle + reach) };
}
