import type { JSX } from 'preact';
import { ChoicesChart, FullnessChart } from '../../charts/choices-chart.js';
import { graphql } from '../../client/graphql.js';
import { both, part, useQuery } from '../../client/use-query.js';
import { Card } from '../../components/card.js';
import { Loaded } from '../../components/states.js';
import { SIDES } from '../../wording.js';
import type { Solution } from '../solution/solution.js';
import { countChoices } from './count-choices.js';

/** The page counts from everybody's list, and takes each side in one page. */
const MOST_PEOPLE = 1000;
const MOST_ACCEPTABLE_PAIRS = 50_000;

const LISTS = graphql(`
  query Lists($marketId: ID!, $left: Int!, $right: Int!) {
    market(id: $marketId) {
      LEFT: people(side: LEFT, first: $left) {
        nodes {
          id: personId
          eligible
          capacity
          prefers
        }
      }
      RIGHT: people(side: RIGHT, first: $right) {
        nodes {
          id: personId
          eligible
          capacity
          prefers
        }
      }
    }
  }
`);

const ALL_PAIRS = graphql(`
  query AllPairs($marketId: ID!, $key: String!) {
    market(id: $marketId) {
      matching(key: $key) {
        pairs {
          left
          right
        }
      }
    }
  }
`);

function CountedChoices({ solution: { market, chosen } }: { solution: Solution }): JSX.Element | null {
  const lists = useQuery(LISTS, {
    marketId: market.id,
    left: market.left.people,
    right: market.right.people,
  });
  const pairs = useQuery(ALL_PAIRS, { marketId: market.id, key: chosen.key });
  // A server may be set to give smaller pages.
  if (lists.failure?.code === 'PAGE_TOO_LARGE') return null;
  return (
    <Card
      title="Who got which choice"
      lead="Everybody who is eligible, by how high their partner was on their own list."
    >
      <Loaded
        from={part(both(lists, pairs), ([a, b]) => a.market && b.market && { ...a.market, ...b.market })}
      >
        {({ LEFT, RIGHT, matching }) => {
          const counted = {
            LEFT: countChoices(
              LEFT.nodes.filter(({ eligible }) => eligible),
              matching.pairs.map(({ left, right }) => [left, right]),
            ),
            RIGHT: countChoices(
              RIGHT.nodes.filter(({ eligible }) => eligible),
              matching.pairs.map(({ left, right }) => [right, left]),
            ),
          };
          const seated = SIDES.find((side) => counted[side].places.some(({ capacity }) => capacity > 1));
          return (
            <>
              <ChoicesChart
                sides={market.sides}
                counts={{ LEFT: counted.LEFT.counts, RIGHT: counted.RIGHT.counts }}
              />
              {seated && (
                <>
                  <p class="muted small">
                    {market.sides[seated].Many} with several partners count once for each.
                  </p>
                  <FullnessChart words={market.sides[seated]} places={counted[seated].places} />
                </>
              )}
            </>
          );
        }}
      </Loaded>
    </Card>
  );
}

/** Nothing where lists have ties: the API gives them broken, and a tied first choice would pass for a second. */
export function ChoicesSummary({ solution }: { solution: Solution }): JSX.Element | null {
  const { left, right, acceptablePairs, tieBreak } = solution.market;
  const isSmall =
    Math.max(left.people, right.people) <= MOST_PEOPLE && acceptablePairs <= MOST_ACCEPTABLE_PAIRS;
  if (!isSmall || tieBreak?.tiesInLists || solution.chosen.size === 0) return null;
  return <CountedChoices solution={solution} />;
}
