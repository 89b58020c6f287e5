import type { JSX } from 'preact';
import { graphql, PAGE_INFO } from '../../client/graphql.js';
import { useList } from '../../client/use-list.js';
import { Download } from '../../components/download.js';
import { SearchBox } from '../../components/fields.js';
import { Pager } from '../../components/pager.js';
import { Empty, Loaded } from '../../components/states.js';
import { useRemembered } from '../../navigation/remembered.js';
import { figure, ordinal, type Side } from '../../wording.js';
import { hasSeats } from '../market.js';
import { Person } from '../solution/person.js';
import type { Solution } from '../solution/solution.js';

const PAIRS = graphql(
  `
    query Pairs($marketId: ID!, $key: String!, $search: String, $first: Int, $after: String) {
      market(id: $marketId) {
        matching(key: $key) {
          pairPage(search: $search, first: $first, after: $after) {
            totalCount
            pageInfo {
              ...More
            }
            nodes {
              left
              right
              leftRank
              rightRank
              leftMerit
              rightMerit
            }
          }
        }
      }
    }
  `,
  [PAGE_INFO],
);

interface PartnerProps {
  solution: Solution;
  side: Side;
  id: string;
  merit: number;
  rank: number;
}

function Partner({ solution, side, id, merit, rank }: PartnerProps): JSX.Element {
  return (
    <td>
      <div class="partner">
        <span class="merit">
          <span class="unseen">Merit rank </span>
          {figure(merit)}
        </span>
        <Person solution={solution} side={side} id={id} />
        <span class={rank === 1 ? 'choice first' : 'choice'}>gets {ordinal(rank)} choice</span>
      </div>
    </td>
  );
}

export function PairTable({ solution }: { solution: Solution }): JSX.Element {
  const { market, quota, chosen } = solution;
  const [search, setSearch] = useRemembered('pairSearch', '');
  const pairs = useList(
    PAIRS,
    { marketId: market.id, key: chosen.key, search },
    (data) => data.market?.matching.pairPage,
    { pageSize: 20, name: 'pairPage' },
  );
  if (chosen.size === 0) return <Empty>No two people list each other, so nobody can be matched.</Empty>;
  return (
    <>
      <div class="row spread">
        <SearchBox label="Find a person" initial={search} onSearch={setSearch} />
        <Download url={chosen.downloadUrl} name={`pairs-quota-${quota}.csv`}>
          Pairs (CSV)
        </Download>
      </div>
      <Loaded from={pairs.query}>
        {() =>
          pairs.total === 0 ? (
            <Empty>Nobody of that name is in these pairs.</Empty>
          ) : (
            <>
              <table class="pairs" aria-label="Pairs">
                <thead>
                  <tr>
                    <th>{market.sides.LEFT.One}</th>
                    <th>{market.sides.RIGHT.One}</th>
                  </tr>
                </thead>
                <tbody>
                  {pairs.rows.map((pair) => (
                    <tr key={`${pair.leftMerit} ${pair.rightMerit}`}>
                      <Partner
                        solution={solution}
                        side="LEFT"
                        id={pair.left}
                        merit={pair.leftMerit}
                        rank={pair.leftRank}
                      />
                      <Partner
                        solution={solution}
                        side="RIGHT"
                        id={pair.right}
                        merit={pair.rightMerit}
                        rank={pair.rightRank}
                      />
                    </tr>
                  ))}
                </tbody>
              </table>
              <Pager of={pairs} />
            </>
          )
        }
      </Loaded>
      <p class="muted small">
        The number before a name is that person’s merit rank.{' '}
        <span class="unprinted">Select a name to see why they have this partner.</span>
        {hasSeats(market) &&
          ' Where somebody takes several partners, each of their places counts as a rank of its own, in merit and in the figures above.'}
      </p>
    </>
  );
}
