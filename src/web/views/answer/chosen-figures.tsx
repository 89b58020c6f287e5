import type { JSX } from 'preact';
import { graphql } from '../../client/graphql.js';
import { part, useQuery } from '../../client/use-query.js';
import { Figures } from '../../components/card.js';
import { Loaded } from '../../components/states.js';
import { figure, ordinal } from '../../wording.js';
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

/** They go by the lists as written, so a partner who was not listed is nobody's "4th choice". */
export function ChosenFigures({ solution: { run, quota, chosen } }: { solution: Solution }): JSX.Element {
  const query = useQuery(PLACES, { runId: run.id, key: chosen.key });
  return (
    <Loaded from={part(query, (data) => data.run?.stableSet?.matching.summary)}>
      {({ left, right }) => {
        const unlisted = left.unlisted + right.unlisted;
        const listed = 2 * chosen.size - unlisted;
        const sum = [left, right]
          .flatMap(({ byPlace }) => byPlace.map((count, at) => count * (at + 1)))
          .reduce((a, b) => a + b, 0);
        const lowest = Math.max(left.byPlace.length, right.byPlace.length);
        return (
          <Figures
            items={[
              quota === null
                ? { label: 'Pairs', value: figure(chosen.size) }
                : { label: 'Places filled', value: figure(chosen.size), note: `of ${figure(quota)}` },
              {
                label: 'Average choice',
                value: listed === 0 ? '–' : (sum / listed).toFixed(2),
                note: unlisted > 0 ? 'of listed partners' : undefined,
              },
              unlisted > 0
                ? {
                    label: 'Partners not listed',
                    value: figure(unlisted),
                    note: `of ${figure(2 * chosen.size)}`,
                  }
                : { label: 'Lowest choice', value: lowest === 0 ? '–' : ordinal(lowest) },
            ]}
          />
        );
      }}
    </Loaded>
  );
}
