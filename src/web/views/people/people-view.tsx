import type { JSX } from 'preact';
import { graphql, PAGE_INFO } from '../../client/graphql.js';
import { useList } from '../../client/use-list.js';
import { Card } from '../../components/card.js';
import { SearchBox, Segments } from '../../components/fields.js';
import { Pager } from '../../components/pager.js';
import { Empty, Loaded } from '../../components/states.js';
import { here, navigate } from '../../navigation/location.js';
import { useRemembered } from '../../navigation/remembered.js';
import { atQuota, figure, type Side, SIDES } from '../../wording.js';
import { type Outlook, OutlookMark, OUTLOOKS, THIS_TIE_BREAK } from '../solution/person.js';
import { has, type Solution } from '../solution/solution.js';
import { Explanation } from './explanation.js';

const OUTLOOK = graphql(
  `
    query Outlook($runId: ID!, $side: Side, $hired: Outlook, $search: String, $first: Int, $after: String) {
      run(id: $runId) {
        stableSet {
          outlook(side: $side, hired: $hired, search: $search, first: $first, after: $after) {
            totalCount
            pageInfo {
              ...More
            }
            nodes {
              side
              id: personId
              meritRank
              hired
            }
          }
        }
      }
    }
  `,
  [PAGE_INFO],
);

function OutlookTable({ solution }: { solution: Solution }): JSX.Element {
  const {
    market: { sides },
    quota,
    run,
    stableSet,
    parameters,
  } = solution;
  const outlooks = Object.keys(OUTLOOKS) as Outlook[];
  const hired = outlooks.find((outlook) => outlook === parameters.get('hired')) ?? null;
  const [side, setSide] = useRemembered<Side | null>('outlookSide', null);
  const [search, setSearch] = useRemembered('outlookSearch', '');
  const people = useList(
    OUTLOOK,
    { runId: run.id, side, hired, search },
    (data) => data.run?.stableSet?.outlook,
    { pageSize: 15, name: 'outlookPage' },
  );
  return (
    <Card
      title="Who is matched"
      lead={`Across all the stable matchings ${atQuota(quota)}. Only those who are sometimes matched depend on which one you choose. ${has(stableSet.notes, 'THIS_TIE_BREAK') ? THIS_TIE_BREAK : ''}`}
    >
      <div class="row">
        <Segments
          label="Side"
          value={side}
          onChange={setSide}
          options={[
            [null, 'Both sides'],
            ['LEFT', sides.LEFT.Many],
            ['RIGHT', sides.RIGHT.Many],
          ]}
        />
        <select
          aria-label="Outlook"
          value={hired ?? ''}
          onChange={(event) => navigate(here({ hired: event.currentTarget.value }), { replace: true })}
        >
          <option value="">Any outlook</option>
          {outlooks.map((outlook) => (
            <option value={outlook}>{OUTLOOKS[outlook]}</option>
          ))}
        </select>
        <SearchBox label="Find a person" initial={search} onSearch={setSearch} />
      </div>
      <Loaded from={people.query}>
        {() =>
          people.total === 0 ? (
            <Empty>Nobody fits these filters.</Empty>
          ) : (
            <>
              <table class="even" aria-label="Who is matched">
                <thead>
                  <tr>
                    <th>Name</th>
                    <th>Merit rank</th>
                    <th>Outlook</th>
                  </tr>
                </thead>
                <tbody>
                  {people.rows.map(({ side, id, meritRank, hired }) => {
                    const open = parameters.get('side') === side && parameters.get('person') === id;
                    return (
                      <tr key={side + id} class={open ? 'open' : undefined}>
                        <th scope="row">
                          <a
                            class="person"
                            href={here({ side, person: id })}
                            aria-current={open || undefined}
                          >
                            <bdi>{id}</bdi>
                          </a>
                        </th>
                        <td class="muted number">
                          {sides[side].One}
                          {meritRank === null ? ', not eligible' : ` ${figure(meritRank)}`}
                        </td>
                        <td>
                          <OutlookMark outlook={hired} />
                        </td>
                      </tr>
                    );
                  })}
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

export function PeopleView({ solution }: { solution: Solution }): JSX.Element {
  const side = SIDES.find((name) => name === solution.parameters.get('side'));
  const id = solution.parameters.get('person');
  return (
    <div class="columns people">
      <OutlookTable solution={solution} />
      {side && id !== null ? (
        <Explanation key={side + id + solution.chosen.key} solution={solution} side={side} id={id} />
      ) : (
        <Card title="Why?" unprinted>
          <Empty>
            Select a name to see why that person is or is not matched, written as a letter to them.
          </Empty>
        </Card>
      )}
    </div>
  );
}
