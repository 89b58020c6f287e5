import type { JSX } from 'preact';
import { graphql } from '../../client/graphql.js';
import { part, useQuery } from '../../client/use-query.js';
import { Card } from '../../components/card.js';
import { Badge } from '../../components/notice.js';
import { Loaded } from '../../components/states.js';
import { marketPath, type Quota, roundPath } from '../../navigation/routes.js';
import { atQuota, counted, dateAndTime, figure } from '../../wording.js';
import { adoptionText, basisText } from '../decision/decision.js';
import { type Decision, DECISION, type Market, withRulesInWords } from '../market.js';

const MOST_CHANGES_NAMED = 4;
const MOST_DECISIONS = 100;

const HISTORY = graphql(
  `
    query History($marketId: ID!, $most: Int!) {
      market(id: $marketId) {
        revisions {
          id
          revision
          createdAt
          changes
        }
        decisions(first: $most) {
          totalCount
          nodes {
            ...DecisionFacts
          }
        }
      }
    }
  `,
  [DECISION],
);

function Changes({ changes, market }: { changes: readonly string[]; market: Market }): JSX.Element {
  const text = changes.map((change) => withRulesInWords(change, market.sides)).join(' ');
  if (changes.length <= MOST_CHANGES_NAMED) return <p>{text || 'Your files were read.'}</p>;
  return (
    <details>
      <summary>{figure(changes.length)} changes</summary>
      <p class="small">{text}</p>
    </details>
  );
}

function DecisionEntry({ decision, market }: { decision: Decision; market: Market }): JSX.Element {
  const { id, size, quota, isStable } = decision;
  return (
    <div class="decided small">
      <p class="row">
        <a class="person" href={roundPath(decision.market.id, 'decision', { decision: id })}>
          Decision: {counted(size, 'pair')} {atQuota(quota)}
        </a>
        {id === market.decision?.id && (
          <Badge tone="plain" icon="tick">
            In force
          </Badge>
        )}
        {!isStable && <Badge tone="bad">Not stable</Badge>}
      </p>
      <p class="muted">
        {basisText(decision, market.sides)}, {adoptionText(decision)}.{' '}
        {isStable && (
          <a class="unprinted" href={roundPath(decision.market.id, 'decision/certificate', { decision: id })}>
            Its proof
          </a>
        )}
      </p>
    </div>
  );
}

/** Every revision of the round, newest first, with the decisions that were taken on it. */
export function History({ market, quota }: { market: Market; quota: Quota }): JSX.Element {
  const query = useQuery(HISTORY, { marketId: market.id, most: MOST_DECISIONS });
  return (
    <Card title="The round so far">
      <Loaded from={part(query, (data) => data.market)}>
        {({ revisions, decisions }) => (
          <>
            <ol class="list" aria-label="Revisions">
              {revisions.toReversed().map(({ id, revision, createdAt, changes }) => (
                <li key={id} class="stack tight">
                  <p class="row spread">
                    <a class="person" href={marketPath(id, quota)}>
                      Revision {revision}
                    </a>
                    <span class="muted small">{dateAndTime(createdAt)}</span>
                  </p>
                  <Changes changes={changes} market={market} />
                  {decisions.nodes
                    .filter((decision) => decision.market.id === id)
                    .map((decision) => (
                      <DecisionEntry decision={decision} market={market} />
                    ))}
                </li>
              ))}
            </ol>
            {decisions.totalCount > MOST_DECISIONS && (
              <p class="muted small">
                Only the latest {MOST_DECISIONS} of {figure(decisions.totalCount)} decisions are listed.
              </p>
            )}
          </>
        )}
      </Loaded>
    </Card>
  );
}
