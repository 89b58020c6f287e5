import { forgetCheckEdits } from './check-edits.js';
import { forgetLetterWording } from './letter-wording.js';
import { forgetUploads } from './uploads.js';

/** Removes from this browser all that it holds of the people in one market, or in every market. */
export async function forgetPeople(marketId?: string): Promise<void> {
  forgetCheckEdits(marketId);
  forgetLetterWording(marketId);
  await forgetUploads(marketId);
}
