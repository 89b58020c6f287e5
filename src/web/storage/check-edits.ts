import { readStored, removeStored, survivesReload, writeStored } from './stored-value.js';

export interface PairRow {
  readonly left: string;
  readonly right: string;
}

/** A coordinator's own pairs in Check. They belong to the market, so they stay through a change of quota. */
export interface CheckEdits {
  readonly rows: readonly PairRow[];
  /** The uploaded file, until the rows are edited. One with too many pairs to edit has no rows. */
  readonly file?: { readonly name: string; readonly base64: string };
  /** False whenever the rows have been edited since, so that no verdict is ever shown for other pairs. */
  readonly checked: boolean;
}

const nameFor = (marketId: string): string => `checkEdits.${marketId}`;

export function readCheckEdits(marketId: string): CheckEdits | null {
  return JSON.parse(readStored('tab', nameFor(marketId)) ?? 'null') as CheckEdits | null;
}

export function writeCheckEdits(marketId: string, edits: CheckEdits | null): void {
  writeStored('tab', nameFor(marketId), edits && JSON.stringify(edits));
}

export function checkEditsSurviveReload(marketId: string): boolean {
  return survivesReload(nameFor(marketId));
}

/** Those of one market, or of all. */
export function forgetCheckEdits(marketId = ''): void {
  removeStored('tab', nameFor(marketId));
}
