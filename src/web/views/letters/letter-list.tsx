import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { graphql, PAGE_INFO } from '../../client/graphql.js';
import { useList } from '../../client/use-list.js';
import { part } from '../../client/use-query.js';
import { Card } from '../../components/card.js';
import { Download } from '../../components/download.js';
import { SearchBox, Segments } from '../../components/fields.js';
import { Badge } from '../../components/notice.js';
import { Pager } from '../../components/pager.js';
import { Empty, Loaded } from '../../components/states.js';
import { PrintButton } from '../../print/print-button.js';
import { counted, publicName, type Side, withoutOverrides } from '../../wording.js';
import { decisionFile } from '../decision/decision.js';
import type { DecisionProps } from '../decision/decision-frame.js';

const LETTERS = graphql(
  `
    query Letters(
      $id: ID!
      $candid: Boolean!
      $template: String
      $side: Side
      $search: String
      $first: Int
      $after: String
    ) {
      decision(id: $id) {
        lettersUrl(candid: $candid, template: $template)
        letters(
          candid: $candid
          template: $template
          side: $side
          search: $search
          first: $first
          after: $after
        ) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            side
            id: personId
            partners
            text
            details {
              value
            }
          }
        }
      }
    }
  `,
  [PAGE_INFO],
);

const EMAIL = /^[^\s@]+@[^\s@]+$/;

interface Props extends DecisionProps {
  candid: boolean;
  template: string | null;
  /** The wording has changed, and these letters do not have it yet. */
  isTyping: boolean;
}

/** The letters of a decision. On paper each has a page, with nothing on it but the round's name and its own text. */
export function LetterList({ market, decision, parameters, candid, template, isTyping }: Props): JSX.Element {
  const [side, setSide] = useState<Side | null>(null);
  const [search, setSearch] = useState(parameters.get('search') ?? '');
  const letters = useList(
    LETTERS,
    { id: decision.id, candid, template, side, search },
    (data) => data.decision?.letters,
    { pageSize: 3 },
  );
  const query = part(letters.query, (data) => data.decision);
  const total = letters.total ?? 0;
  return (
    <div class="stack" aria-busy={isTyping}>
      <Card
        unprinted
        title={candid ? 'Candid letters' : 'Private letters'}
        lead="The CSV file has a row for everybody, with their letter and details, for a mail merge. Printing gives each letter a page."
      >
        {query.data && !query.failure && (
          // Neither may be had in a wording other than the one in the field.
          <div class="row" inert={isTyping || query.pending}>
            <Download
              primary
              url={query.data.lettersUrl}
              name={decisionFile(candid ? 'candid-letters' : 'letters', decision, 'csv')}
            >
              All letters (CSV)
            </Download>
            {total > 0 && (
              <PrintButton>{`Print ${counted(Math.min(total, letters.mostPrinted), 'letter')}`}</PrintButton>
            )}
          </div>
        )}
        <div class="row spread divided">
          <Segments
            label="Side"
            value={side}
            onChange={setSide}
            options={[
              [null, 'Everybody'],
              ['LEFT', market.sides.LEFT.Many],
              ['RIGHT', market.sides.RIGHT.Many],
            ]}
          />
          <SearchBox label="Find a person" initial={search} onSearch={setSearch} />
        </div>
      </Card>
      <Loaded from={query}>
        {() =>
          total === 0 ? (
            <Empty>Nobody has that name.</Empty>
          ) : (
            <div class="sheet letters stack">
              {letters.rows.map(({ side, id, partners, text, details }) => (
                <article
                  key={side + id}
                  class="card letter"
                  aria-label={`Letter to ${withoutOverrides(id)}, ${market.sides[side].one}`}
                >
                  <p class="printed letterhead">
                    <bdi>{publicName(market.name)}</bdi>
                  </p>
                  <p class="row spread unprinted">
                    <span>
                      <bdi class="person">{id}</bdi>{' '}
                      <span class="muted small">
                        {details.find(({ value }) => EMAIL.test(value))?.value ?? market.sides[side].one}
                      </span>
                    </span>
                    {partners.length > 0 ? (
                      <Badge tone="good">Matched</Badge>
                    ) : (
                      <Badge tone="plain" icon="minus">
                        Not matched
                      </Badge>
                    )}
                  </p>
                  <p class="text">{withoutOverrides(text)}</p>
                </article>
              ))}
              <Pager of={letters} />
            </div>
          )
        }
      </Loaded>
    </div>
  );
}
