import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { deleteMarket } from '../../client/markets.js';
import { Card } from '../../components/card.js';
import { Waiting } from '../../components/states.js';
import { withParameters } from '../../navigation/location.js';
import { marketPath } from '../../navigation/routes.js';
import { findUpload, type Upload } from '../../storage/uploads.js';
import { counted, nextReadingName } from '../../wording.js';
import type { RereadOutcome } from '../data/reading-notices.js';
import type { Market } from '../market.js';
import type { OptionValues } from './read-options.js';
import { UploadForm } from './upload-form.js';

function ReadAgainForm({ market, upload }: { market: Market; upload: Upload }): JSX.Element {
  const runs = market.allRuns.totalCount;
  const hasFiles = upload.files.length > 0;
  // Replacing is the default only where it loses nothing that cannot be had again.
  const [replace, setReplace] = useState(runs === 0 && hasFiles);
  const newName = nextReadingName(market.name);

  const adjust = (values: OptionValues): OptionValues =>
    replace || (values.name?.trim() || market.name) !== market.name ? values : { ...values, name: newName };
  const onRead = async (marketId: string): Promise<string> => {
    let outcome: RereadOutcome = marketId === market.id ? 'same' : 'added';
    if (outcome === 'added' && replace)
      outcome = await deleteMarket(market.id).then(
        () => 'replaced' as const,
        () => 'not-replaced' as const,
      );
    return withParameters(marketPath(marketId), { read: outcome });
  };
  return (
    <Card
      title="Read it differently"
      lead={
        hasFiles
          ? 'Change what was misread, and read the same files again. Whatever you leave empty is worked out from them.'
          : 'This browser does not have the files that this round was read from. Choose them again, and say how to read them.'
      }
      actions={
        <a class="button" href={marketPath(market.id)}>
          Cancel
        </a>
      }
    >
      <UploadForm earlier={upload} adjust={adjust} onRead={onRead}>
        <fieldset class="radios">
          <legend>What should become of the present reading?</legend>
          <label>
            <input type="radio" name="present" checked={replace} onChange={() => setReplace(true)} />
            <span>
              <strong>Replace it.</strong>{' '}
              {runs === 0
                ? 'Nothing has been solved from it.'
                : `It is deleted for good, with its ${counted(runs, 'run')} and any certificates.`}
            </span>
          </label>
          <label>
            <input type="radio" name="present" checked={!replace} onChange={() => setReplace(false)} />
            <span>
              <strong>Keep both.</strong> Unless you name it, the new one is “<bdi>{newName}</bdi>”.
            </span>
          </label>
        </fieldset>
      </UploadForm>
    </Card>
  );
}

export function ReadAgainView({ market }: { market: Market }): JSX.Element {
  const [upload, setUpload] = useState<Upload | null>(null);
  useEffect(() => void findUpload(market.id).then((found) => setUpload(found ?? { files: [], values: {} })), []);
  return upload ? <ReadAgainForm market={market} upload={upload} /> : <Waiting />;
}
