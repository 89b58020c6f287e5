/** The views that make something for the store. */
import { type Change, loggedChanges } from '../../market/changes.js';
import { reviseRoster } from '../../market/revise.js';
import type { Roster } from '../../market/roster.js';
import { releasedMarketWarnings } from '../../questions/stored/released.js';
import type { ViewSource } from '../../questions/views/source.js';
import { packMarket } from '../../store/packed-market.js';
import type { PackedRevision } from '../../store/revisions.js';

/** A revision is stored in today's form, so it must carry what is wrong with a market of qstable 0.1. */
function rosterToRevise({ market: { roster }, indexes }: ViewSource): Roster {
  if (!indexes) return roster;
  return { ...roster, warnings: [...releasedMarketWarnings(roster.reading), ...roster.warnings] };
}

export function revised(source: ViewSource, changes: readonly Change[]): PackedRevision {
  const roster = reviseRoster(rosterToRevise(source), changes);
  return { market: packMarket(roster), changes: loggedChanges(roster, changes) };
}
