import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { graphql } from '../../client/graphql.js';
import { part, useQuery } from '../../client/use-query.js';
import { Card } from '../../components/card.js';
import { useSettled } from '../../components/fields.js';
import { Notice } from '../../components/notice.js';
import { Loaded } from '../../components/states.js';
import { roundPath } from '../../navigation/routes.js';
import { readLetterWording, writeLetterWording } from '../../storage/letter-wording.js';
import { DecisionFrame, type DecisionProps } from '../decision/decision-frame.js';
import type { PageProps } from '../market-page.js';
import { LetterList } from './letter-list.js';

const TEMPLATE = graphql(`
  query LetterTemplate($marketId: ID!) {
    market(id: $marketId) {
      letterTemplate {
        text
        candidWarning
        placeholders {
          name
          description
        }
      }
    }
  }
`);

function Letters(props: DecisionProps): JSX.Element {
  const { market, decision } = props;
  const query = useQuery(TEMPLATE, { marketId: market.id });
  // Never remembered, so that letters are private unless somebody has just asked otherwise.
  const [candid, setCandid] = useState(false);
  const [wording, setWording] = useState(() => readLetterWording(market.roundId));
  const template = useSettled(wording);
  const edit = (next: string | null): void => {
    writeLetterWording(market.roundId, next);
    setWording(next);
  };
  return (
    <>
      {!decision.isStable && (
        <Notice tone="caution" title="These pairs are not stable">
          <p>
            <a href={roundPath(market.id, 'decision', { decision: decision.id })}>See who would object</a>{' '}
            before you send the letters.
          </p>
        </Notice>
      )}
      <div class="columns letter-desk">
        <Card
          unprinted
          title="What the letters say"
          lead="qstable fills in the facts. It sends no mail itself."
        >
          <Loaded from={part(query, (data) => data.market?.letterTemplate)}>
            {({ text, candidWarning, placeholders }) => (
              <>
                <fieldset class="radios">
                  <legend class="unseen">How much they tell</legend>
                  <label>
                    <input type="radio" name="candid" checked={!candid} onChange={() => setCandid(false)} />
                    <span>
                      <strong>Private.</strong> Only the person’s own result. Nothing of anybody else’s
                      choices or merit.
                    </span>
                  </label>
                  <label>
                    <input type="radio" name="candid" checked={candid} onChange={() => setCandid(true)} />
                    <span>
                      <strong>Candid.</strong> Also why they did not get a higher choice.
                    </span>
                  </label>
                </fieldset>
                {candid && (
                  <Notice tone="caution" title="These letters tell of other people">
                    <p>{candidWarning}</p>
                  </Notice>
                )}
                <label class="field">
                  <span>Wording, for those who are matched and those who are not</span>
                  <textarea
                    rows={11}
                    value={wording ?? text}
                    onInput={(event) => edit(event.currentTarget.value)}
                  />
                </label>
                {wording !== null && (
                  <p class="row spread">
                    <span class="muted small">Your wording is kept in this browser.</span>
                    <button type="button" class="button" onClick={() => edit(null)}>
                      Reset it
                    </button>
                  </p>
                )}
                <details>
                  <summary>What you can put in braces</summary>
                  <dl class="facts small">
                    {placeholders.map(({ name, description }) => (
                      <>
                        <dt>
                          <code>{`{${name}}`}</code>
                        </dt>
                        <dd>{description}</dd>
                      </>
                    ))}
                  </dl>
                </details>
              </>
            )}
          </Loaded>
        </Card>
        {/* The key keeps candid letters from standing under "Private" while the private ones load. */}
        <LetterList
          key={candid}
          {...props}
          candid={candid}
          template={template}
          isTyping={template !== wording}
        />
      </div>
    </>
  );
}

export function LettersView(props: PageProps): JSX.Element {
  return <DecisionFrame {...props} View={Letters} />;
}
