import type { ComponentChildren, JSX } from 'preact';
import { graphql, PAGE_INFO, type ResultOf } from '../../client/graphql.js';
import { useList } from '../../client/use-list.js';
import { SearchBox } from '../../components/fields.js';
import { Pager } from '../../components/pager.js';
import { Empty, Loaded } from '../../components/states.js';
import { useRemembered } from '../../navigation/remembered.js';
import { figure, ordinal, type Side, SIDES, type Sides } from '../../wording.js';
import { FixedMark } from '../solution/person.js';
import type { Shown } from './shown.js';

const PAIR_PAGE = graphql(
  `
    fragment PairPage on PairConnection {
      totalCount
      pageInfo {
        ...More
      }
      nodes {
        left
        right
        leftRank
        rightRank
        leftListing
        rightListing
        leftMerit
        rightMerit
        isFixed
      }
    }
  `,
  [PAGE_INFO],
);
type Pair = ResultOf<typeof PAIR_PAGE>['nodes'][number];

const PAIRS = graphql(
  `
    query Pairs(
      $id: ID!
      $key: String!
      $isDecision: Boolean!
      $search: String
      $first: Int
      $after: String
    ) {
      run(id: $id) @skip(if: $isDecision) {
        stableSet {
          matching(key: $key) {
            pairPage(search: $search, first: $first, after: $after) {
              ...PairPage
            }
          }
        }
      }
      decision(id: $id) @include(if: $isDecision) {
        pairs(search: $search, first: $first, after: $after) {
          ...PairPage
        }
      }
    }
  `,
  [PAIR_PAGE],
);

interface Props {
  sides: Sides;
  shown: Shown;
  /** Where a name leads, and the sentence that says so. */
  hrefOf: (side: Side, id: string) => string;
  hint: string;
  /** Stands beside the search. */
  children?: ComponentChildren;
}

function Partner({ pair, side, hrefOf }: Pick<Props, 'hrefOf'> & { pair: Pair; side: Side }): JSX.Element {
  const own = side === 'LEFT' ? 'left' : 'right';
  const [id, merit, rank, listing] = [
    pair[own],
    pair[`${own}Merit`],
    pair[`${own}Rank`],
    pair[`${own}Listing`],
  ];
  return (
    <td>
      <div class="partner">
        <span class="merit">
          <span class="unseen">{merit === 0 ? 'Not eligible ' : 'Merit rank '}</span>
          {merit === 0 ? '–' : figure(merit)}
        </span>
        <a class="person" href={hrefOf(side, id)}>
          <bdi>{id}</bdi>
        </a>
        {listing === 'UNLISTED' ? (
          <span class="choice">partner not listed</span>
        ) : (
          <span class={rank === 1 ? 'choice first' : 'choice'}>
            gets {listing === 'TIED' && 'joint '}
            {ordinal(rank)} choice
          </span>
        )}
      </div>
    </td>
  );
}

export function PairTable({ sides, shown, hrefOf, hint, children }: Props): JSX.Element {
  const [search, setSearch] = useRemembered('pairSearch', '');
  const pairs = useList(
    PAIRS,
    { ...shown, search },
    ({ run, decision }) => decision?.pairs ?? run?.stableSet?.matching.pairPage,
    { pageSize: 20, name: 'pairPage' },
  );
  const hasFixed = pairs.rows.some(({ isFixed }) => isFixed);
  return (
    <>
      <div class="row spread">
        <SearchBox label="Find a person" initial={search} onSearch={setSearch} />
        {children}
      </div>
      <Loaded from={pairs.query}>
        {() =>
          pairs.total === 0 ? (
            <Empty>{search ? 'Nobody of that name is in these pairs.' : 'There are no pairs.'}</Empty>
          ) : (
            <>
              <table class="pairs" aria-label="Pairs">
                <thead>
                  <tr>
                    <th>{sides.LEFT.One}</th>
                    <th>{sides.RIGHT.One}</th>
                    {hasFixed && (
                      <th class="mark">
                        <span class="unseen">Fixed</span>
                      </th>
                    )}
                  </tr>
                </thead>
                <tbody>
                  {pairs.rows.map((pair) => (
                    <tr key={JSON.stringify([pair.left, pair.right])}>
                      {SIDES.map((side) => (
                        <Partner pair={pair} side={side} hrefOf={hrefOf} />
                      ))}
                      {hasFixed && <td class="mark">{pair.isFixed && <FixedMark />}</td>}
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
        {hasFixed && 'A fixed pair is together by your decision, and is outside the claim of stability. '}
        <span class="unprinted">{hint}</span>
      </p>
    </>
  );
}
