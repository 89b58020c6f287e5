import { useEffect, useRef } from 'preact/hooks';
import { useRemembered } from '../navigation/remembered.js';
import { prepareForPrint, usePrinting } from '../print/printing.js';
import { type Connection, firstRows, type PageRequest } from './connection.js';
import { gone } from './failure.js';
import type { Operation } from './graphql.js';
import { request } from './request.js';
import { type Loading, part, useQuery } from './use-query.js';

/** About fifty sheets of paper. A longer list belongs in a spreadsheet. */
const MOST_PRINTED = 2000;

interface Options {
  readonly pageSize: number;
  readonly mostPrinted?: number;
  /** With a name, Back and a reload return to the same page. */
  readonly name?: string;
}

/** A long list: a page of it on the screen, and all of it on paper. */
export interface List<Data, Node> {
  /** The answer for the page on the screen. */
  readonly query: Loading<Data>;
  /** The rows to draw now. */
  readonly rows: readonly Node[];
  /** How many rows come before them. */
  readonly skipped: number;
  readonly hasMore: boolean;
  readonly total: number | undefined;
  readonly mostPrinted: number;
  readonly forward: () => void;
  readonly back: () => void;
}

/**
 * Pages through the connection that `pick` finds in a query's data, which takes `$first` and `$after`. Other
 * `variables` start it again. A browser does not wait for a request before it prints, so where there is more than
 * one page the rows for paper are fetched behind the first.
 */
export function useList<Data, Variables, Node>(
  operation: Operation<Data, Variables>,
  variables: Omit<NoInfer<Variables>, keyof PageRequest>,
  pick: (data: Data) => Connection<Node> | null | undefined,
  { pageSize, mostPrinted = MOST_PRINTED, name }: Options,
): List<Data, Node> {
  const asked = JSON.stringify(variables);
  const withPage = (page: PageRequest): Variables => ({ ...variables, ...page }) as Variables;

  // The API pages forward only, so the cursors passed are kept to go back by.
  const [trail, setTrail] = useRemembered(name, { asked, cursors: [] as string[] });
  const cursors = trail.asked === asked ? trail.cursors : [];
  // Or clearing a search would return to a page far down the list.
  useEffect(() => void (trail.asked === asked || setTrail({ asked, cursors: [] })), [asked]);
  const answer = useQuery(operation, withPage({ first: pageSize, after: cursors.at(-1) ?? null }));
  const query = answer.failure ? answer : part(answer, (data) => pick(data) && data);
  const page = query.data && pick(query.data);
  const next = page?.pageInfo.hasNextPage ? page.pageInfo.endCursor : null;

  const paper = useRef<{ asked: string; rows: readonly Node[]; isAll: boolean } | null>(null);
  const isLong = cursors.length > 0 || (!query.pending && next !== null);
  useEffect(() => {
    if (!isLong || paper.current?.asked === asked) return;
    const controller = new AbortController();
    const fetchPage = async (page: PageRequest): Promise<Connection<Node>> =>
      pick(await request(operation, withPage(page), controller.signal)) ?? Promise.reject(gone());
    prepareForPrint(
      firstRows(fetchPage, mostPrinted).then(
        (found) => (paper.current = { asked, ...found }),
        // The page on the screen is printed instead, and the pager says so.
        () => undefined,
      ),
    );
    return () => controller.abort();
  }, [asked, isLong]);

  const printed = usePrinting() && paper.current?.asked === asked ? paper.current : null;
  return {
    query,
    rows: printed?.rows ?? page?.nodes ?? [],
    skipped: printed ? 0 : cursors.length * pageSize,
    hasMore: printed ? !printed.isAll : next !== null,
    total: page?.totalCount,
    mostPrinted,
    // A second click before the next page has come brings the same cursor.
    forward: () => next && next !== cursors.at(-1) && setTrail({ asked, cursors: [...cursors, next] }),
    back: () => setTrail({ asked, cursors: cursors.slice(0, -1) }),
  };
}
