import type { JSX } from 'preact';
import type { RunState } from '../../client/runs.js';
import { part, useQuery } from '../../client/use-query.js';
import { useRun } from '../../client/use-run.js';
import { Notice } from '../../components/notice.js';
import { Result } from '../../components/progress.js';
import { Loaded } from '../../components/states.js';
import { Doubt } from '../../components/verdict.js';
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
import { carried, type Objective, objectives, STABLE_SET, type Study } from './study.js';

const COMPONENTS: Record<View, (props: { study: Study }) => JSX.Element> = {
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

function Solved({ market, quota, view, parameters, run }: Props & { run: RunState }): JSX.Element {
  const key = parameters.get('matching') ?? '';
  const named = parameters.get('objective') ?? '';
  const objective = Object.hasOwn(objectives(market.sides), named) ? (named as Objective) : 'RECOMMENDED';
  const query = useQuery(STABLE_SET, { runId: run.id, objective, key, byKey: key !== '' });
  const solved = part(query, (data) => data.run?.stableSet);
  const link: Study['link'] = (to, more) =>
    viewPath(market.id, quota, to, { ...carried(parameters), ...more });
  const recommended = <a href={here({ matching: null, objective: null })}>Go back to the recommended one</a>;
  if (key !== '' && solved.failure?.code === 'BAD_USER_INPUT') {
    return (
      <Notice tone="bad" title="This address names no stable matching at this quota">
        <p>{recommended}</p>
      </Notice>
    );
  }
  const Component = COMPONENTS[view];
  return (
    <Loaded from={solved}>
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
              study={{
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

/** Solves the market at the quota, and shows one view of the result under any doubt about it. */
export function StudyFrame(props: Props): JSX.Element {
  const { market, quota, view, parameters } = props;
  const watched = useRun({ kind: 'SOLVE', marketId: market.id, quota, runId: parameters.get('run') });
  return (
    <>
      {view !== 'certificate' && (
        <Doubt
          verdict={watched.run?.verdict}
          href={viewPath(market.id, quota, 'certificate', carried(parameters))}
        />
      )}
      <Result of={watched} doing="Finding every stable matching…">
        {(run) => <Solved key={run.id} {...props} run={run} />}
      </Result>
    </>
  );
}
