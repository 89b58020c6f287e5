import type { JSX } from 'preact';
import type { List } from '../client/use-list.js';
import { figure } from '../wording.js';
import { Icon } from './icon.js';

interface Props {
  of: List<unknown, unknown>;
  /** For a list that the API does not count. */
  total?: { readonly count: string; readonly countIsExact: boolean };
}

/** The way through a list's pages. On paper, the warning that rows were left out, if any were. */
export function Pager({ of: list, total }: Props): JSX.Element | null {
  const { rows, skipped, hasMore, mostPrinted } = list;
  if (skipped === 0 && !hasMore) return null;
  const count = total?.count ?? list.total ?? 0;
  const outOf = `of ${total?.countIsExact === false ? 'at least ' : ''}${figure(count)}`;
  const range = `${figure(skipped + 1)}–${figure(skipped + rows.length)} ${outOf}`;
  // aria-disabled, since `disabled` would drop the keyboard's focus on reaching the last page.
  return (
    <>
      <div class="row spread unprinted">
        <span class="muted small">
          <span role="status">{range}</span>
          {Number(count) > mostPrinted && ` · Printing gives the first ${figure(mostPrinted)}`}
        </span>
        <span class="row">
          <button type="button" class="button" aria-disabled={skipped === 0} onClick={list.back}>
            <Icon name="back" /> Previous
          </button>
          <button type="button" class="button" aria-disabled={!hasMore} onClick={list.forward}>
            Next <Icon name="next" />
          </button>
        </span>
      </div>
      <p class="printed cut">
        {rows.length === mostPrinted
          ? `This list is cut short: only the first ${figure(mostPrinted)} ${outOf} are printed.`
          : `This list is cut short: the rest had not loaded. Only ${figure(rows.length)} ${outOf} are printed. Reload the page, and use its Print button.`}
      </p>
    </>
  );
}
