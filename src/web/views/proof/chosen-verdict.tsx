import type { JSX } from 'preact';
import { graphql, type VariablesOf } from '../../client/graphql.js';
import { part, useQuery } from '../../client/use-query.js';
import { Loaded } from '../../components/states.js';
import { VerdictBanner } from '../../components/verdict.js';
import type { Solution } from '../solution/solution.js';

const VERDICT = graphql(`
  query ChosenVerdict($runId: ID!, $objective: Objective!, $key: String!, $byKey: Boolean!) {
    run(id: $runId) {
      stableSet {
        best(objective: $objective) @skip(if: $byKey) {
          certificate {
            verdict
          }
        }
        matching(key: $key) @include(if: $byKey) {
          certificate {
            verdict
          }
        }
      }
    }
  }
`);

/**
 * A run's certificate is about its recommended matching, and any other has one of its own. But where the run's
 * proof fell short, or is of an outdated answer, no other certificate is shown in its place.
 */
export function hasRunVerdict({ run, objective, isOutdated }: Solution): boolean {
  return objective === 'RECOMMENDED' || run.verdict !== 'CERTIFIED' || isOutdated;
}

export function chosenVariables({ run, objective, chosen }: Solution): VariablesOf<typeof VERDICT> {
  return {
    runId: run.id,
    objective: objective ?? 'RECOMMENDED',
    key: objective ? '' : chosen.key,
    byKey: !objective,
  };
}

function OwnVerdict({ solution }: { solution: Solution }): JSX.Element {
  const query = useQuery(VERDICT, chosenVariables(solution));
  return (
    <Loaded from={part(query, ({ run }) => (run?.stableSet?.matching ?? run?.stableSet?.best)?.certificate)}>
      {({ verdict }) => (
        <VerdictBanner
          verdict={verdict}
          fixedPairs={solution.market.fixed.totalCount}
          href={solution.link('certificate')}
        />
      )}
    </Loaded>
  );
}

/** The verdict on the chosen matching. A run's that is less than CERTIFIED stands above every view already. */
export function ChosenVerdict({ solution }: { solution: Solution }): JSX.Element | null {
  const { market, run, chosen, objective, isOutdated, link } = solution;
  if (run.verdict !== 'CERTIFIED' || isOutdated) return null;
  if (!hasRunVerdict(solution)) return <OwnVerdict key={`${objective} ${chosen.key}`} solution={solution} />;
  return (
    <VerdictBanner verdict={run.verdict} fixedPairs={market.fixed.totalCount} href={link('certificate')} />
  );
}
