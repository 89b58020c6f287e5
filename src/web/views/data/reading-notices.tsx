import type { JSX } from 'preact';
import { graphql } from '../../client/graphql.js';
import { useQuery } from '../../client/use-query.js';
import { Notice } from '../../components/notice.js';
import { marketPath } from '../../navigation/routes.js';
import { dateAndTime } from '../../wording.js';
import { type Market, marketName } from '../market.js';

const OUTCOMES = {
  same: ['caution', 'Nothing changed', 'These files and options give the reading that you already had.'],
  replaced: ['good', 'Read again', 'This reading has replaced the earlier one.'],
  added: ['good', 'Read again', 'The earlier reading is still among your rounds, under its own name.'],
  drawn: [
    'good',
    'The order was drawn by lottery',
    'Your data gives its seed, with which anybody can repeat the draw. The earlier reading is still among your rounds.',
  ],
  'solved-since': [
    'caution',
    'Read again',
    'The earlier reading was kept, because somebody has solved it in the meantime.',
  ],
  'not-replaced': [
    'caution',
    'Read again',
    'The earlier reading could not be deleted, so it is still among your rounds.',
  ],
} as const;
export type RereadOutcome = keyof typeof OUTCOMES;

/** What came of reading the files again, which the address says. */
export function RereadNotice({ outcome }: { outcome: string | null }): JSX.Element | null {
  if (outcome === null || !Object.hasOwn(OUTCOMES, outcome)) return null;
  const [tone, title, text] = OUTCOMES[outcome as RereadOutcome];
  return (
    <Notice tone={tone} title={title}>
      <p>{text}</p>
    </Notice>
  );
}

const RECENT_MARKETS = graphql(`
  query RecentMarkets {
    markets(first: 50, latestOnly: true) {
      nodes {
        id
        roundId
        name
        createdAt
      }
    }
  }
`);

const MOST_LINKED = 3;

/** A file that is mended and dropped in again makes a second market of the same name. */
export function SameNameNotice({ market }: { market: Market }): JSX.Element | null {
  const recent = useQuery(RECENT_MARKETS, {}).data?.markets.nodes ?? [];
  const others = recent.filter(
    (other) => other.roundId !== market.roundId && marketName(other) === market.name,
  );
  if (others.length === 0) return null;
  const isNewest = others.every(({ createdAt }) => createdAt < market.createdAt);
  return (
    <Notice
      tone={isNewest ? 'plain' : 'caution'}
      title={`${isNewest ? 'An older' : 'A newer'} round has the same name`}
    >
      <p>
        This one was read on {dateAndTime(market.createdAt)}. To look at another, or delete it, open{' '}
        {others.slice(0, MOST_LINKED).map(({ id, createdAt }, at) => (
          <>
            {at > 0 && ' or '}
            <a href={marketPath(id)}>the one from {dateAndTime(createdAt)}</a>
          </>
        ))}
        .
      </p>
    </Notice>
  );
}
