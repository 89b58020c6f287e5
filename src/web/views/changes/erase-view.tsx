import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { graphql, type ResultOf } from '../../client/graphql.js';
import { thenForgetRound } from '../../client/markets.js';
import { request } from '../../client/request.js';
import { useAction } from '../../client/use-action.js';
import { Card } from '../../components/card.js';
import { Notice } from '../../components/notice.js';
import { FailureNotice } from '../../components/states.js';
import { marketPath, roundPath } from '../../navigation/routes.js';
import { counted, type Side, withoutOverrides } from '../../wording.js';
import { marketName } from '../market.js';
import type { PageProps } from '../market-page.js';
import { PersonField, SideChoice } from './person-field.js';

const ERASE = graphql(`
  mutation Erase($marketId: ID!, $side: Side!, $id: String!) {
    erasePerson(marketId: $marketId, side: $side, id: $id) {
      pseudonym
      revisions
      cannotReach
      otherMarkets {
        id
        name
      }
    }
  }
`);
type Erasure = ResultOf<typeof ERASE>['erasePerson'];

function Erased({ erasure, marketId }: { erasure: Erasure; marketId: string }): JSX.Element {
  const { pseudonym, revisions, cannotReach, otherMarkets } = erasure;
  return (
    <Card title="The person has been erased">
      <Notice tone="good">
        <p role="status">
          They are now “{pseudonym}” in this round’s {counted(revisions, 'revision')}, and their details are
          gone. This browser has forgotten its copy of your files.
        </p>
      </Notice>
      <h3>What this could not reach</h3>
      <ul class="stack tight">
        {cannotReach.map((sentence) => (
          <li>{withoutOverrides(sentence)}</li>
        ))}
        <li>
          Another browser that uploaded the files keeps its copy until the dashboard is opened there more than
          7 days later.
        </li>
      </ul>
      {otherMarkets.length > 0 && (
        <Notice tone="caution" title={`The same name is in ${counted(otherMarkets.length, 'other round')}`}>
          {otherMarkets.map((other) => (
            <p>
              <a href={roundPath(other.id, 'erase')}>
                <bdi>{marketName(other)}</bdi>
              </a>
            </p>
          ))}
        </Notice>
      )}
      <p>
        <a class="button primary" href={marketPath(marketId)}>
          Back to the round
        </a>
      </p>
    </Card>
  );
}

export function EraseView({ market, reload }: PageProps & { reload: () => void }): JSX.Element {
  const [side, setSide] = useState<Side>('LEFT');
  const [name, setName] = useState('');
  const [erasure, setErasure] = useState<Erasure | null>(null);
  const { busy, failure, run } = useAction();
  const submit = (event: Event): void => {
    event.preventDefault();
    run(async () => {
      const { erasePerson } = await thenForgetRound(market.id, () =>
        request(ERASE, { marketId: market.id, side, id: name.trim() }),
      );
      setErasure(erasePerson);
      reload();
    });
  };
  if (erasure)
    return (
      <div class="columns">
        <Erased erasure={erasure} marketId={market.latest.id} />
      </div>
    );
  return (
    <div class="columns">
      <Card
        title="Erase a person"
        lead="In every revision of this round, their name becomes a pseudonym and their details go. Their choices and rank stay, so the pairs and proofs still hold."
      >
        <form class="stack change" onSubmit={submit}>
          <SideChoice market={market} side={side} onChange={setSide} />
          <PersonField market={market} side={side} label="Name" value={name} onChange={setName} />
          <label class="tick">
            <input type="checkbox" required /> I understand that this cannot be undone.
          </label>
          {failure && <FailureNotice failure={failure} />}
          <p class="row">
            <button class="button danger" aria-busy={busy} aria-disabled={busy}>
              Erase for good
            </button>
            <a href={roundPath(market.latest.id, 'changes')}>Cancel</a>
          </p>
        </form>
      </Card>
      <Notice tone="caution" title="Before you erase">
        <p>
          Erasing does not take them out of the pairs. If they are leaving, record that they withdraw first.
        </p>
        <p>
          It cannot reach your own files, letters, workbooks or bundles that were downloaded, backups, or
          other rounds.
        </p>
        <p>
          This browser forgets its copy of the round’s files, your own pairs in Check, and your wording of the
          letters.
        </p>
      </Notice>
    </div>
  );
}
