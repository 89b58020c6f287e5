import { asFailure } from './failure.js';

/** One page of a long list, as the API gives it. */
export interface Connection<Node> {
  readonly nodes: readonly Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
  readonly totalCount?: number;
}

export interface PageRequest {
  readonly first: number;
  readonly after: string | null;
}

/** The largest page that a server gives unless it is set otherwise. */
const LARGEST_PAGE = 1000;
const TOO_MUCH = ['PAGE_TOO_LARGE', 'QUERY_TOO_COSTLY', 'RESULT_TOO_LARGE'];

/** A list's first `limit` rows, and whether that is all of it. Asks for smaller pages if the server wants them. */
export async function firstRows<Node>(
  fetchPage: (page: PageRequest) => Promise<Connection<Node>>,
  limit: number,
): Promise<{ rows: Node[]; isAll: boolean }> {
  const rows: Node[] = [];
  let after: string | null = null;
  for (let size = Math.min(LARGEST_PAGE, limit); rows.length < limit;) {
    try {
      const { nodes, pageInfo }: Connection<Node> = await fetchPage({
        first: Math.min(size, limit - rows.length),
        after,
      });
      rows.push(...nodes);
      if (!pageInfo.hasNextPage) return { rows, isAll: true };
      after = pageInfo.endCursor;
    } catch (thrown) {
      if (size === 1 || !TOO_MUCH.includes(asFailure(thrown).code)) throw thrown;
      size = Math.ceil(size / 4);
    }
  }
  return { rows, isAll: false };
}
