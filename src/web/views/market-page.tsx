import type { JSX } from 'preact';
import { useQuery } from '../client/use-query.js';
import { Missing } from '../components/missing.js';
import { Notice } from '../components/notice.js';
import { FailureNotice, Waiting } from '../components/states.js';
import { isView, marketPath, type Quota, type RoundPage, type Route } from '../navigation/routes.js';
import { ChangesView } from './changes/changes-view.js';
import { EraseView } from './changes/erase-view.js';
import { DataView } from './data/data-view.js';
import { DecisionCertificateView } from './decision/decision-certificate.js';
import { DecisionView } from './decision/decision-view.js';
import { LettersView } from './letters/letters-view.js';
import { isLatest, type Market, MARKET, marketOf, usualQuota } from './market.js';
import { Masthead } from './masthead.js';
import { SolutionFrame } from './solution/solution-frame.js';
import { ReadAgainView } from './start/read-again-view.js';

export interface PageProps {
  market: Market;
  quota: Quota;
  parameters: URLSearchParams;
}

const PAGES: Record<RoundPage, (props: PageProps & { reload: () => void }) => JSX.Element> = {
  data: DataView,
  'read-again': ReadAgainView,
  decision: DecisionView,
  'decision/certificate': DecisionCertificateView,
  letters: LettersView,
  changes: ChangesView,
  erase: EraseView,
};

interface Props {
  route: Extract<Route, { page: 'market' }>;
  parameters: URLSearchParams;
}

export function MarketPage({ route, parameters }: Props): JSX.Element {
  const { data, failure, retry } = useQuery(MARKET, { id: route.marketId });
  if (!data)
    return (
      <div class="wrap view">{failure ? <FailureNotice failure={failure} retry={retry} /> : <Waiting />}</div>
    );
  if (!data.market) return <Missing title="There is no such round" />;
  const market = marketOf(data.market);
  const { view, quota = usualQuota(market) } = route;
  const props = { market, quota, parameters };
  const Page = isView(view) ? null : PAGES[view];
  return (
    <>
      <Masthead {...props} view={view} />
      <div class="wrap view stack">
        {!isLatest(market) && (Page === null || view === 'data') && (
          <Notice
            tone="caution"
            title={`This is revision ${market.revision}, and the round has changed since`}
          >
            <p class="unprinted">
              <a href={marketPath(market.latest.id, quota)}>Go to revision {market.latest.revision}</a>, which
              is the latest.
            </p>
          </Notice>
        )}
        {isView(view) ? (
          <SolutionFrame key={String(quota)} {...props} view={view} />
        ) : (
          Page && <Page {...props} reload={retry} />
        )}
      </div>
    </>
  );
}
