import type { JSX } from 'preact';
import { graphql, PAGE_INFO, type ResultOf } from '../client/graphql.js';
import { part, useQuery } from '../client/use-query.js';
import { Card } from '../components/card.js';
import { Download } from '../components/download.js';
import { Icon } from '../components/icon.js';
import { Badge } from '../components/notice.js';
import { Pager, usePages } from '../components/pager.js';
import { Loaded } from '../components/states.js';
import { withParameters } from '../navigation/location.js';
import { capitalised, counted, figure, matchingCount } from '../wording.js';
import { PairNames } from './study/person.js';
import { averageChoice, choosing, chosenName, type Study } from './study/study.js';

/** A download has a row for each pair, and must fit in a spreadsheet. */
const MOST_ROWS = 500_000;

const ALTERNATIVE = graphql(`
  fragment Alternative on Matching {
    key
    size
    rankSum
    meritSum
    differences(from: $chosen) {
      kept
      added(first: 6) {
        totalCount
        nodes {
          left
          right
        }
      }
      removed(first: 6) {
        totalCount
        nodes {
          left
          right
        }
      }
    }
  }
`);
type Alternative = ResultOf<typeof ALTERNATIVE>;

const ALTERNATIVES = graphql(
  `
    query Alternatives($runId: ID!, $chosen: String!, $first: Int, $after: String) {
      run(id: $runId) {
        stableSet {
          matchings(first: $first, after: $after) {
            pageInfo {
              ...More
            }
            nodes {
              ...Alternative
            }
          }
        }
      }
    }
  `,
  [ALTERNATIVE, PAGE_INFO],
);

function Changed({
  pairs,
  added,
}: {
  pairs: Alternative['differences']['added'];
  added?: boolean;
}): JSX.Element {
  const more = pairs.totalCount - pairs.nodes.length;
  return (
    <>
      {pairs.nodes.map((pair) => (
        <li class={added ? 'good' : 'bad'}>
          <Icon name={added ? 'plus' : 'minus'} />
          <span class="unseen">{added ? 'Adds' : 'Drops'}</span> <PairNames pair={pair} />
        </li>
      ))}
      {more > 0 && (
        <li class="muted">
          and {figure(more)} more {added ? 'added' : 'dropped'}
        </li>
      )}
    </>
  );
}

function AlternativeCard({
  study,
  matching,
  number,
}: {
  study: Study;
  matching: Alternative;
  number: number;
}): JSX.Element {
  const { key, size, meritSum, differences } = matching;
  const isChosen = key === study.chosen.key;
  return (
    <li class={isChosen ? 'card alternative chosen' : 'card alternative'}>
      <div class="row spread">
        <h3>Matching {figure(number)}</h3>
        {key === study.stableSet.recommended.key && (
          <Badge tone="plain" icon="tick">
            Recommended
          </Badge>
        )}
      </div>
      <p class="muted small">
        {counted(size, 'pair')}
        {size > 0 && (
          <>
            {' '}
            · average merit rank {(meritSum / (2 * size)).toFixed(2)} · average choice{' '}
            {averageChoice(matching)}
          </>
        )}
      </p>
      {isChosen ? (
        <p>The others are compared with this one.</p>
      ) : (
        <ul class="changes">
          <Changed pairs={differences.added} added />
          <Changed pairs={differences.removed} />
          <li class="muted">{counted(differences.kept, 'pair')} the same</li>
        </ul>
      )}
      <a class="button" href={study.link('answer', choosing(study, key))}>
        Open<span class="unseen"> matching {figure(number)}</span>
      </a>
    </li>
  );
}

export function AlternativesView({ study }: { study: Study }): JSX.Element {
  const { run, quota, stableSet, chosen } = study;
  const pages = usePages(9);
  const query = useQuery(ALTERNATIVES, { runId: run.id, chosen: chosen.key, ...pages.page });
  const limit = Math.max(1, Math.floor(MOST_ROWS / Math.max(1, stableSet.recommended.size)));
  const capped = BigInt(stableSet.count) > limit;
  return (
    <>
      <Card
        title={capitalised(matchingCount(stableSet))}
        lead={
          stableSet.count === '1' && stableSet.countIsExact
            ? 'There is no other stable way to fill this quota.'
            : `Each is a stable way to use this quota. The pairs that it adds (+) and drops (−) are marked against ${chosenName(study)}. Lower averages are better.`
        }
        actions={
          <Download
            url={withParameters(stableSet.matchingsUrl, { limit })}
            name={`matchings-quota-${quota}.csv`}
          >
            {capped ? `First ${figure(limit)} matchings (CSV)` : 'All matchings (CSV)'}
          </Download>
        }
      />
      <Loaded from={part(query, (data) => data.run?.stableSet?.matchings)}>
        {(matchings) => (
          <>
            <ol class="alternatives">
              {matchings.nodes.map((matching, at) => (
                <AlternativeCard
                  key={matching.key}
                  study={study}
                  matching={matching}
                  number={pages.skipped + at + 1}
                />
              ))}
            </ol>
            <Pager
              pages={pages}
              of={matchings}
              total={`${stableSet.countIsExact ? '' : 'at least '}${figure(stableSet.count)}`}
            />
          </>
        )}
      </Loaded>
    </>
  );
}
