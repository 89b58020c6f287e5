import type { JSX } from 'preact';
import { graphql, PAGE_INFO } from '../../client/graphql.js';
import { useList } from '../../client/use-list.js';
import { part, useQuery } from '../../client/use-query.js';
import { Card } from '../../components/card.js';
import { Notice } from '../../components/notice.js';
import { Pager } from '../../components/pager.js';
import { Empty, Loaded } from '../../components/states.js';
import { fixedAside } from '../../components/verdict.js';
import type { Quota } from '../../navigation/routes.js';
import { atQuota, counted, figure, withoutOverrides } from '../../wording.js';
import { AdoptButton } from '../decision/adopt-button.js';
import type { Decision, Market } from '../market.js';
import { PairList } from '../solution/person.js';
import { MOVE, MoveFigures, MoveTable } from '../what-if/move-table.js';

const WAYS_ON = graphql(`
  query WaysOn($marketId: ID!, $decisionId: ID!, $quota: Int) {
    market(id: $marketId) {
      waysOn(decisionId: $decisionId, quota: $quota) {
        quota
        whyNot
      }
    }
  }
`);

const WAY = graphql(
  `
    fragment Way on WayOn {
      size
      dropped(first: 5) {
        totalCount
        nodes {
          pair {
            left
            right
          }
          reason
        }
      }
      check {
        feasible
        blocking(notion: $notion, first: 1) {
          totalCount
        }
      }
      differences {
        kept
        moves(first: $first, after: $after) {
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
  `,
  [MOVE, PAGE_INFO],
);

const WAY_ON = graphql(
  `
    query WayOn(
      $marketId: ID!
      $decisionId: ID!
      $quota: Int
      $notion: Notion!
      $keeps: Boolean!
      $first: Int
      $after: String
    ) {
      market(id: $marketId) {
        waysOn(decisionId: $decisionId, quota: $quota) {
          keepPairs @include(if: $keeps) {
            ...Way
          }
          leastDisruption @skip(if: $keeps) {
            ...Way
          }
        }
      }
    }
  `,
  [WAY],
);

interface Props {
  market: Market;
  decision: Decision;
}

function Way({ market, decision, quota, keeps }: Props & { quota: Quota; keeps: boolean }): JSX.Element {
  const moves = useList(
    WAY_ON,
    {
      marketId: market.id,
      decisionId: decision.id,
      quota,
      notion: quota === null ? 'ORDINARY' : 'CUTOFF',
      keeps,
    },
    ({ market }) => (market?.waysOn.keepPairs ?? market?.waysOn.leastDisruption)?.differences.moves,
    { pageSize: 8 },
  );
  return (
    <Card
      title={keeps ? 'Keep the pairs, and fill the gaps' : 'Stay stable, and move as few as possible'}
      lead={
        keeps
          ? 'Every pair that can stay together does. Those pairs become fixed, so the proof covers only the new ones.'
          : 'Of the fullest stable matchings, this keeps the most pairs. No more pairs become fixed.'
      }
    >
      <Loaded
        from={part(moves.query, ({ market }) => market?.waysOn.keepPairs ?? market?.waysOn.leastDisruption)}
      >
        {({ size, dropped, check, differences: { kept } }) => (
          <>
            <MoveFigures before={decision.size} after={size} kept={kept} />
            {check.blocking.totalCount > 0 ? (
              <Notice tone="caution">
                <p>
                  {counted(check.blocking.totalCount, 'pair')} of people who are kept apart would have grounds
                  to object.
                </p>
              </Notice>
            ) : (
              check.feasible && (
                <Notice tone="good">
                  <p>{fixedAside(market.fixed.totalCount, 'Nobody has grounds to object.')}</p>
                </Notice>
              )
            )}
            {moves.total === 0 ? (
              <Empty>Nobody moves.</Empty>
            ) : (
              <MoveTable
                market={market}
                moves={moves.rows}
                label={`Who would move if you ${keeps ? 'fill the gaps' : 'stay stable'}`}
              />
            )}
            <Pager of={moves} />
            {dropped.totalCount > 0 && (
              <ul class="warnings small muted">
                {[...new Set(dropped.nodes.map(({ reason }) => reason))].map((reason) => (
                  <li>
                    <PairList
                      pairs={dropped.nodes.filter((each) => each.reason === reason).map(({ pair }) => pair)}
                    />{' '}
                    cannot stay. {withoutOverrides(reason)}
                  </li>
                ))}
                {dropped.totalCount > dropped.nodes.length && (
                  <li>Nor can {figure(dropped.totalCount - dropped.nodes.length)} more.</li>
                )}
              </ul>
            )}
            <AdoptButton
              primary
              adoption={{
                marketId: market.id,
                quota,
                [keeps ? 'fillGapsFrom' : 'leastDisruptionFrom']: decision.id,
              }}
            >
              {keeps ? 'Fill the gaps' : 'Adopt the stable pairs'}
            </AdoptButton>
          </>
        )}
      </Loaded>
    </Card>
  );
}

/** The two ways on from a decision, side by side. With `quota` undefined, they are at the quota that stands. */
export function WaysOn({ market, decision, quota }: Props & { quota: Quota | undefined }): JSX.Element {
  const query = useQuery(WAYS_ON, { marketId: market.id, decisionId: decision.id, quota });
  return (
    <Loaded from={part(query, (data) => data.market?.waysOn)}>
      {({ quota, whyNot }) =>
        whyNot !== null ? (
          <Notice tone="bad" title={`There is no way on ${atQuota(quota)}`}>
            <p>{withoutOverrides(whyNot)}</p>
          </Notice>
        ) : (
          <>
            <Notice tone="plain" title={`Next: choose how to go on ${atQuota(quota)}`}>
              <p>
                The {counted(decision.size, 'pair')} that you adopted stay in force until you do. If more has
                changed, record that first, below.
              </p>
            </Notice>
            <div class="columns even ways">
              <Way market={market} decision={decision} quota={quota} keeps />
              <Way market={market} decision={decision} quota={quota} keeps={false} />
            </div>
          </>
        )
      }
    </Loaded>
  );
}
