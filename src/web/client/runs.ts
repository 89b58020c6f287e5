import { Failure } from './failure.js';
import { graphql, type ResultOf, type VariablesOf } from './graphql.js';
import { request } from './request.js';

export type Question = { readonly marketId: string } & (
  | { readonly kind: 'SOLVE'; readonly quota: number | null; readonly runId?: string | null }
  | { readonly kind: 'STEP' | 'LADDER'; readonly from: number; readonly to: number }
);

export const RUN_STATE = graphql(`
  fragment RunState on Run {
    id
    status
    progress
    error
    verdict
    finishedAt
    stableSet {
      quota
    }
    step {
      from
    }
    ladder {
      from
    }
  }
`);
export type RunState = ResultOf<typeof RUN_STATE>;

const EARLIER_RUNS = graphql(`
  query EarlierRuns($marketId: ID!, $kind: RunKind!, $quota: Int, $ordinary: Boolean) {
    market(id: $marketId) {
      runs(kind: $kind, quota: $quota, ordinary: $ordinary, first: 100) {
        nodes {
          id
          from
          to
        }
      }
    }
  }
`);

const SOLVE = graphql(`
  mutation Solve($marketId: ID!, $quota: Int, $notion: Notion, $proof: ProofInput) {
    run: solve(marketId: $marketId, quota: $quota, notion: $notion, proof: $proof) {
      id
    }
  }
`);

const STEP = graphql(`
  mutation Step($marketId: ID!, $from: Int!, $to: Int!) {
    run: step(marketId: $marketId, from: $from, to: $to) {
      id
    }
  }
`);

const LADDER = graphql(`
  mutation Ladder($marketId: ID!, $from: Int!, $to: Int!) {
    run: ladder(marketId: $marketId, from: $from, to: $to) {
      id
    }
  }
`);

const CANCEL = graphql(`
  mutation Cancel($id: ID!) {
    cancelRun(id: $id) {
      id
    }
  }
`);

/** The API takes no quota only where the ordinary notion is asked for by name. */
export function quotaArguments(quota: number | null): { quota: number | null; notion: 'ORDINARY' | null } {
  return { quota, notion: quota === null ? 'ORDINARY' : null };
}

/** The id of the run that answers the question. `proof` is for a solve. */
export async function startRun(
  question: Question,
  proof?: VariablesOf<typeof SOLVE>['proof'],
): Promise<string> {
  const { marketId } = question;
  const { run } = await (question.kind === 'SOLVE'
    ? request(SOLVE, { marketId, ...quotaArguments(question.quota), proof })
    : request(question.kind === 'STEP' ? STEP : LADDER, { marketId, from: question.from, to: question.to }));
  return run.id;
}

/** Looks before it asks, so that a read-only key can see earlier runs, and a reload restarts no cancelled one. */
export async function findOrStartRun(question: Question): Promise<string> {
  const { marketId, kind } = question;
  const { market } = await request(EARLIER_RUNS, {
    marketId,
    kind,
    quota: kind === 'SOLVE' ? question.quota : null,
    ordinary: kind === 'SOLVE' && question.quota === null ? true : null,
  });
  const earlier = market?.runs.nodes.find(({ id, from, to }) =>
    kind === 'SOLVE' ? id === (question.runId ?? id) : from === question.from && to === question.to,
  );
  if (earlier) return earlier.id;
  if (kind === 'SOLVE' && question.runId)
    throw new Failure('This round has no such run at this quota.', 'NOT_FOUND');
  return startRun(question);
}

export function cancelRun(id: string): Promise<unknown> {
  return request(CANCEL, { id });
}

export function hasEnded({ status }: Pick<RunState, 'status'>): boolean {
  return status !== 'QUEUED' && status !== 'RUNNING';
}

/** A result can be read while its proof still runs. */
export function hasResult({ stableSet, step, ladder }: RunState): boolean {
  return (stableSet ?? step ?? ladder) !== null;
}
