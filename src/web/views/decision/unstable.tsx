import type { JSX } from 'preact';
import { firstRows } from '../../client/connection.js';
import { gone } from '../../client/failure.js';
import { graphql, PAGE_INFO } from '../../client/graphql.js';
import { request } from '../../client/request.js';
import { revise } from '../../client/rounds.js';
import { useList } from '../../client/use-list.js';
import { part } from '../../client/use-query.js';
import { ActionButton } from '../../components/action-button.js';
import { Notice } from '../../components/notice.js';
import { Pager } from '../../components/pager.js';
import { Loaded } from '../../components/states.js';
import { navigate } from '../../navigation/location.js';
import { viewPath } from '../../navigation/routes.js';
import { counted, plainSentence } from '../../wording.js';
import { OBJECTION_PAGE, ObjectionList } from '../check/objections.js';
import { PairList } from '../solution/person.js';
import { type DecisionProps, isUpToDate } from './decision-frame.js';

const CHANGED_PAIRS = graphql(
  `
    fragment CommitteePairs on NamedPairConnection {
      totalCount
      pageInfo {
        ...More
      }
      nodes {
        left
        right
      }
    }
  `,
  [PAGE_INFO],
);

const OBJECTIONS = graphql(
  `
    query DecisionObjections($id: ID!, $notion: Notion!, $first: Int, $after: String) {
      decision(id: $id) {
        changedPairs(first: 10) {
          ...CommitteePairs
        }
        check {
          faults
          blocking(notion: $notion, first: $first, after: $after) {
            ...Objections
          }
        }
      }
    }
  `,
  [CHANGED_PAIRS, OBJECTION_PAGE],
);

const ALL_CHANGED = graphql(
  `
    query AllChangedPairs($id: ID!, $first: Int, $after: String) {
      decision(id: $id) {
        changedPairs(first: $first, after: $after) {
          ...CommitteePairs
        }
      }
    }
  `,
  [CHANGED_PAIRS],
);

/** Why a decision has no certificate, and the way to one that keeps what the committee changed. */
export function Unstable(props: DecisionProps): JSX.Element {
  const { market, decision } = props;
  const { id, quota } = decision;
  const objections = useList(
    OBJECTIONS,
    { id, notion: quota === null ? 'ORDINARY' : 'CUTOFF' },
    (data) => data.decision?.check.blocking,
    { pageSize: 3, mostPrinted: 100 },
  );
  const fixAndSolve = async (): Promise<void> => {
    const { rows } = await firstRows(
      async (page) =>
        (await request(ALL_CHANGED, { id, ...page })).decision?.changedPairs ?? Promise.reject(gone()),
      decision.size,
    );
    const revision = await revise(
      market.id,
      rows.map((pair) => ({ kind: 'FIX', ...pair })),
    );
    navigate(viewPath(revision, quota, 'answer'));
  };
  return (
    <Notice tone="bad" title="These pairs are not stable, so they have no certificate">
      <Loaded from={part(objections.query, (data) => data.decision)}>
        {({ check: { faults }, changedPairs: { nodes, totalCount } }) => (
          <>
            {faults.map((fault) => (
              <p>{plainSentence(fault)}</p>
            ))}
            {totalCount > 0 && isUpToDate(props) && (
              <>
                <p class="unprinted">
                  You changed {counted(totalCount, 'pair')} from the recommendation:{' '}
                  <PairList pairs={nodes} total={totalCount} />. You can keep{' '}
                  {totalCount === 1 ? 'it' : 'them'}, and have the other places filled in a stable way.
                </p>
                <ActionButton primary work={fixAndSolve}>
                  Fix the changed pairs and solve the rest
                </ActionButton>
              </>
            )}
            {objections.rows.length > 0 && <p>{counted(objections.total ?? 0, 'pair')} would object:</p>}
            <ObjectionList objections={objections.rows} />
            <Pager of={objections} />
          </>
        )}
      </Loaded>
    </Notice>
  );
}
