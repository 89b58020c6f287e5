import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Card } from '../../components/card.js';
import { Icon } from '../../components/icon.js';
import { navigate } from '../../navigation/location.js';
import { MAX_QUOTA, type Quota, viewPath } from '../../navigation/routes.js';
import { counted } from '../../wording.js';
import type { Market } from '../market.js';

export function QuotaCard({ market, quota }: { market: Market; quota: Quota }): JSX.Element {
  const [isLimited, setLimited] = useState(quota !== null);
  const [text, setText] = useState(String(quota ?? ''));
  const submit = (event: Event): void => {
    event.preventDefault();
    navigate(viewPath(market.id, isLimited ? Number(text) : null, 'answer'));
  };
  return (
    <Card
      unprinted
      title="Next: find the pairs"
      lead={`With these choices, a stable matching has ${counted(market.mostPairs, 'pair')} at most.${market.mostPairs < Math.min(market.left.seats, market.right.seats) && market.acceptable !== 'ANY' ? ' If places stay empty, the answer says why, and what would fill them.' : ''}`}
    >
      <form class="stack" onSubmit={submit}>
        <fieldset class="radios">
          <legend>How many pairs can you fund?</legend>
          <label>
            <input type="radio" name="limit" checked={!isLimited} onChange={() => setLimited(false)} />
            <span>
              <strong>No quota.</strong> Every pair can go ahead.
            </span>
          </label>
          <label>
            <input type="radio" name="limit" checked={isLimited} onChange={() => setLimited(true)} />
            <span>
              <strong>Only so many.</strong> Merit decides who comes first.
            </span>
          </label>
          <label class="indented">
            Quota of pairs
            <input
              type="number"
              min={Math.max(1, market.fixed.totalCount)}
              max={MAX_QUOTA}
              required={isLimited}
              value={isLimited ? text : ''}
              onInput={(event) => {
                setText(event.currentTarget.value);
                setLimited(true);
              }}
            />
          </label>
        </fieldset>
        <button class="button primary">
          Find the pairs <Icon name="next" />
        </button>
      </form>
    </Card>
  );
}
