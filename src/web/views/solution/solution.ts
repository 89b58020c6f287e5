import { graphql, type ResultOf, type VariablesOf } from '../../client/graphql.js';
import type { RunState } from '../../client/runs.js';
import type { Parameters } from '../../navigation/location.js';
import { type Quota, quotaText, type View } from '../../navigation/routes.js';
import type { Sides } from '../../wording.js';
import type { Market } from '../market.js';

const MEASURES = graphql(`
  fragment MeasuredMatching on Matching {
    key
    size
    meritSum
    rankSum
    cutoffs {
      left
      right
    }
    downloadUrl
  }
`);
export type MeasuredMatching = ResultOf<typeof MEASURES>;

export const STABLE_SET = graphql(
  `
    query StableSet($runId: ID!, $objective: Objective!, $key: String!, $byKey: Boolean!) {
      run(id: $runId) {
        stableSet {
          count
          countIsExact
          groupCount
          outlookUrl
          matchingsUrl
          warnings {
            code
            message
          }
          notes {
            code
          }
          recommended {
            key
            size
          }
          best(objective: $objective) @skip(if: $byKey) {
            ...MeasuredMatching
          }
          matching(key: $key) @include(if: $byKey) {
            ...MeasuredMatching
          }
        }
      }
    }
  `,
  [MEASURES],
);

export type Objective = VariablesOf<typeof STABLE_SET>['objective'];

export function objectives(
  { LEFT, RIGHT }: Sides,
  quota: Quota,
): Record<Objective, { name: string; meaning: string }> {
  const among =
    quota === null
      ? 'Of all the stable matchings, this one'
      : 'Of the stable matchings with the most pairs, this one';
  return {
    RECOMMENDED: {
      name: 'Recommended',
      meaning: `${among} ${quota === null ? '' : 'takes those highest on merit, then '}best suits people’s wishes.`,
    },
    RANK_SUM: {
      name: 'Best choices overall',
      meaning: `${among} gives people their best choices on average.`,
    },
    BEST_FOR_LEFT: {
      name: `Best for ${LEFT.many}`,
      meaning: `${among} best suits the wishes of the ${LEFT.many}.`,
    },
    BEST_FOR_RIGHT: {
      name: `Best for ${RIGHT.many}`,
      meaning: `${among} best suits the wishes of the ${RIGHT.many}.`,
    },
    WORST_RANK: {
      name: 'Kindest to the worst off',
      meaning: `${among} keeps the lowest choice that anyone gets as high as it can be.`,
    },
  };
}

/** A market solved at one quota, with one matching chosen: what every view but the data's is about. */
export interface Solution {
  readonly market: Market;
  readonly quota: Quota;
  readonly run: RunState;
  readonly stableSet: NonNullable<NonNullable<ResultOf<typeof STABLE_SET>['run']>['stableSet']>;
  readonly chosen: MeasuredMatching;
  /** Null for an alternative that was picked by hand. */
  readonly objective: Objective | null;
  /** Whether the chosen matching is the round's decision. */
  readonly isAdopted: boolean;
  /** Whether qstable 0.1 worked the answer out, and today's would differ. */
  readonly isOutdated: boolean;
  readonly parameters: URLSearchParams;
  /** The address of another view of the same solution. */
  readonly link: (view: View, parameters?: Parameters) => string;
}

/** The query parameters that say which run and which matching, and so go along from view to view. */
export function selectionOf(parameters: URLSearchParams): Parameters {
  return Object.fromEntries(['run', 'objective', 'matching'].map((name) => [name, parameters.get(name)]));
}

/** The parameters that choose a matching by its key. */
export function selectionByKey({ stableSet }: Solution, key: string): Parameters {
  return key === stableSet.recommended.key
    ? { objective: 'RECOMMENDED', matching: null }
    : { objective: null, matching: key };
}

/** "the recommended matching", or the like. */
export function chosenName({ chosen, stableSet, isAdopted }: Solution): string {
  if (isAdopted) return 'the adopted matching';
  return chosen.key === stableSet.recommended.key
    ? 'the recommended matching'
    : 'the alternative that you chose';
}

export function has(warnings: readonly { code: string }[], code: string): boolean {
  return warnings.some((warning) => warning.code === code);
}

/** "pairs-quota-20.csv", or the like. */
export function fileName(stem: string, quota: Quota, ending: string): string {
  return `${stem}-quota-${quotaText(quota)}.${ending}`;
}

/** A sum of ranks over both people of each pair, as an average. Fixed pairs are in `size`, but in no sum. */
export function averageRank(sum: number, size: number, { fixed }: Market): string {
  const pairs = size - fixed.totalCount;
  if (pairs <= 0) return '–';
  return (sum / (2 * pairs)).toLocaleString('en', { minimumFractionDigits: 2, maximumFractionDigits: 2 });
}
