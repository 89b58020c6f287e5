import type { JSX } from 'preact';
import { graphql, PAGE_INFO, type ResultOf } from '../client/graphql.js';
import { useList } from '../client/use-list.js';
import { Card } from '../components/card.js';
import { Pager } from '../components/pager.js';
import { Empty, Loaded } from '../components/states.js';
import { RunBadge } from '../components/verdict.js';
import { roundPath, viewPath } from '../navigation/routes.js';
import { atQuota, dateAndTime, figure } from '../wording.js';
import { marketName } from './market.js';

const RUN_PAGE = graphql(
  `
    fragment RunPage on RunConnection {
      totalCount
      pageInfo {
        ...More
      }
      nodes {
        id
        kind
        quota
        from
        to
        status
        verdict
        createdAt
        market {
          id
          name
        }
      }
    }
  `,
  [PAGE_INFO],
);
type Run = ResultOf<typeof RUN_PAGE>['nodes'][number];

const RUNS = graphql(
  `
    query Runs($marketId: ID!, $ofMarket: Boolean!, $first: Int, $after: String) {
      runs(first: $first, after: $after) @skip(if: $ofMarket) {
        ...RunPage
      }
      market(id: $marketId) @include(if: $ofMarket) {
        runs(first: $first, after: $after) {
          ...RunPage
        }
      }
    }
  `,
  [RUN_PAGE],
);

/** Not every kind has a page. */
function described({ id, kind, market, ...run }: Run): { text: string; href?: string } {
  const [quota, from, to] = [run.quota ?? 0, run.from ?? 0, run.to ?? 0];
  switch (kind) {
    case 'SOLVE':
      return {
        text: run.quota === null ? 'No quota' : `Quota ${figure(quota)}`,
        href: viewPath(market.id, run.quota, 'answer', { run: id }),
      };
    case 'DECISION':
      return { text: `Proof of a decision ${atQuota(run.quota)}`, href: roundPath(market.id, 'changes') };
    case 'STEP':
      return {
        text: `From quota ${figure(from)} to ${figure(to)}`,
        href: viewPath(market.id, from, 'what-if', { to }),
      };
    case 'LADDER':
      return { text: `Chart of quotas ${figure(from)} to ${figure(to)}` };
    case 'PAIRWISE':
      return { text: `Pairwise-stable matchings at quota ${figure(quota)}` };
    case 'CLAIMED':
      return { text: `Another program’s list ${atQuota(run.quota)}` };
  }
}

/** The runs of one market, or of all. */
export function RunHistory({ marketId }: { marketId?: string }): JSX.Element {
  const runs = useList(
    RUNS,
    { marketId: marketId ?? '', ofMarket: marketId !== undefined },
    (data) => data.runs ?? data.market?.runs,
    { pageSize: 6, mostPrinted: 100 },
  );
  return (
    <Card title="Earlier runs">
      <Loaded from={runs.query}>
        {() =>
          runs.total === 0 ? (
            <Empty>Nothing has been solved yet.</Empty>
          ) : (
            <>
              <ul class="list">
                {runs.rows.map((run) => {
                  const { text, href } = described(run);
                  return (
                    <li key={run.id} class="row spread">
                      <div>
                        {href ? (
                          <a class="person" href={href}>
                            {text}
                          </a>
                        ) : (
                          text
                        )}
                        <p class="muted small">
                          {!marketId && (
                            <>
                              <bdi>{marketName(run.market)}</bdi> ·{' '}
                            </>
                          )}
                          {dateAndTime(run.createdAt)}
                        </p>
                      </div>
                      <RunBadge run={run} />
                    </li>
                  );
                })}
              </ul>
              <Pager of={runs} />
            </>
          )
        }
      </Loaded>
    </Card>
  );
}
