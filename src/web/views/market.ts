import { graphql, type ResultOf } from '../client/graphql.js';
import { counted, type Sides, sidesOf } from '../wording.js';

export const MARKET = graphql(`
  query Market($id: ID!) {
    market(id: $id) {
      id
      name
      quota
      hash
      createdAt
      layout
      acceptablePairs
      downloadUrl
      left {
        name
        merit
        people
        agents
      }
      right {
        name
        merit
        people
        agents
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
    }
  }
`);

type MarketData = NonNullable<ResultOf<typeof MARKET>['market']>;
export type Market = MarketData & { readonly name: string; readonly sides: Sides };

export function marketName({ name }: Pick<MarketData, 'name'>): string {
  return name ?? 'Unnamed round';
}

export function marketOf(data: MarketData): Market {
  return { ...data, name: marketName(data), sides: sidesOf(data) };
}

/** Whether anybody takes several partners, so that ranks count places and not people. */
export function hasSeats({ left, right }: Market): boolean {
  return left.agents > left.people || right.agents > right.people;
}

/** "12 mentors and 14 mentees". */
export function headcount(market: Record<'left' | 'right', { name: string; people: number }>): string {
  const { LEFT, RIGHT } = sidesOf(market);
  return `${counted(market.left.people, LEFT.one, LEFT.many)} and ${counted(market.right.people, RIGHT.one, RIGHT.many)}`;
}
