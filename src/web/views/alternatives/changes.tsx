import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { graphql, type ResultOf } from '../../client/graphql.js';
import { part, useQuery } from '../../client/use-query.js';
import { Icon } from '../../components/icon.js';
import { Loaded } from '../../components/states.js';
import { counted, figure } from '../../wording.js';
import { PairNames } from '../solution/person.js';
import type { Solution } from '../solution/solution.js';

export const CHANGED_PAIRS = graphql(`
  fragment ChangedPairs on Differences {
    added(first: 5) {
      totalCount
      nodes {
        left
        right
      }
    }
    removed(first: 5) {
      totalCount
      nodes {
        left
        right
      }
    }
  }
`);
type ChangedPairs = ResultOf<typeof CHANGED_PAIRS>;

const CHANGES_OF_ONE = graphql(
  `
    query ChangesOfOne($marketId: ID!, $from: String!, $to: String!) {
      market(id: $marketId) {
        matching(key: $to) {
          differences(from: $from) {
            ...ChangedPairs
          }
        }
      }
    }
  `,
  [CHANGED_PAIRS],
);

function Changed({ pairs, added }: { pairs: ChangedPairs['added']; added?: boolean }): JSX.Element {
  const more = pairs.totalCount - pairs.nodes.length;
  return (
    <div class="stack tight">
      <h4 class="muted small">
        {added ? 'Adds' : 'Drops'} {counted(pairs.totalCount, 'pair')}
      </h4>
      <ul class="changes">
        {pairs.nodes.map((pair) => (
          <li class={added ? 'good' : 'bad'}>
            <Icon name={added ? 'plus' : 'minus'} />
            <PairNames pair={pair} />
          </li>
        ))}
        {more > 0 && <li class="muted">and {figure(more)} more</li>}
      </ul>
    </div>
  );
}

export function Changes({ added, removed }: ChangedPairs): JSX.Element {
  return (
    <div class="both-ways">
      <Changed pairs={added} added />
      <Changed pairs={removed} />
    </div>
  );
}

interface Props {
  solution: Solution;
  matching: { readonly key: string; readonly size: number };
  kept: number;
}

function FetchedChanges({ solution: { market, chosen }, matching }: Props): JSX.Element {
  const query = useQuery(CHANGES_OF_ONE, { marketId: market.id, from: chosen.key, to: matching.key });
  return (
    <Loaded from={part(query, (data) => data.market?.matching.differences)}>
      {(changes) => <Changes {...changes} />}
    </Loaded>
  );
}

/** In a large market the names are slow to find, so they are fetched only for a matching that is opened. */
export function ChangesOnRequest(props: Props): JSX.Element {
  const { solution, matching, kept } = props;
  const [asked, setAsked] = useState(false);
  return (
    <details onToggle={() => setAsked(true)}>
      <summary>
        Adds {counted(matching.size - kept, 'pair')} and drops {figure(solution.chosen.size - kept)}
      </summary>
      {asked && <FetchedChanges {...props} />}
    </details>
  );
}
