import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { graphql, PAGE_INFO } from '../../client/graphql.js';
import { useList } from '../../client/use-list.js';
import { part, useQuery } from '../../client/use-query.js';
import { useRun } from '../../client/use-run.js';
import { Card } from '../../components/card.js';
import { Download } from '../../components/download.js';
import { SearchBox } from '../../components/fields.js';
import { Icon } from '../../components/icon.js';
import { Pager } from '../../components/pager.js';
import { RunResult } from '../../components/progress.js';
import { Empty, Loaded } from '../../components/states.js';
import { VerdictWarning } from '../../components/verdict.js';
import { roundPath, viewPath } from '../../navigation/routes.js';
import { figure } from '../../wording.js';
import { chosenName, fileName, type Solution } from '../solution/solution.js';
import { MOVE, MoveFigures, MoveTable } from './move-table.js';

const PAGE = 12;

const LEAST_DISRUPTION = graphql(`
  query LeastDisruption($runId: ID!, $key: String!) {
    run(id: $runId) {
      stableSet {
        leastDisruption(key: $key) {
          matching {
            key
            size
            downloadUrl
          }
          differences {
            kept
            joins
            leaves
            changes
          }
        }
      }
    }
  }
`);

const MOVES = graphql(
  `
    query Moves($marketId: ID!, $from: String!, $to: String!, $search: String, $first: Int, $after: String) {
      market(id: $marketId) {
        matching(key: $to) {
          differences(from: $from) {
            moves(search: $search, first: $first, after: $after) {
              totalCount
              pageInfo {
                ...More
              }
              nodes {
                ...Move
              }
            }
          }
        }
      }
    }
  `,
  [MOVE, PAGE_INFO],
);

function Moves({
  solution,
  to,
  searchable,
}: {
  solution: Solution;
  to: string;
  searchable: boolean;
}): JSX.Element {
  const { market, chosen } = solution;
  const [search, setSearch] = useState('');
  const moves = useList(
    MOVES,
    { marketId: market.id, from: chosen.key, to, search },
    (data) => data.market?.matching.differences.moves,
    { pageSize: PAGE },
  );
  return (
    <>
      {searchable && (
        <div class="row">
          <SearchBox label="Find a person" onSearch={setSearch} />
        </div>
      )}
      <Loaded from={moves.query}>
        {() =>
          moves.total === 0 ? (
            <Empty>
              {search
                ? 'Nobody of that name is affected.'
                : 'Nobody is affected: the same pairs stay stable.'}
            </Empty>
          ) : (
            <>
              <MoveTable market={market} moves={moves.rows} label="Who is affected" />
              <Pager of={moves} />
            </>
          )
        }
      </Loaded>
    </>
  );
}

function LeastDisruption({
  solution,
  to,
  runId,
}: {
  solution: Solution;
  to: number;
  runId: string;
}): JSX.Element {
  const query = useQuery(LEAST_DISRUPTION, { runId, key: solution.chosen.key });
  return (
    <Loaded from={part(query, (data) => data.run?.stableSet?.leastDisruption)}>
      {({ matching, differences: { kept, joins, leaves, changes } }) => (
        <>
          <MoveFigures before={solution.chosen.size} after={matching.size} kept={kept} />
          <Moves solution={solution} to={matching.key} searchable={joins + leaves + changes > PAGE} />
          <div class="row">
            <a class="button" href={viewPath(solution.market.id, to, 'answer', { matching: matching.key })}>
              Open the new pairs <Icon name="next" />
            </a>
            <Download url={matching.downloadUrl} name={fileName('pairs', to, 'csv')}>
              New pairs (CSV)
            </Download>
            {solution.isAdopted && (
              <a class="button primary" href={roundPath(solution.market.latest.id, 'changes', { to })}>
                Change the decision <Icon name="next" />
              </a>
            )}
          </div>
        </>
      )}
    </Loaded>
  );
}

export function Disruption({ solution, to }: { solution: Solution; to: number }): JSX.Element {
  const { market, quota } = solution;
  const live = useRun({ kind: 'SOLVE', marketId: market.id, quota: to });
  return (
    <Card
      title={`The gentlest change from ${quota === null ? 'no quota' : figure(quota)} to ${figure(to)}`}
      lead={`Of the fullest stable matchings at the new quota, this keeps the most pairs of ${chosenName(solution)}.`}
    >
      <VerdictWarning verdict={live.run?.verdict} href={viewPath(market.id, to, 'certificate')} />
      <RunResult of={live} doing={`Solving at quota ${figure(to)}…`}>
        {({ id }) => <LeastDisruption solution={solution} to={to} runId={id} />}
      </RunResult>
    </Card>
  );
}
