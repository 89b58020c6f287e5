import { Fragment, type JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { setKey, useKey } from './client/key.js';
import { Missing } from './components/missing.js';
import { timesReopened, useLocation } from './navigation/location.js';
import { ROOT } from './navigation/root.js';
import { helpPath, routeOf } from './navigation/routes.js';
import { forgetPeople } from './storage/forget.js';
import { KeyPrompt } from './views/key-prompt.js';
import { MarketPage } from './views/market-page.js';
import { StartPage } from './views/start/start-page.js';

function Page({ url }: { url: URL }): JSX.Element {
  const route = routeOf(url);
  if (route.page === 'start') return <StartPage />;
  if (route.page === 'missing') return <Missing title="There is no such page" />;
  return (
    <MarketPage key={`${route.marketId} ${timesReopened()}`} route={route} parameters={url.searchParams} />
  );
}

export function App(): JSX.Element {
  const url = useLocation();
  const { key, refused } = useKey();
  const main = useRef<HTMLElement>(null);
  const shown = useRef(url.pathname);
  // A new page starts at its top, and takes the focus if what had it is gone.
  useEffect(() => {
    if (shown.current === url.pathname) return;
    shown.current = url.pathname;
    scrollTo(0, 0);
    if (document.activeElement === document.body) main.current?.focus({ preventScroll: true });
  }, [url.pathname]);

  return (
    <>
      <header class="top">
        <div class="wrap">
          <a class="skip" href="#main">
            Skip to content
          </a>
          <a class="brand" href={ROOT}>
            <img src={`${ROOT}favicon.svg`} alt="" width={26} height={26} /> qstable
          </a>
          <nav aria-label="Site">
            <a href={ROOT}>Rounds</a>
            <a href={helpPath('dashboard')}>Help</a>
            <a href={`${ROOT}graphql`}>API</a>
            {key !== null && (
              <button
                type="button"
                class="button quiet"
                onClick={() => void forgetPeople().then(() => setKey(null))}
              >
                Forget key
              </button>
            )}
          </nav>
        </div>
      </header>
      <main id="main" ref={main} tabIndex={-1}>
        {refused ? (
          <KeyPrompt rejected={key !== null} />
        ) : (
          <Fragment key={key}>
            <Page url={url} />
          </Fragment>
        )}
      </main>
    </>
  );
}
