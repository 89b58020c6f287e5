import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { graphql } from '../../client/graphql.js';
import { request } from '../../client/request.js';
import { quotaArguments } from '../../client/runs.js';
import { fileInput } from '../../client/upload.js';
import { useAction } from '../../client/use-action.js';
import { useQuery } from '../../client/use-query.js';
import { Card } from '../../components/card.js';
import { Download } from '../../components/download.js';
import { FileButton } from '../../components/files.js';
import { Notice } from '../../components/notice.js';
import { Empty, FailureNotice, Waiting } from '../../components/states.js';
import {
  type CheckEdits,
  checkEditsSurviveReload,
  readCheckEdits,
  writeCheckEdits,
} from '../../storage/check-edits.js';
import { counted } from '../../wording.js';
import { chosenName, fileName, type Solution } from '../solution/solution.js';
import { Objections } from './objections.js';
import { PairEditor } from './pair-editor.js';

/** More pairs than this are easier to edit in a spreadsheet. */
const MOST_EDITED = 100;

const CHOSEN_PAIRS = graphql(`
  query ChosenPairs($marketId: ID!, $key: String!, $editable: Boolean!) {
    market(id: $marketId) {
      matching(key: $key) {
        pairs @include(if: $editable) {
          left
          right
        }
      }
    }
  }
`);

const FILE_PAIRS = graphql(`
  query FilePairs($marketId: ID!, $quota: Int, $notion: Notion, $file: FileInput!, $first: Int!) {
    market(id: $marketId) {
      check(quota: $quota, notion: $notion, file: $file) {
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
  const [edits, setEdits] = useState(() => readCheckEdits(market.id));
  /** The key of the solution's own matching, if that has been checked as it stands. */
  const [checkedKey, setCheckedKey] = useState<string | null>(null);
  const editable = chosen.size <= MOST_EDITED;
  const query = useQuery(CHOSEN_PAIRS, { marketId: market.id, key: chosen.key, editable });
  const uploading = useAction();

  const rows = edits?.rows ?? query.data?.market?.matching.pairs ?? [];
  const file = edits?.file;
  const checked = edits ? edits.checked : checkedKey === chosen.key;
  // An empty editor beside a long file's verdict would look as if it had been checked.
  const inFileOnly = rows.length === 0 && (file !== undefined || (!edits && !editable));

  const save = (next: CheckEdits | null): void => {
    writeCheckEdits(market.id, next);
    setEdits(next);
    setCheckedKey(null);
  };
  const check = (): void => {
    if (!edits) return setCheckedKey(chosen.key);
    save({ rows: rows.filter(({ left, right }) => left !== '' || right !== ''), checked: true });
  };
  const upload = ([picked]: File[]): void =>
    uploading.run(async () => {
      save(edits && { ...edits, checked: false });
      const file = await fileInput(picked);
      const data = await request(FILE_PAIRS, {
        marketId: market.id,
        ...quotaArguments(quota),
        file,
        first: MOST_EDITED,
      });
      const pairs = data.market?.check.pairs;
      save({ rows: pairs && pairs.totalCount <= MOST_EDITED ? pairs.nodes : [], file, checked: true });
    });

  return (
    <div class="columns">
      <Card
        title="Check a matching"
        lead={`${editable ? `Edit ${chosenName(solution)}` : `Download the ${counted(chosen.size, 'pair')} of ${chosenName(solution)} to edit in a spreadsheet`}, or upload a list that a committee drew up: a CSV file with a pair on each row.`}
      >
        <div class="row">
          <FileButton onFiles={upload}>Upload pairs</FileButton>
          {!editable && (
            <Download url={chosen.downloadUrl} name={fileName('pairs', quota, 'csv')}>
              Pairs to edit (CSV)
            </Download>
          )}
        </div>
        {uploading.failure && <FailureNotice failure={uploading.failure} />}
        {!edits && query.failure ? (
          <FailureNotice failure={query.failure} retry={query.retry} />
        ) : uploading.busy || (!edits && query.pending) ? (
          <Waiting />
        ) : (
          !inFileOnly && (
            <PairEditor
              market={market}
              rows={rows}
              onEdit={(next) => save({ rows: next, checked: false })}
              onCheck={check}
            />
          )
        )}
      </Card>
      <div class="stack">
        {edits && <OwnPairsNotice solution={solution} onDiscard={() => save(null)} />}
        {checked ? (
          <Objections
            market={market}
            quota={quota}
            checked={file ? { file } : edits ? { pairs: [...rows] } : { key: chosen.key }}
          />
        ) : (
          <Card title="Who would object?">
            <Empty>
              {inFileOnly ? 'Upload' : 'Check'} the pairs to see whether anybody has grounds to object.
            </Empty>
          </Card>
        )}
      </div>
    </div>
  );
}

function OwnPairsNotice({ solution, onDiscard }: { solution: Solution; onDiscard: () => void }): JSX.Element {
  const kept = checkEditsSurviveReload(solution.market.id);
  return (
    <Notice tone={kept ? 'plain' : 'caution'} title="These are your own pairs">
      <p class="unprinted">
        {kept
          ? 'They are kept in this browser tab until you close it, and change nothing else unless you adopt them.'
          : 'This browser cannot save them, so reloading the page will lose them.'}
      </p>
      <p class="unprinted">
        <button type="button" class="button" onClick={onDiscard}>
          Discard them and start again
        </button>
      </p>
    </Notice>
  );
}
