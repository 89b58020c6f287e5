import type { JSX } from 'preact';
import { Card } from '../../components/card.js';
import { QuotaForm } from '../../components/fields.js';
import { Notice } from '../../components/notice.js';
import { here, navigate } from '../../navigation/location.js';
import { parseQuota, type Quota, quotaText, roundPath } from '../../navigation/routes.js';
import { isLatest } from '../market.js';
import type { PageProps } from '../market-page.js';
import { ChangeForm } from './change-form.js';
import { History } from './history.js';
import { WaysOn } from './ways-on.js';

export function ChangesView({ market, quota, parameters }: PageProps): JSX.Element {
  const { id, decision, latest } = market;
  if (!isLatest(market)) {
    return (
      <>
        <Notice tone="caution" title="Only the latest revision can be changed">
          <p>
            <a href={roundPath(latest.id, 'changes')}>Go to revision {latest.revision}</a>
          </p>
        </Notice>
        <History market={market} quota={quota} />
      </>
    );
  }
  const asked = parseQuota(parameters.get('to'));
  const compare = (next: Quota): void => {
    navigate(here({ to: quotaText(next) }));
    scrollTo(0, 0);
  };
  const hasChanged =
    decision && (decision.market.id !== id || (asked !== undefined && asked !== decision.quota));
  return (
    <>
      {hasChanged && <WaysOn key={String(asked)} market={market} decision={decision} quota={asked} />}
      <div class="columns">
        <div class="stack unprinted">
          <ChangeForm market={market} quota={quota} parameters={parameters} />
          {decision && (
            <Card
              title="More money, or less?"
              lead="See who would move at another quota. Nothing changes until you adopt new pairs."
            >
              <QuotaForm
                label="New quota"
                action="Compare"
                quota={asked === undefined ? decision.quota : asked}
                onSubmit={compare}
                onNone={() => compare(null)}
              />
            </Card>
          )}
          <Card
            title="Somebody wants their data removed"
            lead="Their name and details can be erased from the whole round. The pairs and proofs still hold."
          >
            <p>
              <a class="button" href={roundPath(id, 'erase')}>
                Erase a person…
              </a>
            </p>
          </Card>
        </div>
        <History market={market} quota={quota} />
      </div>
    </>
  );
}
