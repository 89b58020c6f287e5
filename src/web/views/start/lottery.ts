import { request } from '../../client/request.js';
import { uploadMarket } from '../../client/upload.js';
import { findUpload, keepUpload } from '../../storage/uploads.js';
import { nextReadingName } from '../../wording.js';
import { filledIn, READ_OPTIONS } from './read-options.js';
import { withFittingSeed } from './seed.js';

/** Reads a round's files again with merit drawn by lottery. Gives the new round's id, or null without the files. */
export async function drawMeritByLottery(roundId: string, name: string): Promise<string | null> {
  const upload = await findUpload(roundId);
  if (!upload) return null;
  const values = withFittingSeed({ ...upload.values, merit: 'lottery', name: nextReadingName(name) });
  const { readOptions } = await request(READ_OPTIONS, {});
  const marketId = await uploadMarket(upload.files, filledIn(readOptions, values));
  await keepUpload(marketId, { files: upload.files, values });
  return marketId;
}
