import type { JSX } from 'preact';
import { ChoicesChart, FullnessChart } from '../../charts/choices-chart.js';
import { graphql, type ResultOf } from '../../client/graphql.js';
import { part, useQuery } from '../../client/use-query.js';
import { Card } from '../../components/card.js';
import { Loaded } from '../../components/states.js';
import { figure, type Sides } from '../../wording.js';
import type { Shown } from './shown.js';

const MOST_CHARTED = 100;

const COUNTS = graphql(`
  fragment Counts on ChoiceCounts {
    byPlace
    unlisted
    nobody
    absent
  }
`);

const SUMMARY = graphql(
  `
    fragment Summary on MatchingSummary {
      left {
        ...Counts
      }
      right {
        ...Counts
      }
      seatedSide
      fullness(first: $most) {
        totalCount
        nodes {
          id: personId
          filled
          capacity
        }
      }
    }
  `,
  [COUNTS],
);

const CHOICES = graphql(
  `
    query Choices($id: ID!, $key: String!, $isDecision: Boolean!, $most: Int!) {
      run(id: $id) @skip(if: $isDecision) {
        stableSet {
          matching(key: $key) {
            summary {
              ...Summary
            }
          }
        }
      }
      decision(id: $id) @include(if: $isDecision) {
        summary {
          ...Summary
        }
      }
    }
  `,
  [SUMMARY],
);

type Counts = ResultOf<typeof COUNTS>;
const takingPart = (counts: Counts): Counts => ({ ...counts, nobody: counts.nobody - counts.absent });

export function ChoicesSummary({ sides, shown }: { sides: Sides; shown: Shown }): JSX.Element {
  const query = useQuery(CHOICES, { ...shown, most: MOST_CHARTED });
  return (
    <Card
      title="Who got which choice"
      lead="Everybody who takes part, by how high their partner was on their own list."
    >
      <Loaded from={part(query, ({ run, decision }) => (decision ?? run?.stableSet?.matching)?.summary)}>
        {({ left, right, seatedSide, fullness }) => (
          <>
            <ChoicesChart sides={sides} counts={{ LEFT: takingPart(left), RIGHT: takingPart(right) }} />
            {seatedSide && (
              <>
                <p class="muted small">{sides[seatedSide].Many} with several partners count once for each.</p>
                {fullness.totalCount <= MOST_CHARTED ? (
                  <FullnessChart words={sides[seatedSide]} places={fullness.nodes} />
                ) : (
                  <p class="muted small">
                    The decision’s workbook says how full each of the {figure(fullness.totalCount)}{' '}
                    {sides[seatedSide].many} is.
                  </p>
                )}
              </>
            )}
          </>
        )}
      </Loaded>
    </Card>
  );
}
