import type { JSX } from 'preact';
import { Card } from '../../components/card.js';
import { QuotaForm } from '../../components/fields.js';
import { Empty } from '../../components/states.js';
import { here, navigate } from '../../navigation/location.js';
import { MAX_QUOTA, parseQuota } from '../../navigation/routes.js';
import { figure } from '../../wording.js';
import type { Solution } from '../solution/solution.js';
import { Disruption } from './disruption.js';
import { Ladder } from './ladder.js';
import { Step } from './step.js';

export function WhatIfView({ solution }: { solution: Solution }): JSX.Element {
  const { market, quota, chosen, parameters } = solution;
  const nearby =
    quota === null
      ? Math.max(1, market.fixed.totalCount, chosen.size - 1)
      : quota < MAX_QUOTA
        ? quota + 1
        : quota - 1;
  const to = parseQuota(parameters.get('to')) ?? nearby;
  const choose = (next: number): void => navigate(here({ to: next }));
  return (
    <>
      <Card
        title="What if the quota changes?"
        lead={
          <>
            {quota === null ? 'You have no quota now.' : `You fund ${figure(quota)} now.`}{' '}
            <span class="unprinted">
              Select another quota on a chart, or enter one, to see who would be affected.
            </span>
          </>
        }
        actions={<QuotaForm label="New quota" action="Compare" quota={to} onSubmit={choose} />}
      >
        <Ladder solution={solution} to={to} choose={choose} />
      </Card>
      {to === quota ? (
        <Empty>That is the present quota. Choose another to compare it with.</Empty>
      ) : (
        <div class={quota === null ? undefined : 'columns aside'} key={to}>
          <Disruption solution={solution} to={to} />
          {quota !== null && <Step market={market} from={quota} to={to} />}
        </div>
      )}
    </>
  );
}
