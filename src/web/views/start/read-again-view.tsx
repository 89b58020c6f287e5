import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { gone } from '../../client/failure.js';
import { graphql } from '../../client/graphql.js';
import { countRuns, deleteMarket } from '../../client/markets.js';
import { request } from '../../client/request.js';
import { useAction } from '../../client/use-action.js';
import { FailureNotice, Waiting } from '../../components/states.js';
import { withParameters } from '../../navigation/location.js';
import { marketPath } from '../../navigation/routes.js';
import { findUpload, type Upload } from '../../storage/uploads.js';
import { counted, nextReadingName } from '../../wording.js';
import type { RereadOutcome } from '../data/reading-notices.js';
import type { Market } from '../market.js';
import type { OptionValues } from './option-values.js';
import { ReadingPage } from './reading-page.js';

const HISTORY = graphql(`
  query RoundHistory($id: ID!) {
    market(id: $id) {
      id
      roundId
      latest {
        id
        revision
      }
      decisions(first: 1) {
        totalCount
      }
    }
  }
`);

/** Deleting a market deletes its whole round, and the files give back neither its changes nor its decisions. */
async function roundOf(id: string): Promise<{ roundId: string; mustKeep: boolean }> {
  const { market } = await request(HISTORY, { id });
  if (!market) throw gone();
  return { roundId: market.roundId, mustKeep: market.latest.revision > 1 || market.decisions.totalCount > 0 };
}

/** Deletes nothing but what the coordinator was told of: somebody may have solved it since the form was opened. */
async function removeEarlier(marketId: string, runsShown: number): Promise<RereadOutcome> {
  try {
    if ((await countRuns(marketId)) > runsShown || (await roundOf(marketId)).mustKeep) return 'solved-since';
    await deleteMarket(marketId);
    return 'replaced';
  } catch {
    return 'not-replaced';
  }
}

interface Props {
  market: Market;
  upload: Upload;
  runs: number;
  mustKeep: boolean;
}

function ReadAgainForm({ market, upload, runs, mustKeep }: Props): JSX.Element {
  const hasFiles = upload.files.length > 0;
  // Replacing is the default only where it loses nothing that cannot be had again.
  const [replace, setReplace] = useState(runs === 0 && hasFiles && !mustKeep);
  const newName = nextReadingName(market.name);

  const adjust = (values: OptionValues): OptionValues =>
    replace || (values.name?.trim() || market.name) !== market.name ? values : { ...values, name: newName };
  const onRead = async (marketId: string): Promise<string> => {
    const outcome =
      marketId === market.id ? 'same' : replace ? await removeEarlier(market.id, runs) : 'added';
    return withParameters(marketPath(marketId), { read: outcome });
  };
  return (
    <ReadingPage
      upload={upload}
      title="Read it differently"
      lead={
        hasFiles
          ? 'Change what was misread, and read the same files again.'
          : 'This browser does not have the files that this round was read from. Choose them again, and say how to read them.'
      }
      action="Read again"
      cancel={
        <a class="button" href={marketPath(market.id)}>
          Cancel
        </a>
      }
      isAgain
      adjust={adjust}
      onRead={onRead}
    >
      {mustKeep ? (
        <p>
          This round has been changed or decided on, so it stays as it is. Reading again starts a new round
          from the files alone. Unless you name it, the new one is “<bdi>{newName}</bdi>”.
        </p>
      ) : (
        <fieldset class="radios">
          <legend>What should become of the present reading?</legend>
          <label>
            <input type="radio" name="present" checked={replace} onChange={() => setReplace(true)} />
            <span>
              <strong>Replace it.</strong>{' '}
              {runs === 0
                ? 'Nothing has been solved from it.'
                : `It is deleted for good, with what was solved from it (${counted(runs, 'run')}).`}
            </span>
          </label>
          <label>
            <input type="radio" name="present" checked={!replace} onChange={() => setReplace(false)} />
            <span>
              <strong>Keep both.</strong> Unless you name it, the new one is “<bdi>{newName}</bdi>”.
            </span>
          </label>
        </fieldset>
      )}
    </ReadingPage>
  );
}

export function ReadAgainView({ market }: { market: Market }): JSX.Element {
  const [found, setFound] = useState<Omit<Props, 'market'> | null>(null);
  const { failure, run } = useAction();
  const find = (): void =>
    run(async () => {
      const [{ roundId, mustKeep }, runs] = await Promise.all([roundOf(market.id), countRuns(market.id)]);
      const upload = await findUpload(roundId);
      setFound({ upload: upload ?? { files: [], values: {} }, runs, mustKeep });
    });
  useEffect(find, []);
  if (failure) return <FailureNotice failure={failure} retry={find} />;
  return found ? <ReadAgainForm market={market} {...found} /> : <Waiting />;
}
