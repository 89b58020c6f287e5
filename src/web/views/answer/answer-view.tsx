import type { JSX } from 'preact';
import { Card } from '../../components/card.js';
import { Download } from '../../components/download.js';
import { Notice } from '../../components/notice.js';
import { Empty } from '../../components/states.js';
import { here, navigate } from '../../navigation/location.js';
import { marketPath, viewPath } from '../../navigation/routes.js';
import { atQuota, counted, figure } from '../../wording.js';
import { ChosenVerdict } from '../proof/chosen-verdict.js';
import { THIS_TIE_BREAK } from '../solution/person.js';
import { fileName, has, objectives, type Solution } from '../solution/solution.js';
import { ChoicesSummary } from './choices-summary.js';
import { ChosenFigures } from './chosen-figures.js';
import { EmptyPlaces } from './empty-places.js';
import { NextStep } from './next-step.js';
import { OutlookSummary } from './outlook-summary.js';
import { PairTable } from './pair-table.js';
import { ofRun } from './shown.js';

function ObjectiveChoice({ solution: { market, quota, objective } }: { solution: Solution }): JSX.Element {
  const choose = (value: string): void => navigate(here({ objective: value, matching: null }));
  return (
    <label class="field">
      <span>Objective</span>
      <select value={objective ?? ''} onChange={(event) => choose(event.currentTarget.value)}>
        {objective === null && <option value="">Your own choice</option>}
        {Object.entries(objectives(market.sides, quota)).map(([value, { name }]) => (
          <option key={value} value={value}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

export function AnswerView({ solution }: { solution: Solution }): JSX.Element {
  const { market, quota, run, stableSet, chosen, objective, isAdopted, link } = solution;
  const isRecommended = chosen.key === stableSet.recommended.key;
  const isOnly = stableSet.count === '1' && stableSet.countIsExact;
  const lead = objective
    ? objectives(market.sides, quota)[objective].meaning +
      (isRecommended && objective !== 'RECOMMENDED' ? ' It is also the recommended one.' : '')
    : `One of the stable matchings ${atQuota(quota)}.`;
  const shown = ofRun(run.id, chosen.key);
  return (
    <div class="columns aside">
      <div class="stack">
        <EmptyPlaces solution={solution} />
        <Card
          title={
            isAdopted
              ? 'The adopted pairs'
              : isRecommended
                ? 'Recommended pairs'
                : 'The pairs of an alternative'
          }
          lead={lead}
          actions={<ObjectiveChoice solution={solution} />}
        >
          <ChosenFigures solution={solution} />
          {chosen.size === 0 ? (
            <Empty>No two people can be paired, so nobody can be matched.</Empty>
          ) : (
            <PairTable
              sides={market.sides}
              shown={shown}
              hrefOf={(side, person) => link('people', { side, person })}
              hint="Select a name to see why they have this partner."
            >
              <Download url={chosen.downloadUrl} name={fileName('pairs', quota, 'csv')}>
                Pairs (CSV)
              </Download>
            </PairTable>
          )}
        </Card>
        {chosen.size > 0 && <ChoicesSummary sides={market.sides} shown={shown} />}
      </div>
      <div class="stack">
        <NextStep solution={solution} />
        <ChosenVerdict solution={solution} />
        {has(stableSet.notes, 'ROOM_FOR_EVERYBODY') && (
          <Notice tone="plain" title="The quota is not what limits the pairs">
            <p>
              Even so, somebody who misses the cut on merit cannot object. With no quota, everybody’s wishes
              count.{' '}
              <a class="unprinted" href={viewPath(market.id, null, 'answer')}>
                Solve with no quota
              </a>
            </p>
          </Notice>
        )}
        <Card
          title={
            isOnly
              ? 'The only stable matching'
              : `One of ${stableSet.countIsExact ? '' : 'at least '}${figure(stableSet.count)} stable matchings`
          }
          lead={
            <>
              Stable means that nobody can fairly object:{' '}
              {quota === null
                ? 'no two people who can be paired would both rather be together.'
                : 'two people who would rather be together are kept apart only if one of them missed the cut on merit.'}{' '}
              {!isOnly && (
                <a class="whole unprinted" href={link('alternatives')}>
                  Compare the matchings
                </a>
              )}
            </>
          }
        >
          <OutlookSummary solution={solution} />
          {has(stableSet.notes, 'THIS_TIE_BREAK') && <p class="muted small">{THIS_TIE_BREAK}</p>}
          <div class="row">
            <Download url={stableSet.outlookUrl} name={fileName('outlook', quota, 'csv')}>
              Who is matched (CSV)
            </Download>
          </div>
        </Card>
        {market.warnings.length > 0 && (
          <Notice tone="caution">
            <p>
              <a href={marketPath(market.id, quota)}>{counted(market.warnings.length, 'warning')}</a> about
              your data.
            </p>
          </Notice>
        )}
      </div>
    </div>
  );
}
