import type { JSX } from 'preact';
import { part, useQuery } from '../../client/use-query.js';
import { Card } from '../../components/card.js';
import { Icon } from '../../components/icon.js';
import { Notice } from '../../components/notice.js';
import { Loaded } from '../../components/states.js';
import { roundPath, viewPath } from '../../navigation/routes.js';
import { type Market, MARKET, marketOf } from '../market.js';
import type { PageProps } from '../market-page.js';
import { ONE_DECISION, type OpenDecision } from './decision.js';

export interface DecisionProps {
  /** The revision that the decision is on. */
  market: Market;
  decision: OpenDecision;
  parameters: URLSearchParams;
}

type Props = PageProps & { View: (props: DecisionProps) => JSX.Element };

/** Whether it is the round's present decision, and nothing has changed since. */
export function isUpToDate({ market, decision }: Omit<DecisionProps, 'parameters'>): boolean {
  return market.decision?.id === decision.id && market.latest.id === decision.market.id;
}

function OutOfDate({ market, decision }: DecisionProps): JSX.Element | null {
  if (isUpToDate({ market, decision })) return null;
  const [title, page, action] =
    market.decision?.id === decision.id
      ? (['The round has changed since this decision', 'changes', 'Choose how to go on'] as const)
      : ([
          'This is an earlier decision, which another has replaced',
          'decision',
          'See the present one',
        ] as const);
  return (
    <Notice tone="caution" title={title}>
      <p>
        It was adopted in revision {market.revision} of {market.latest.revision}.{' '}
        <a class="unprinted" href={roundPath(market.latest.id, page)}>
          {action}
        </a>
      </p>
    </Notice>
  );
}

function OnItsRevision({ decision, parameters, View }: Props & { decision: OpenDecision }): JSX.Element {
  const query = useQuery(MARKET, { id: decision.market.id });
  return (
    <Loaded from={part(query, (data) => data.market)}>
      {(data) => {
        const props = { market: marketOf(data), decision, parameters };
        return (
          <>
            <OutOfDate {...props} />
            <View {...props} />
          </>
        );
      }}
    </Loaded>
  );
}

function Found(props: Props & { id: string }): JSX.Element {
  const { market, parameters, id, View } = props;
  const query = useQuery(ONE_DECISION, { id });
  return (
    <Loaded
      from={part(query, ({ decision }) => (decision?.market.roundId === market.roundId ? decision : null))}
    >
      {(decision) =>
        decision.market.id === market.id ? (
          <>
            <OutOfDate market={market} decision={decision} parameters={parameters} />
            <View market={market} decision={decision} parameters={parameters} />
          </>
        ) : (
          <OnItsRevision {...props} decision={decision} />
        )
      }
    </Loaded>
  );
}

/** Shows one view of the decision that the address names, or else of the round's present one. */
export function DecisionFrame(props: Props): JSX.Element {
  const { market, quota, parameters } = props;
  const id = parameters.get('decision') ?? market.decision?.id;
  if (id !== undefined) return <Found key={id} {...props} id={id} />;
  return (
    <Card
      title="No pairs have been adopted yet"
      lead="Look at the answer, and adopt the pairs that you will use. You then get a letter for everybody, a workbook for your committee and a certificate."
    >
      <p>
        <a class="button primary" href={viewPath(market.latest.id, quota, 'answer')}>
          Go to the answer <Icon name="next" />
        </a>
      </p>
    </Card>
  );
}
