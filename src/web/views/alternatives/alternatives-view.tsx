import type { JSX } from 'preact';
import { graphql, PAGE_INFO, type ResultOf } from '../../client/graphql.js';
import { useList } from '../../client/use-list.js';
import { Card } from '../../components/card.js';
import { Download } from '../../components/download.js';
import { Badge } from '../../components/notice.js';
import { Pager } from '../../components/pager.js';
import { Loaded } from '../../components/states.js';
import { withParameters } from '../../navigation/location.js';
import { atQuota, capitalised, figure, matchingCount } from '../../wording.js';
import { averageRank, selectionByKey, chosenName, fileName, type Solution } from '../solution/solution.js';
import { CHANGED_PAIRS, Changes, ChangesOnRequest } from './changes.js';

/** A download has a row for each pair, and must fit in a spreadsheet. */
const MOST_ROWS = 500_000;

/** Above this many pairs a page is shorter, and has only the counts of what changes. */
const LARGE = 500;

const ALTERNATIVE = graphql(
  `
    fragment Alternative on Matching {
      key
      size
      rankSum
      meritSum
      differences(from: $from) {
        kept
        ...ChangedPairs @include(if: $withNames)
      }
    }
  `,
  [CHANGED_PAIRS],
);
type Alternative = ResultOf<typeof ALTERNATIVE>;

const ALTERNATIVES = graphql(
  `
    query Alternatives($runId: ID!, $from: String, $withNames: Boolean!, $first: Int, $after: String) {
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

function AlternativeRow({
  solution,
  matching,
  number,
}: {
  solution: Solution;
  matching: Alternative;
  number: number;
}): JSX.Element {
  const { key, size, meritSum, differences } = matching;
  const isChosen = key === solution.chosen.key;
  return (
    <li class={isChosen ? 'card alternative chosen' : 'card alternative'}>
      <div class="stack tight">
        <div class="row">
          <h3>
            <a href={solution.link('answer', selectionByKey(solution, key))}>Matching {figure(number)}</a>
          </h3>
          {key === solution.stableSet.recommended.key && (
            <Badge tone="plain" icon="tick">
              Recommended
            </Badge>
          )}
          {isChosen && solution.isAdopted && <Badge tone="good">Adopted</Badge>}
        </div>
        <dl class="facts small number">
          <dt>Pairs</dt>
          <dd>{figure(size)}</dd>
          <dt>Average merit rank</dt>
          <dd>{averageRank(meritSum, size, solution.market)}</dd>
          <dt>Average choice</dt>
          <dd>{averageRank(matching.rankSum, size, solution.market)}</dd>
        </dl>
      </div>
      {isChosen ? (
        <p class="muted">The others are compared with this one.</p>
      ) : 'added' in differences ? (
        <Changes added={differences.added} removed={differences.removed} />
      ) : (
        <ChangesOnRequest solution={solution} matching={matching} kept={differences.kept} />
      )}
    </li>
  );
}

export function AlternativesView({ solution }: { solution: Solution }): JSX.Element {
  const { market, run, quota, stableSet, chosen } = solution;
  const large = stableSet.recommended.size > LARGE;
  const matchings = useList(
    ALTERNATIVES,
    { runId: run.id, from: chosen.key === stableSet.recommended.key ? null : chosen.key, withNames: !large },
    (data) => data.run?.stableSet?.matchings,
    { pageSize: large ? 5 : 8, mostPrinted: large ? 10 : 100, name: 'alternativesPage' },
  );
  const limit = Math.max(1, Math.floor(MOST_ROWS / Math.max(1, stableSet.recommended.size)));
  const capped = BigInt(stableSet.count) > limit;
  return (
    <>
      <Card
        title={capitalised(matchingCount(stableSet))}
        lead={
          stableSet.count === '1' && stableSet.countIsExact ? (
            `There is no other stable way to pair these people ${atQuota(quota)}.`
          ) : (
            <>
              Each is a stable way to pair these people {atQuota(quota)}, shown by what it would change in{' '}
              {chosenName(solution)}. That has an average merit rank of{' '}
              {averageRank(chosen.meritSum, chosen.size, market)} and an average choice of{' '}
              {averageRank(chosen.rankSum, chosen.size, market)}; lower is better.{' '}
              {market.acceptable !== 'MUTUAL' &&
                'A partner who was not listed counts as one below the last choice. '}
              {market.fixed.totalCount > 0 && 'Fixed pairs are in every matching, and in neither average. '}
              <span class="unprinted">Select a matching to see all its pairs.</span>
            </>
          )
        }
        actions={
          <Download
            url={withParameters(stableSet.matchingsUrl, { limit })}
            name={fileName('matchings', quota, 'csv')}
          >
            {capped ? `First ${figure(limit)} matchings (CSV)` : 'All matchings (CSV)'}
          </Download>
        }
      />
      <Loaded from={matchings.query}>
        {() => (
          <>
            <ol class="alternatives">
              {matchings.rows.map((matching, at) => (
                <AlternativeRow
                  key={matching.key}
                  solution={solution}
                  matching={matching}
                  number={matchings.skipped + at + 1}
                />
              ))}
            </ol>
            <Pager of={matchings} total={stableSet} />
          </>
        )}
      </Loaded>
    </>
  );
}
