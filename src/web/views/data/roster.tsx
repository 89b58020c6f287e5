import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { graphql, PAGE_INFO } from '../../client/graphql.js';
import { useList } from '../../client/use-list.js';
import { Card } from '../../components/card.js';
import { SearchBox, Segments } from '../../components/fields.js';
import { Pager } from '../../components/pager.js';
import { Empty, Loaded } from '../../components/states.js';
import { figure, type Side, SIDES, withoutOverrides } from '../../wording.js';
import type { Market } from '../market.js';

const PEOPLE = graphql(
  `
    query People($marketId: ID!, $side: Side!, $search: String, $first: Int, $after: String) {
      market(id: $marketId) {
        people(side: $side, search: $search, first: $first, after: $after) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            id: personId
            meritRank
            eligible
            capacity
            listLength
            tiers(first: 5)
            refuses
          }
        }
      }
    }
  `,
  [PAGE_INFO],
);

/** A tie can hold thousands. */
const MOST_NAMED = 12;

function Choices({
  tiers,
  listLength,
}: {
  tiers: readonly (readonly string[])[];
  listLength: number;
}): JSX.Element {
  const named = tiers.flatMap((tier) => tier.map((id, at) => ({ id, isTied: at > 0 }))).slice(0, MOST_NAMED);
  return (
    <>
      {named.map(({ id, isTied }, at) => (
        <>
          {at > 0 && <span class="muted">{isTied ? ' = ' : ' › '}</span>}
          <bdi>{id}</bdi>
        </>
      ))}
      {listLength > named.length && <span class="muted"> and {figure(listLength - named.length)} more</span>}
    </>
  );
}

export function Roster({ market }: { market: Market }): JSX.Element {
  const [side, setSide] = useState<Side>('LEFT');
  const [search, setSearch] = useState('');
  const people = useList(PEOPLE, { marketId: market.id, side, search }, (data) => data.market?.people, {
    pageSize: 15,
  });
  return (
    <Card
      title="People and their choices"
      lead={market.tieBreak?.tiesInLists ? 'Choices joined by = are tied.' : undefined}
    >
      <div class="row spread">
        <Segments
          label="Side"
          value={side}
          onChange={setSide}
          options={SIDES.map((name) => [name, market.sides[name].Many])}
        />
        <SearchBox label="Find a person" onSearch={setSearch} />
      </div>
      <Loaded from={people.query}>
        {() =>
          people.total === 0 ? (
            <Empty>{search ? 'Nobody on this side has that name.' : 'This side has nobody.'}</Empty>
          ) : (
            <>
              <table aria-label="People">
                <thead>
                  <tr>
                    <th class="rank">Merit</th>
                    <th class="name">Name</th>
                    <th>Choices, best first</th>
                  </tr>
                </thead>
                <tbody>
                  {people.rows.map(({ id, meritRank, eligible, capacity, listLength, tiers, refuses }) => (
                    <tr key={id}>
                      <td class="muted number">{meritRank === null ? '–' : figure(meritRank)}</td>
                      <th scope="row">
                        <bdi class="person">{id}</bdi>
                        {!eligible && <p class="muted small">not eligible</p>}
                        {capacity === 0 && <p class="muted small">withdrawn, or takes nobody</p>}
                        {capacity > 1 && <p class="muted small">takes {figure(capacity)}</p>}
                      </th>
                      <td class="small">
                        {listLength === 0 && <span class="muted">Listed nobody</span>}
                        <Choices tiers={tiers} listLength={listLength} />
                        {refuses.length > 0 && (
                          <p class="muted">Refuses {withoutOverrides(refuses.join(', '))}</p>
                        )}
                      </td>
                    </tr>
                  ))}
                </tbody>
              </table>
              <Pager of={people} />
            </>
          )
        }
      </Loaded>
    </Card>
  );
}
