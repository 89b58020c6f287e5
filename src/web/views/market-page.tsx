import type { JSX } from 'preact';
import { useQuery } from '../client/use-query.js';
import { QuotaForm } from '../components/fields.js';
import { Missing } from '../components/missing.js';
import { FailureNotice, Waiting } from '../components/states.js';
import { navigate } from '../navigation/location.js';
import { marketPath, type Route, type View, viewPath, VIEWS } from '../navigation/routes.js';
import { useTitle } from '../navigation/title.js';
import { PrintButton } from '../print/print-button.js';
import { counted } from '../wording.js';
import { DataView } from './data/data-view.js';
import { headcount, type Market, MARKET, marketOf } from './market.js';
import { selectionOf } from './solution/solution.js';
import { SolutionFrame } from './solution/solution-frame.js';
import { ReadAgainView } from './start/read-again-view.js';

interface Props {
  route: Extract<Route, { page: 'market' }>;
  parameters: URLSearchParams;
}

function MarketHeader({
  market,
  route: { quota, view },
  parameters,
}: Props & { market: Market }): JSX.Element {
  const isData = view === 'data' || view === 'read-again';
  useTitle(isData ? 'Your data' : `${VIEWS[view]} at quota ${quota}`, market.name);
  return (
    <div class="masthead">
      <div class="wrap">
        <div class="row spread">
          <div>
            <h1>
              <bdi>{market.name}</bdi>
            </h1>
            <p class="muted">
              {headcount(market)}
              {!isData && quota !== null && <span class="printed">Quota of {counted(quota, 'pair')}</span>}
            </p>
          </div>
          <div class="row ends">
            {!isData && quota !== null && (
              <QuotaForm
                label="Quota of pairs"
                action="Solve"
                quota={quota}
                onSubmit={(next) => navigate(viewPath(market.id, next, view))}
              />
            )}
            {view !== 'read-again' && <PrintButton>Print</PrintButton>}
          </div>
        </div>
        <nav class="tabs" aria-label="Views">
          <a href={marketPath(market.id, quota)} aria-current={isData ? 'page' : undefined}>
            Your data
          </a>
          {Object.entries(VIEWS).map(([name, text]) => (
            <a
              href={
                quota === null ? undefined : viewPath(market.id, quota, name as View, selectionOf(parameters))
              }
              role={quota === null ? 'link' : undefined}
              aria-disabled={quota === null || undefined}
              aria-current={view === name ? 'page' : undefined}
            >
              {text}
            </a>
          ))}
        </nav>
      </div>
    </div>
  );
}

export function MarketPage({ route, parameters }: Props): JSX.Element {
  const { data, failure, retry } = useQuery(MARKET, { id: route.marketId });
  if (!data)
    return (
      <div class="wrap view">{failure ? <FailureNotice failure={failure} retry={retry} /> : <Waiting />}</div>
    );
  if (!data.market) return <Missing title="There is no such round" />;
  const market = marketOf(data.market);
  const { view } = route;
  const quota = route.quota ?? market.quota ?? market.runs.nodes.at(0)?.quota ?? null;
  return (
    <>
      <MarketHeader market={market} route={{ ...route, quota }} parameters={parameters} />
      <div class="wrap view stack">
        {view === 'read-again' ? (
          <ReadAgainView market={market} />
        ) : view === 'data' || quota === null ? (
          <DataView market={market} quota={quota} parameters={parameters} />
        ) : (
          <SolutionFrame key={quota} market={market} quota={quota} view={view} parameters={parameters} />
        )}
      </div>
    </>
  );
}
