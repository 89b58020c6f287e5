import { useState } from 'preact/hooks';
import { asFailure, type Failure } from './failure.js';

export interface Action {
  readonly busy: boolean;
  readonly failure: Failure | undefined;
  /** Does nothing while the last work is still going on. */
  readonly run: (work: () => Promise<unknown>) => void;
}

/** The state of something that a button sets off. */
export function useAction(): Action {
  const [state, setState] = useState<{ busy: boolean; failure?: Failure }>({ busy: false });
  const run = (work: () => Promise<unknown>): void => {
    if (state.busy) return;
    setState({ busy: true });
    work().then(
      () => setState({ busy: false }),
      (thrown) => setState({ busy: false, failure: asFailure(thrown) }),
    );
  };
  return { busy: state.busy, failure: state.failure, run };
}
