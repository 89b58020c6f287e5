import type { JSX } from 'preact';
import { startRun } from '../../client/runs.js';
import { ActionButton } from '../../components/action-button.js';
import { Notice } from '../../components/notice.js';
import { here, navigate } from '../../navigation/location.js';
import { readAgainPath, viewPath } from '../../navigation/routes.js';
import { MeritWarning } from '../data/merit-warning.js';
import { RereadNotice } from '../data/reading-notices.js';
import { has, type Solution } from './solution.js';

/** What must be known before any view of an answer is believed. */
export function AnswerWarnings({ solution }: { solution: Solution }): JSX.Element {
  const { market, quota, stableSet, isOutdated, parameters } = solution;
  const solveAgain = async (): Promise<void> => {
    const run = await startRun({ kind: 'SOLVE', marketId: market.id, quota });
    navigate(here({ run, matching: null }));
  };
  return (
    <>
      <RereadNotice outcome={parameters.get('read')} />
      {isOutdated && (
        <Notice tone="caution" title="An earlier version of qstable worked this answer out">
          <p>
            {has(stableSet.warnings, 'SOLVED_ON_SEATS')
              ? 'It treated each of a person’s places as a person. Its ranks, averages and proof are about places, and it may hold pairs that two matched people would leave.'
              : 'Its averages skip those who are not eligible in people’s lists, so it may recommend other pairs than today’s would.'}
          </p>
          <ActionButton work={solveAgain}>Solve again</ActionButton>
        </Notice>
      )}
      {has(stableSet.warnings, 'TIES_NOT_KEPT') && (
        <Notice tone="caution" title="An earlier version of qstable stored this round without its ties">
          <p>
            Choices that were tied are shown as if one came before the other.{' '}
            <a class="unprinted" href={readAgainPath(market.roundId)}>
              Read the files and solve again
            </a>
          </p>
        </Notice>
      )}
      {has(stableSet.warnings, 'MERIT_NOT_CHOSEN') && (
        <MeritWarning
          market={market}
          decides={quota === null ? 'who wins a tie' : 'who gets a place'}
          next={(id) => viewPath(id, quota, 'answer')}
        />
      )}
    </>
  );
}
