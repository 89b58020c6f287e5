import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { graphql, PAGE_INFO } from '../../client/graphql.js';
import { request } from '../../client/request.js';
import { useAction } from '../../client/use-action.js';
import { useList } from '../../client/use-list.js';
import { Card } from '../../components/card.js';
import { save } from '../../components/download.js';
import { Icon } from '../../components/icon.js';
import { Badge } from '../../components/notice.js';
import { Pager } from '../../components/pager.js';
import { RunHistory } from '../run-history.js';
import { Empty, FailureNotice, Loaded } from '../../components/states.js';
import { here, navigate, useLocation } from '../../navigation/location.js';
import { ROOT } from '../../navigation/root.js';
import { helpPath, marketPath } from '../../navigation/routes.js';
import { useTitle } from '../../navigation/title.js';
import { dateAndTime } from '../../wording.js';
import { headcount, marketName } from '../market.js';
import { type Doubted, FirstReading } from './first-reading.js';
import { ReadingPage } from './reading-page.js';
import { Templates } from './templates.js';

const OPEN_EXAMPLE = graphql(`
  mutation OpenExample {
    openExample {
      id
    }
  }
`);

const MARKETS = graphql(
  `
    query Markets($first: Int, $after: String) {
      markets(first: $first, after: $after, latestOnly: true) {
        totalCount
        pageInfo {
          ...More
        }
        nodes {
          id
          name
          createdAt
          left {
            name
            people
          }
          right {
            name
            people
          }
        }
      }
    }
  `,
  [PAGE_INFO],
);

const HEADINGS = ['Side', 'Name', 'Rank', 'Choice 1', 'Choice 2'];
const SAMPLE = [
  ['mentor', 'Ana', '1', 'Yan', 'Xi'],
  ['mentor', 'Bo', '2', 'Xi', ''],
  ['mentee', 'Xi', '1', 'Bo', 'Ana'],
  ['mentee', 'Yan', '2', 'Ana', ''],
];

function saveSample(): void {
  save(new Blob([HEADINGS, ...SAMPLE].map((row) => `${row.join(',')}\r\n`)), 'template.csv');
}

function FirstTime(): JSX.Element {
  const { busy, failure, run } = useAction();
  const open = async (): Promise<void> =>
    navigate(marketPath((await request(OPEN_EXAMPLE, {})).openExample.id));
  return (
    <Card
      title="First time here?"
      lead={
        <>
          A sheet like this is enough: each person’s side, your own ranking of them, and their choices.
          Ratings, score tables and form exports <a href={helpPath('data')}>work too</a>.
        </>
      }
    >
      <table class="sample" aria-label="A sample sheet">
        <thead>
          <tr>
            {HEADINGS.map((heading) => (
              <th>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {SAMPLE.map((row) => (
            <tr>
              {row.map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p class="row">
        <button type="button" class="button primary" aria-disabled={busy} onClick={() => run(open)}>
          Open the example <Icon name="next" />
        </button>
        <button type="button" class="button" onClick={saveSample}>
          <Icon name="download" /> This sheet (CSV)
        </button>
      </p>
      <p class="muted small">The example is a mentoring programme. Its people, like these, are made up.</p>
      <Templates />
      {failure && <FailureNotice failure={failure} />}
    </Card>
  );
}

function EarlierMarkets(): JSX.Element {
  const markets = useList(MARKETS, {}, (data) => data.markets, { pageSize: 6, mostPrinted: 100 });
  // The list is newest first.
  const hasNewerNamesake = (market: (typeof markets.rows)[number]): boolean =>
    markets.rows.find(({ name }) => name === market.name) !== market;
  return (
    <Card title="Your rounds">
      <Loaded from={markets.query}>
        {() =>
          markets.total === 0 ? (
            <Empty>
              None yet. A round is the people who are to be matched at one time, with their choices.
            </Empty>
          ) : (
            <>
              <ul class="list">
                {markets.rows.map((market) => (
                  <li key={market.id}>
                    <a class="person" href={marketPath(market.id)}>
                      <bdi>{marketName(market)}</bdi>
                    </a>{' '}
                    {hasNewerNamesake(market) && (
                      <Badge tone="plain" icon="clock">
                        Older, of the same name
                      </Badge>
                    )}
                    <p class="muted small">
                      {headcount(market)} · {dateAndTime(market.createdAt)}
                    </p>
                  </li>
                ))}
              </ul>
              <Pager of={markets} />
            </>
          )
        }
      </Loaded>
    </Card>
  );
}

export function StartPage(): JSX.Element {
  const [doubted, setDoubted] = useState<Doubted | null>(null);
  // The step has an address, so that Back and the link to the rounds leave it.
  const isReading = useLocation().searchParams.has('reading') && doubted !== null;
  const onDoubt = (files: Doubted): void => {
    setDoubted(files);
    navigate(here({ reading: 'files' }));
  };
  useTitle(isReading ? 'Your files' : 'Start');
  if (isReading) {
    return (
      <div class="wrap view stack">
        <h1>A new round</h1>
        <ReadingPage
          upload={{ files: doubted.files, values: {} }}
          preview={doubted.preview}
          title="Check how your files were read"
          lead="Nothing is saved until you continue, and your own files are never changed."
          action="Continue"
          cancel={
            <a class="button" href={ROOT}>
              Cancel
            </a>
          }
          onRead={marketPath}
        />
      </div>
    );
  }
  return (
    <div class="wrap view stack">
      <div class="hero">
        <h1>Decide which pairs to fund, and show why</h1>
        <p>
          Bring people’s choices and the number of pairs that you can fund. qstable finds every stable way to
          fill those places, recommends one, and proves its answer.
        </p>
      </div>
      <div class="columns start">
        <Card title="Start with your spreadsheet" lead="One file with everybody in it, or one for each side.">
          <FirstReading onDoubt={onDoubt} />
        </Card>
        <FirstTime />
      </div>
      <div class="columns">
        <EarlierMarkets />
        <RunHistory />
      </div>
    </div>
  );
}
