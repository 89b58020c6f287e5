import type { JSX } from 'preact';
import type { RunState } from '../../client/runs.js';
import { part, useQuery } from '../../client/use-query.js';
import { useRun } from '../../client/use-run.js';
import { Notice } from '../../components/notice.js';
import { RunResult } from '../../components/progress.js';
import { Loaded } from '../../components/states.js';
import { VerdictWarning } from '../../components/verdict.js';
import { here } from '../../navigation/location.js';
import { type View, viewPath } from '../../navigation/routes.js';
import { AlternativesView } from '../alternatives/alternatives-view.js';
import { AnswerView } from '../answer/answer-view.js';
import { CertificateView } from '../proof/certificate-view.js';
import { CheckView } from '../check/check-view.js';
import { MapView } from '../map/map-view.js';
import type { Market } from '../market.js';
import { PeopleView } from '../people/people-view.js';
import { WhatIfView } from '../what-if/what-if-view.js';
import { selectionOf, type Objective, objectives, STABLE_SET, type Solution } from './solution.js';

const COMPONENTS: Record<View, (props: { solution: Solution }) => JSX.Element> = {
  answer: AnswerView,
  people: PeopleView,
  alternatives: AlternativesView,
  'what-if': WhatIfView,
  map: MapView,
  check: CheckView,
  certificate: CertificateView,
};

interface Props {
  market: Market;
  quota: number;
  view: View;
  parameters: URLSearchParams;
}

function SolutionView({ market, quota, view, parameters, run }: Props & { run: RunState }): JSX.Element {
  const key = parameters.get('matching') ?? '';
  const named = parameters.get('objective') ?? '';
  const objective = Object.hasOwn(objectives(market.sides), named) ? (named as Objective) : 'RECOMMENDED';
  const query = useQuery(STABLE_SET, { runId: run.id, objective, key, byKey: key !== '' });
  const result = part(query, (data) => data.run?.stableSet);
  const link: Solution['link'] = (to, more) =>
    viewPath(market.id, quota, to, { ...selectionOf(parameters), ...more });
  const recommended = <a href={here({ matching: null, objective: null })}>Go back to the recommended one</a>;
  if (key !== '' && result.failure?.code === 'BAD_USER_INPUT') {
    return (
      <Notice tone="bad" title="This address names no stable matching at this quota">
        <p>{recommended}</p>
      </Notice>
    );
  }
  const Component = COMPONENTS[view];
  return (
    <Loaded from={result}>
      {(stableSet) => {
        const chosen = (stableSet.matching ?? stableSet.best)!;
        const departs =
          chosen.key !== stableSet.recommended.key && ['people', 'what-if', 'check'].includes(view);
        return (
          <>
            {departs && (
              <Notice tone="plain">
                <p>You are looking at an alternative matching. {recommended}.</p>
              </Notice>
            )}
            <Component
              solution={{
                market,
                quota,
                run,
                stableSet,
                chosen,
                objective: key === '' ? objective : null,
                parameters,
                link,
              }}
            />
          </>
        );
      }}
    </Loaded>
  );
}

/** Solves the market at the quota, and shows one view of the result under any warning about its proof. */
export function SolutionFrame(props: Props): JSX.Element {
  const { market, quota, view, parameters } = props;
  const live = useRun({ kind: 'SOLVE', marketId: market.id, quota, runId: parameters.get('run') });
  return (
    <>
      {view !== 'certificate' && (
        <VerdictWarning
          verdict={live.run?.verdict}
          href={viewPath(market.id, quota, 'certificate', selectionOf(parameters))}
        />
      )}
      <RunResult of={live} doing="Finding every stable matching…">
        {(run) => <SolutionView key={run.id} {...props} run={run} />}
      </RunResult>
    </>
  );
}
