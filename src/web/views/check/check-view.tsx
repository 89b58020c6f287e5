import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { graphql } from '../../client/graphql.js';
import { request } from '../../client/request.js';
import { fileInput } from '../../client/upload.js';
import { useAction } from '../../client/use-action.js';
import { Card } from '../../components/card.js';
import { Download } from '../../components/download.js';
import { FileButton } from '../../components/files.js';
import { Empty, FailureNotice, Waiting } from '../../components/states.js';
import { counted } from '../../wording.js';
import { chosenName, type Solution } from '../solution/solution.js';
import { Objections, type PairsToCheck } from './objections.js';
import { PairEditor, type PairRow } from './pair-editor.js';

/** More pairs than this are easier to edit in a spreadsheet. */
const MOST_EDITED = 100;

const CHOSEN_PAIRS = graphql(`
  query ChosenPairs($marketId: ID!, $key: String!) {
    market(id: $marketId) {
      matching(key: $key) {
        pairs {
          left
          right
        }
      }
    }
  }
`);

const FILE_PAIRS = graphql(`
  query FilePairs($marketId: ID!, $quota: Int!, $file: FileInput!, $first: Int!) {
    market(id: $marketId) {
      check(quota: $quota, file: $file) {
        pairs(first: $first) {
          totalCount
          nodes {
            left
            right
          }
        }
      }
    }
  }
`);

export function CheckView({ solution }: { solution: Solution }): JSX.Element {
  const { market, quota, chosen } = solution;
  const [rows, setRows] = useState<readonly PairRow[]>([]);
  // Null whenever the rows have been edited since, so that no verdict is ever shown for other pairs.
  const [checked, setChecked] = useState<PairsToCheck | null>(null);
  const loading = useAction();
  const editable = chosen.size <= MOST_EDITED;
  // An empty editor beside a long file's verdict would look as if it had been checked.
  const inFileOnly = rows.length === 0 && (!editable || checked?.file !== undefined);

  const edit = (next: readonly PairRow[]): void => {
    setRows(next);
    setChecked(null);
  };
  const check = (): void => {
    const pairs = rows.filter(({ left, right }) => left !== '' || right !== '');
    setRows(pairs);
    setChecked({ pairs });
  };
  const reset = (): void =>
    loading.run(async () => {
      const data = await request(CHOSEN_PAIRS, { marketId: market.id, key: chosen.key });
      edit(data.market?.matching.pairs ?? []);
    });
  const upload = ([picked]: File[]): void =>
    loading.run(async () => {
      setChecked(null);
      const file = await fileInput(picked);
      const data = await request(FILE_PAIRS, { marketId: market.id, quota, file, first: MOST_EDITED });
      const pairs = data.market?.check.pairs;
      setRows(pairs && pairs.totalCount <= MOST_EDITED ? pairs.nodes : []);
      setChecked({ file });
    });
  useEffect(() => (editable ? reset() : undefined), [chosen.key]);

  return (
    <div class="columns">
      <Card
        title="Check a matching"
        lead={`${editable ? `Edit ${chosenName(solution)}` : `Download the ${counted(chosen.size, 'pair')} of ${chosenName(solution)} to edit in a spreadsheet`}, or upload a list that a committee drew up: a CSV file with a pair on each row.`}
      >
        <div class="row">
          <FileButton onFiles={upload}>Upload pairs</FileButton>
          {editable ? (
            <button type="button" class="button quiet" onClick={reset}>
              Start again
            </button>
          ) : (
            <Download url={chosen.downloadUrl} name={`pairs-quota-${quota}.csv`}>
              Pairs to edit (CSV)
            </Download>
          )}
        </div>
        {loading.failure && <FailureNotice failure={loading.failure} />}
        {loading.busy ? (
          <Waiting />
        ) : (
          !inFileOnly && <PairEditor market={market} rows={rows} onEdit={edit} onCheck={check} />
        )}
      </Card>
      {checked ? (
        <Objections solution={solution} checked={checked} />
      ) : (
        <Card title="Who would object?">
          <Empty>
            {inFileOnly ? 'Upload' : 'Check'} the pairs to see whether anybody has grounds to object.
          </Empty>
        </Card>
      )}
    </div>
  );
}
