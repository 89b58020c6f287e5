import type { JSX } from 'preact';
import { Card, Figures } from '../../components/card.js';
import { Download } from '../../components/download.js';
import { Icon } from '../../components/icon.js';
import { Notice } from '../../components/notice.js';
import { VERDICTS } from '../../components/verdict.js';
import { here, navigate } from '../../navigation/location.js';
import { marketPath } from '../../navigation/routes.js';
import { counted, figure, ordinal } from '../../wording.js';
import { averageRank, objectives, type Solution } from '../solution/solution.js';
import { ChoicesSummary } from './choices-summary.js';
import { OutlookSummary } from './outlook-summary.js';
import { PairTable } from './pair-table.js';

function ObjectiveChoice({ solution: { market, objective } }: { solution: Solution }): JSX.Element {
  const choose = (value: string): void =>
    navigate(here({ objective: value === 'RECOMMENDED' ? null : value, matching: null }));
  return (
    <label class="field">
      <span>Objective</span>
      <select value={objective ?? ''} onChange={(event) => choose(event.currentTarget.value)}>
        {objective === null && <option value="">Your own choice</option>}
        {Object.entries(objectives(market.sides)).map(([value, { name }]) => (
          <option key={value} value={value}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

function CertifiedBanner({ solution: { run, link } }: { solution: Solution }): JSX.Element | null {
  if (run.verdict !== 'CERTIFIED') return null;
  const { icon, word, meaning } = VERDICTS.CERTIFIED;
  return (
    <div class="assurance good">
      <Icon name={icon} />
      <div>
        <h2>{word}</h2>
        <p>
          {meaning}{' '}
          <a class="unprinted" href={link('certificate')}>
            See the certificate
          </a>
        </p>
      </div>
    </div>
  );
}

export function AnswerView({ solution }: { solution: Solution }): JSX.Element {
  const { market, quota, stableSet, chosen, objective, link } = solution;
  const isRecommended = chosen.key === stableSet.recommended.key;
  const isOnly = stableSet.count === '1' && stableSet.countIsExact;
  const lead = objective
    ? objectives(market.sides)[objective].meaning +
      (isRecommended && objective !== 'RECOMMENDED' ? ' It is also the recommended one.' : '')
    : 'One of the stable matchings at this quota.';
  const ofQuota = stableSet.warnings.filter(
    ({ message }) => !market.warnings.some((own) => own.message === message),
  );
  return (
    <div class="columns aside">
      <div class="stack">
        {ofQuota.map(({ message }) => (
          <Notice tone="caution">{message}</Notice>
        ))}
        <Card
          title={isRecommended ? 'Recommended pairs' : 'The pairs of an alternative'}
          lead={lead}
          actions={<ObjectiveChoice solution={solution} />}
        >
          <Figures
            items={[
              { label: 'Places filled', value: figure(chosen.size), note: `of ${figure(quota)}` },
              { label: 'Average choice', value: averageRank(chosen.rankSum, chosen.size) },
              { label: 'Lowest choice', value: chosen.size === 0 ? '–' : ordinal(chosen.worstRank) },
            ]}
          />
          <PairTable solution={solution} />
        </Card>
        <ChoicesSummary solution={solution} />
      </div>
      <div class="stack">
        <CertifiedBanner solution={solution} />
        <Card
          title={
            isOnly
              ? 'The only stable matching'
              : `One of ${stableSet.countIsExact ? '' : 'at least '}${figure(stableSet.count)} stable matchings`
          }
          lead={
            <>
              Stable means that nobody can fairly object: two people who would rather be together are kept
              apart only if one of them missed the cut on merit.{' '}
              {!isOnly && (
                <a class="whole unprinted" href={link('alternatives')}>
                  Compare the matchings
                </a>
              )}
            </>
          }
        >
          <OutlookSummary solution={solution} />
          <div class="row">
            <Download url={stableSet.outlookUrl} name={`outlook-quota-${quota}.csv`}>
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
