import { navigate } from '../../navigation/location.js';
import { ROOT } from '../../navigation/root.js';
import type { OptionValues } from './read-options.js';

interface Reading {
  readonly marketId: string;
  readonly files: readonly File[];
  readonly entries: OptionValues;
}

/** The files last uploaded from this tab, so that a market that was misread can be read with other options. */
let last: Reading | undefined;
let reopened: Reading | undefined;

export function keepReading(reading: Reading): void {
  last = reading;
}

export function canReadAgain(marketId: string): boolean {
  return last?.marketId === marketId;
}

export function readAgain(): void {
  reopened = last;
  navigate(ROOT);
}

/** The reading that the start page should open with. It is handed over once. */
export function takeReopened(): Reading | undefined {
  const reading = reopened;
  reopened = undefined;
  return reading;
}
