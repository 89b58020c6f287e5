import { useEffect, useState } from 'preact/hooks';
import { asFailure, type Failure } from './failure.js';
import { graphql } from './graphql.js';
import { subscribe } from './request.js';
import { findOrStartRun, hasEnded, type Question, RUN_STATE, type RunState, startRun } from './runs.js';

const WATCH = graphql(
  `
    subscription Watch($id: ID!) {
      run(id: $id) {
        ...RunState
      }
    }
  `,
  [RUN_STATE],
);

const RECONNECT_MS = 2000;

export interface LiveRun {
  readonly run?: RunState;
  readonly failure?: Failure;
  /** The connection dropped, and is being tried again. */
  readonly reconnecting?: boolean;
  readonly retry: () => void;
  /** Asks anew, after a run failed or was cancelled. */
  readonly restart: () => void;
}
export type FollowedRun = Omit<LiveRun, 'restart'> & Partial<Pick<LiveRun, 'restart'>>;
type RunSnapshot = Omit<LiveRun, 'retry' | 'restart'>;

async function watch(id: string, signal: AbortSignal, show: (snapshot: RunSnapshot) => void): Promise<void> {
  let run: RunState | undefined;
  while (!signal.aborted) {
    try {
      for await ({ run } of subscribe(WATCH, { id }, signal)) show({ run });
    } catch (thrown) {
      if (!['UNREACHABLE', 'UNAVAILABLE'].includes(asFailure(thrown).code)) throw thrown;
    }
    if (run && hasEnded(run)) return;
    show({ run, reconnecting: true });
    await new Promise((resolve) => setTimeout(resolve, RECONNECT_MS));
  }
}

/** Follows a run live until it ends. `find` gives its id, and is called again whenever `name` changes. */
function useLiveRun(name: string, find: (isRestart: boolean) => Promise<string>): LiveRun {
  const [attempt, setAttempt] = useState<{ restarts?: string }>({});
  const [snapshot, setSnapshot] = useState<RunSnapshot & { name?: string }>({});
  useEffect(() => {
    const controller = new AbortController();
    const show = (next: RunSnapshot): void => {
      if (!controller.signal.aborted) setSnapshot({ ...next, name });
    };
    show({});
    find(attempt.restarts === name)
      .then((id) => watch(id, controller.signal, show))
      .catch((thrown) => show({ failure: asFailure(thrown) }));
    return () => controller.abort();
  }, [name, attempt]);
  return {
    ...(snapshot.name === name && snapshot),
    retry: () => setAttempt({}),
    restart: () => setAttempt({ restarts: name }),
  };
}

/** Finds or starts the run for a question, and follows it. */
export function useRun(question: Question): LiveRun {
  return useLiveRun(JSON.stringify(question), (isRestart) =>
    isRestart ? startRun(question) : findOrStartRun(question),
  );
}

/** Follows a run that something else started. */
export function useRunById(id: string): FollowedRun {
  return useLiveRun(id, () => Promise.resolve(id));
}
