import { graphql, type ResultOf } from '../client/graphql.js';
import type { Quota } from '../navigation/routes.js';
import { counted, type Sides, sidesOf, withoutOverrides } from '../wording.js';

const SIDE = graphql(`
  fragment SideFacts on MarketSide {
    name
    merit
    isMeritUnchosen
    meritSeed
    people
    eligible: agents
    seats
    detailColumns
  }
`);

const FIRST_PAIRS = graphql(`
  fragment FirstPairs on NamedPairConnection {
    totalCount
    nodes {
      left
      right
    }
  }
`);

export const DECISION = graphql(`
  fragment DecisionFacts on Decision {
    id
    quota
    basis
    objective
    size
    isStable
    adoptedAt
    adoptedBy {
      keyId
      name
    }
    market {
      id
      revision
    }
  }
`);
export type Decision = ResultOf<typeof DECISION>;

export const MARKET = graphql(
  `
    query Market($id: ID!) {
      market(id: $id) {
        id
        name
        quota
        hash
        createdAt
        layout
        acceptable
        acceptablePairs
        mostPairs
        downloadUrl
        left {
          ...SideFacts
        }
        right {
          ...SideFacts
        }
        fixed(first: 100) {
          ...FirstPairs
        }
        forbidden(first: 100) {
          ...FirstPairs
        }
        tieBreak {
          rule
          seed
          tiesInLists
          tiesInMerit
        }
        warnings {
          message
        }
        runs(kind: SOLVE, first: 1) {
          nodes {
            quota
          }
        }
        roundId
        revision
        latest {
          id
          revision
        }
        decision {
          ...DecisionFacts
          matching {
            key
          }
        }
      }
    }
  `,
  [SIDE, FIRST_PAIRS, DECISION],
);

type MarketData = NonNullable<ResultOf<typeof MARKET>['market']>;
export type Market = MarketData & { readonly name: string; readonly sides: Sides };
export type AcceptableRule = Market['acceptable'];

export function marketName({ name }: Pick<MarketData, 'name'>): string {
  return name ?? 'Unnamed round';
}

export function marketOf(data: MarketData): Market {
  return { ...data, name: marketName(data), sides: sidesOf(data) };
}

/** Only a round's latest revision can be changed. */
export function isLatest({ id, latest }: Market): boolean {
  return id === latest.id;
}

/** It knows the first hundred fixed pairs, which is as many as a page edits. */
export function isFixed({ fixed }: Market, pair: { left: string; right: string }): boolean {
  return fixed.nodes.some(({ left, right }) => left === pair.left && right === pair.right);
}

/** The quota to go by where an address names none: the decision's, the file's, the last one tried, or none. */
export function usualQuota({ id, quota, decision, runs }: Market): Quota {
  if (decision?.market.id === id) return decision.quota;
  return quota ?? (runs.nodes.at(0) ?? decision)?.quota ?? null;
}

/** "12 mentors and 14 mentees". */
export function headcount(market: Record<'left' | 'right', { name: string; people: number }>): string {
  const { LEFT, RIGHT } = sidesOf(market);
  return `${counted(market.left.people, LEFT.one, LEFT.many)} and ${counted(market.right.people, RIGHT.one, RIGHT.many)}`;
}

/** A sentence of the API's, with each rule that it quotes by its option's value put in words. */
export function withRulesInWords(sentence: string, sides: Sides): string {
  return withoutOverrides(sentence).replace(
    /"(mutual|left|right|either|any)"/g,
    (_, rule: string) => `“${acceptableRules(sides)[rule.toUpperCase() as AcceptableRule]}”`,
  );
}

/** Who can be paired under each rule, to follow "Two people can be paired". */
export function acceptableRules({ LEFT, RIGHT }: Sides): Record<AcceptableRule, string> {
  return {
    MUTUAL: 'if each listed the other',
    LEFT: `if the ${LEFT.one} listed the ${RIGHT.one}`,
    RIGHT: `if the ${RIGHT.one} listed the ${LEFT.one}`,
    EITHER: 'if either listed the other',
    ANY: 'even if neither listed the other',
  };
}
