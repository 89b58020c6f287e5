import type { JSX } from 'preact';
import type { RunState } from '../../client/runs.js';
import { part, useQuery } from '../../client/use-query.js';
import { useRun } from '../../client/use-run.js';
import { Notice } from '../../components/notice.js';
import { RunResult } from '../../components/progress.js';
import { Loaded } from '../../components/states.js';
import { VerdictWarning } from '../../components/verdict.js';
import { here } from '../../navigation/location.js';
import { type Quota, roundPath, type View, viewPath } from '../../navigation/routes.js';
import { atQuota } from '../../wording.js';
import { AlternativesView } from '../alternatives/alternatives-view.js';
import { AnswerView } from '../answer/answer-view.js';
import { CertificateView } from '../proof/certificate-view.js';
import { CheckView } from '../check/check-view.js';
import { MapView } from '../map/map-view.js';
import type { Market } from '../market.js';
import type { PageProps } from '../market-page.js';
import { PeopleView } from '../people/people-view.js';
import { WhatIfView } from '../what-if/what-if-view.js';
import { AnswerWarnings } from './answer-warnings.js';
import { has, selectionOf, type Objective, objectives, STABLE_SET, type Solution } from './solution.js';

const COMPONENTS: Record<View, (props: { solution: Solution }) => JSX.Element> = {
  answer: AnswerView,
  people: PeopleView,
  alternatives: AlternativesView,
  'what-if': WhatIfView,
  map: MapView,
  check: CheckView,
  certificate: CertificateView,
};

type Props = PageProps & { view: View };

/** The matching that the address names. If it names none, the adopted one, and failing that the recommended one. */
function askedFor({ market, quota, parameters }: Props): { key: string; objective: Objective } {
  const { decision } = market;
  const [key, named] = [parameters.get('matching') ?? '', parameters.get('objective') ?? ''];
  if (key !== '') return { key, objective: 'RECOMMENDED' };
  if (Object.hasOwn(objectives(market.sides, quota), named)) return { key, objective: named as Objective };
  if (
    !decision?.matching ||
    !isDecidedAt(market, quota) ||
    ['RECOMMENDED', 'FILLED_GAPS'].includes(decision.basis)
  )
    return { key, objective: 'RECOMMENDED' };
  return {
    key: decision.objective ? '' : decision.matching.key,
    objective: decision.objective ?? 'RECOMMENDED',
  };
}

function isDecidedAt({ id, decision }: Market, quota: Quota): boolean {
  return decision?.market.id === id && decision.quota === quota;
}

/** Says so where the matching on show is not the one that a reader would take it for. */
function WhichMatching({ solution, view }: { solution: Solution; view: View }): JSX.Element | null {
  const { market, chosen, stableSet, isAdopted } = solution;
  if (isAdopted) return null;
  if (market.decision) {
    return (
      <Notice tone="plain">
        <p>
          This is not the matching that you adopted.{' '}
          <a class="unprinted" href={roundPath(market.latest.id, 'decision')}>
            See the decision
          </a>
        </p>
      </Notice>
    );
  }
  if (
    chosen.key === stableSet.recommended.key ||
    !['people', 'what-if', 'check', 'certificate'].includes(view)
  )
    return null;
  return (
    <Notice tone="plain">
      <p>
        You are looking at an alternative matching. <BackToRecommended />.
      </p>
    </Notice>
  );
}

function BackToRecommended(): JSX.Element {
  return <a href={here({ matching: null, objective: 'RECOMMENDED' })}>Go back to the recommended one</a>;
}

function SolutionView(props: Props & { run: RunState }): JSX.Element {
  const { market, quota, view, parameters, run } = props;
  const { key, objective } = askedFor(props);
  const query = useQuery(STABLE_SET, { runId: run.id, objective, key, byKey: key !== '' });
  const result = part(query, (data) => data.run?.stableSet);
  const link: Solution['link'] = (to, more) =>
    viewPath(market.id, quota, to, { ...selectionOf(parameters), ...more });
  if (key !== '' && result.failure?.code === 'BAD_USER_INPUT') {
    return (
      <Notice tone="bad" title={`This address names no stable matching ${atQuota(quota)}`}>
        <p>
          <BackToRecommended />
        </p>
      </Notice>
    );
  }
  const Component = COMPONENTS[view];
  return (
    <Loaded from={result}>
      {(stableSet) => {
        const chosen = (stableSet.matching ?? stableSet.best)!;
        const isOutdated =
          has(stableSet.warnings, 'SOLVED_ON_SEATS') || has(stableSet.warnings, 'PLACES_NOT_AS_WRITTEN');
        const solution: Solution = {
          market,
          quota,
          run,
          stableSet,
          chosen,
          objective: key === '' ? objective : null,
          isAdopted:
            !isOutdated && isDecidedAt(market, quota) && market.decision?.matching?.key === chosen.key,
          isOutdated,
          parameters,
          link,
        };
        return (
          <>
            <AnswerWarnings solution={solution} />
            <WhichMatching solution={solution} view={view} />
            <Component solution={solution} />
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
          href={viewPath(market.id, quota, 'certificate', {
            run: parameters.get('run'),
            objective: 'RECOMMENDED',
          })}
        />
      )}
      <RunResult of={live} doing="Finding every stable matching…">
        {(run) => <SolutionView key={run.id} {...props} run={run} />}
      </RunResult>
    </>
  );
}
