import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { useRemembered } from '../navigation/remembered.js';
import { figure } from '../wording.js';
import { Icon } from './icon.js';

export interface Pages {
  /** The arguments of a connection. */
  readonly page: { readonly first: number; readonly after: string | null };
  /** How many rows the earlier pages hold. */
  readonly skipped: number;
  readonly forward: (cursor: string) => void;
  readonly back: () => void;
}

/**
 * Pages through a connection both ways by keeping the cursors passed. A change of `filters` starts again.
 * With a `name`, Back returns to the same page.
 */
export function usePages(first: number, filters: readonly unknown[] = [], name?: string): Pages {
  const list = JSON.stringify(filters);
  const [trail, setTrail] = useRemembered(name, { list, cursors: [] as string[] });
  const cursors = trail.list === list ? trail.cursors : [];
  // Or clearing a search would return to a page far down the list.
  useEffect(() => void (trail.list === list || setTrail({ list, cursors: [] })), [list]);
  return {
    page: { first, after: cursors.at(-1) ?? null },
    skipped: cursors.length * first,
    // A second click before the next page has come brings the same cursor.
    forward: (cursor) => cursor !== cursors.at(-1) && setTrail({ list, cursors: [...cursors, cursor] }),
    back: () => setTrail({ list, cursors: cursors.slice(0, -1) }),
  };
}

interface Props {
  pages: Pages;
  of: {
    readonly nodes: readonly unknown[];
    readonly pageInfo: { hasNextPage: boolean; endCursor: string | null };
  };
  total?: string;
}

export function Pager({ pages, of: { nodes, pageInfo }, total }: Props): JSX.Element | null {
  const next = pageInfo.hasNextPage ? pageInfo.endCursor : null;
  if (pages.skipped === 0 && next === null) return null;
  // aria-disabled, since `disabled` would drop the keyboard's focus on reaching the last page.
  return (
    <div class="row spread">
      <span class="muted small" role="status">
        {figure(pages.skipped + 1)}–{figure(pages.skipped + nodes.length)}
        {total && ` of ${total}`}
      </span>
      <span class="row">
        <button type="button" class="button" aria-disabled={pages.skipped === 0} onClick={pages.back}>
          <Icon name="back" /> Previous
        </button>
        <button
          type="button"
          class="button"
          aria-disabled={!next}
          onClick={() => next && pages.forward(next)}
        >
          Next <Icon name="next" />
        </button>
      </span>
    </div>
  );
}
