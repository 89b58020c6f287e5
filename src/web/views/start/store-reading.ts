import { uploadMarket } from '../../client/upload.js';
import { keepUpload, type Upload } from '../../storage/uploads.js';
import { filledIn } from './option-values.js';

/** Stores the market on the server, and its files in the browser for reading again. Gives the market's id. */
export async function storeReading(upload: Upload): Promise<string> {
  const marketId = await uploadMarket(upload.files, filledIn(upload.values));
  await keepUpload(marketId, upload);
  return marketId;
}
