import type { JSX } from 'preact';
import { graphql } from '../client/graphql.js';
import { useQuery } from '../client/use-query.js';
import { useSettled } from '../components/fields.js';
import type { Side } from '../wording.js';

const SUGGESTIONS = graphql(`
  query Suggestions($marketId: ID!, $side: Side!, $search: String!) {
    market(id: $marketId) {
      people(side: $side, search: $search, first: 20) {
        nodes {
          id: personId
        }
      }
    }
  }
`);

interface Props {
  /** For a field's `list`. */
  id: string;
  marketId: string;
  side: Side;
  search: string;
}

/** The names that fit what has been typed. */
export function NameSuggestions({ id, marketId, side, search }: Props): JSX.Element {
  const { data } = useQuery(SUGGESTIONS, { marketId, side, search: useSettled(search) });
  return (
    <datalist id={id}>
      {data?.market?.people.nodes.map((person) => (
        <option value={person.id} />
      ))}
    </datalist>
  );
}
