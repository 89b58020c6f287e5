import type { JSX } from 'preact';
import { QuotaForm } from '../components/fields.js';
import { navigate } from '../navigation/location.js';
import {
  isView,
  marketPath,
  quotaText,
  ROUND_PAGES,
  type RoundPage,
  roundPath,
  type View,
  viewPath,
  VIEWS,
} from '../navigation/routes.js';
import { useTitle } from '../navigation/title.js';
import { PrintButton } from '../print/print-button.js';
import { atQuota, capitalised } from '../wording.js';
import { headcount } from './market.js';
import type { PageProps } from './market-page.js';
import { selectionOf } from './solution/solution.js';

type Props = PageProps & { view: View | RoundPage };

const UNPRINTED: readonly Props['view'][] = ['read-again', 'letters', 'erase'];

/** The steps of a round, in the order in which they are taken. */
function Steps({ market, quota, parameters, view }: Props): JSX.Element {
  const { id, latest, decision } = market;
  const steps = {
    'Your data': marketPath(id, quota),
    'The answer': viewPath(id, quota, 'answer', selectionOf(parameters)),
    Decision: roundPath(latest.id, 'decision', decision ? {} : { quota: quotaText(quota) }),
    Letters: roundPath(latest.id, 'letters', decision ? {} : { quota: quotaText(quota) }),
    Changes: roundPath(latest.id, 'changes', { quota: quotaText(quota) }),
  };
  const current = isView(view) ? 'The answer' : ROUND_PAGES[view];
  return (
    <nav class="tabs" aria-label="Steps">
      {Object.entries(steps).map(([text, href]) => (
        <a href={href} aria-current={text === current ? 'step' : undefined}>
          {text}
        </a>
      ))}
    </nav>
  );
}

function Views({ market, quota, parameters, view }: Props): JSX.Element {
  // With no quota there is no line to draw on the merit lists.
  const views = Object.entries(VIEWS).filter(([name]) => quota !== null || name !== 'map');
  return (
    <nav class="wrap subtabs" aria-label="Views">
      {views.map(([name, text]) => (
        <a
          href={viewPath(market.id, quota, name as View, selectionOf(parameters))}
          aria-current={view === name ? 'page' : undefined}
        >
          {text}
        </a>
      ))}
    </nav>
  );
}

export function Masthead(props: Props): JSX.Element {
  const { market, quota, view } = props;
  useTitle(isView(view) ? `${VIEWS[view]} ${atQuota(quota)}` : ROUND_PAGES[view], market.name);
  return (
    <>
      <div class="masthead">
        <div class="wrap">
          <div class="row spread">
            <div>
              <h1>
                <bdi>{market.name}</bdi>
              </h1>
              <p class="muted">
                {headcount(market)}
                {market.latest.revision > 1 && ` · Revision ${market.revision}`}
                {isView(view) && <span class="printed">{capitalised(atQuota(quota))}</span>}
              </p>
            </div>
            <div class="row ends">
              {isView(view) && (
                <QuotaForm
                  label="Quota of pairs"
                  action="Solve"
                  quota={quota}
                  onSubmit={(next) => navigate(viewPath(market.id, next, view))}
                  onNone={() => navigate(viewPath(market.id, null, view === 'map' ? 'answer' : view))}
                />
              )}
              {!UNPRINTED.includes(view) && <PrintButton>Print</PrintButton>}
            </div>
          </div>
          <Steps {...props} />
        </div>
      </div>
      {isView(view) && <Views {...props} />}
    </>
  );
}
