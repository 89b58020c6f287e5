import { useEffect, useState } from 'preact/hooks';
import { asFailure, type Failure, gone } from './failure.js';
import type { Operation } from './graphql.js';
import { request } from './request.js';

export interface Loading<Data> {
  /** While `pending`, the answer to the previous variables, so that a table does not blink as it is paged. */
  readonly data: Data | undefined;
  readonly failure: Failure | undefined;
  readonly pending: boolean;
  readonly retry: () => void;
}

export function useQuery<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: Variables,
): Loading<Data> {
  const [attempt, setAttempt] = useState(0);
  const asked = JSON.stringify([variables, attempt]);
  const [answer, setAnswer] = useState<{ to?: string; data?: Data; failure?: Failure }>({});
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    request(operation, variables, signal).then(
      (data) => signal.aborted || setAnswer({ to: asked, data }),
      (thrown) => signal.aborted || setAnswer({ to: asked, failure: asFailure(thrown) }),
    );
    return () => controller.abort();
  }, [asked]);
  const pending = answer.to !== asked;
  return {
    data: answer.data,
    failure: pending ? undefined : answer.failure,
    pending,
    retry: () => setAttempt((count) => count + 1),
  };
}

/** Narrows a query to one part of its data, whose absence is a failure. */
export function part<Data, Part>(
  whole: Loading<Data>,
  pick: (data: Data) => Part | null | undefined,
): Loading<Part> {
  if (whole.data === undefined) return { ...whole, data: undefined };
  const data = pick(whole.data) ?? undefined;
  return { ...whole, data, failure: data === undefined && !whole.pending ? gone() : undefined };
}

/** Two queries as one, which has data once both have. */
export function both<A, B>(a: Loading<A>, b: Loading<B>): Loading<[A, B]> {
  return {
    data: a.data === undefined || b.data === undefined ? undefined : [a.data, b.data],
    failure: a.failure ?? b.failure,
    pending: a.pending || b.pending,
    retry: a.failure ? a.retry : b.retry,
  };
}
