import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { graphql, PAGE_INFO } from '../../client/graphql.js';
import { useList } from '../../client/use-list.js';
import { Card } from '../../components/card.js';
import { SearchBox, Segments } from '../../components/fields.js';
import { Pager } from '../../components/pager.js';
import { Empty, Loaded } from '../../components/states.js';
import { figure, type Side, SIDES } from '../../wording.js';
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
            prefers(first: 5)
          }
        }
      }
    }
  `,
  [PAGE_INFO],
);

export function Roster({ market }: { market: Market }): JSX.Element {
  const [side, setSide] = useState<Side>('LEFT');
  const [search, setSearch] = useState('');
  const people = useList(PEOPLE, { marketId: market.id, side, search }, (data) => data.market?.people, {
    pageSize: 15,
  });
  return (
    <Card title="People and their choices">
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
                  {people.rows.map(({ id, meritRank, eligible, capacity, listLength, prefers }) => (
                    <tr key={id}>
                      <td class="muted number">{meritRank === null ? '–' : figure(meritRank)}</td>
                      <th scope="row">
                        <bdi class="person">{id}</bdi>
                        {!eligible && <p class="muted small">not eligible</p>}
                        {capacity > 1 && <p class="muted small">takes {figure(capacity)}</p>}
                      </th>
                      <td class="small">
                        {listLength === 0 && <span class="muted">Listed nobody</span>}
                        {prefers.map((choice, at) => (
                          <>
                            {at > 0 && <span class="muted"> › </span>}
                            <bdi>{choice}</bdi>
                          </>
                        ))}
                        {listLength > prefers.length && (
                          <span class="muted"> and {figure(listLength - prefers.length)} more</span>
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
