import type { Market } from '../../market/market.js';
import type { Warning } from '../../market/problems.js';
import type { Reading } from '../../market/roster.js';
import type { Ladder } from '../../solver/ladder.js';

export interface LadderReport extends Ladder {
  readonly notion: 'cutoff';
  readonly reading: Reading;
  readonly warnings: readonly Warning[];
}

export function reportLadder(market: Market, ladder: Ladder): LadderReport {
  return { ...ladder, notion: 'cutoff', reading: market.roster.reading, warnings: market.roster.warnings };
}
