import type { ComponentChildren, JSX } from 'preact';
import type { Failure } from '../client/failure.js';
import type { Loading } from '../client/use-query.js';
import { counted } from '../wording.js';
import { Notice } from './notice.js';

export function Waiting({ children = 'Loading…' }: { children?: ComponentChildren }): JSX.Element {
  return (
    <p class="waiting" role="status" aria-busy="true">
      {children}
    </p>
  );
}

export function Empty({ children }: { children: ComponentChildren }): JSX.Element {
  return <p class="empty">{children}</p>;
}

export function FailureNotice({ failure, retry }: { failure: Failure; retry?: () => void }): JSX.Element {
  const { problems, message } = failure;
  if (problems.length > 0) {
    return (
      <Notice tone="bad" title={`${counted(problems.length, 'problem')} to put right`}>
        <dl class="problems">
          {problems.map(({ place, message }) => (
            <div>
              <dt>{place}</dt>
              <dd>{message}</dd>
            </div>
          ))}
        </dl>
      </Notice>
    );
  }
  return (
    <Notice tone="bad" title="That did not work">
      <p>{message}</p>
      {retry && (
        <p>
          <button type="button" class="button" onClick={retry}>
            Try again
          </button>
        </p>
      )}
    </Notice>
  );
}

interface LoadedProps<Data> {
  from: Loading<Data>;
  children: (data: Data) => ComponentChildren;
}

/** Shows a query's data, or that it is on its way, or why it is not. */
export function Loaded<Data>({ from, children }: LoadedProps<Data>): JSX.Element {
  if (from.failure) return <FailureNotice failure={from.failure} retry={from.retry} />;
  if (from.data === undefined) return <Waiting />;
  return (
    <div class="stack loaded" aria-busy={from.pending}>
      {children(from.data)}
    </div>
  );
}
