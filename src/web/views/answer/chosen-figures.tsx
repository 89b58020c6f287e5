import type { JSX } from 'preact';
import { graphql } from '../../client/graphql.js';
import { part, useQuery } from '../../client/use-query.js';
import { Figures } from '../../components/card.js';
import { Loaded } from '../../components/states.js';
import { figure, ordinal, type SideWords } from '../../wording.js';
import type { Solution } from '../solution/solution.js';

const PLACES = graphql(`
  query Places($runId: ID!, $key: String!) {
    run(id: $runId) {
      stableSet {
        matching(key: $key) {
          summary {
            left {
              byPlace
              unlisted
            }
            right {
              byPlace
              unlisted
            }
          }
        }
      }
    }
  }
`);

interface Places {
  readonly byPlace: readonly number[];
  readonly unlisted: number;
}

/** A side has its own, since its lists may be far longer than the other's. An unlisted partner is nobody's choice. */
function averageChoice(
  { many }: SideWords,
  { byPlace, unlisted }: Places,
): { label: string; value: string; note?: string } {
  const listed = byPlace.reduce((sum, count) => sum + count, 0);
  const places = byPlace.reduce((sum, count, at) => sum + count * (at + 1), 0);
  return {
    label: `Average choice of ${many}`,
    value: listed === 0 ? '–' : (places / listed).toFixed(2),
    note:
      unlisted > 0
        ? `and ${figure(unlisted)} not listed`
        : listed > 0
          ? `lowest ${ordinal(byPlace.length)}`
          : undefined,
  };
}

export function ChosenFigures({
  solution: { market, run, quota, chosen },
}: {
  solution: Solution;
}): JSX.Element {
  const query = useQuery(PLACES, { runId: run.id, key: chosen.key });
  return (
    <Loaded from={part(query, (data) => data.run?.stableSet?.matching.summary)}>
      {({ left, right }) => (
        <Figures
          items={[
            quota === null
              ? { label: 'Pairs', value: figure(chosen.size) }
              : { label: 'Places filled', value: figure(chosen.size), note: `of ${figure(quota)}` },
            averageChoice(market.sides.LEFT, left),
            averageChoice(market.sides.RIGHT, right),
          ]}
        />
      )}
    </Loaded>
  );
}
