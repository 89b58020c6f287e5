import { findUpload } from '../../storage/uploads.js';
import { nextReadingName } from '../../wording.js';
import { withFittingSeed } from './seed.js';
import { storeReading } from './store-reading.js';

/** Reads a round's files again with merit drawn by lottery. Gives the new round's id, or null without the files. */
export async function drawMeritByLottery(roundId: string, name: string): Promise<string | null> {
  const upload = await findUpload(roundId);
  if (!upload) return null;
  const values = withFittingSeed({ ...upload.values, merit: 'lottery', name: nextReadingName(name) });
  return storeReading({ files: upload.files, values });
}
