import type { JSX } from 'preact';
import { graphql, type ResultOf } from '../../client/graphql.js';
import { Figures } from '../../components/card.js';
import { Badge } from '../../components/notice.js';
import { figure } from '../../wording.js';
import { isFixed, type Market } from '../market.js';
import { FixedMark } from '../solution/person.js';

export const MOVE = graphql(`
  fragment Move on Move {
    kind
    side
    id: personId
    from
    to
  }
`);

const KINDS = {
  JOINS: { tone: 'good', icon: 'plus', word: 'Comes in' },
  LEAVES: { tone: 'bad', icon: 'minus', word: 'Leaves' },
  CHANGES: { tone: 'caution', icon: 'swap', word: 'Moves' },
} as const;

/** Somebody with several places may gain or lose one partner, and keep the others. */
const OF_SEVERAL = { JOINS: 'Gains', LEAVES: 'Loses', CHANGES: 'Swaps' } as const;

/** How two matchings differ, in pairs. */
export function MoveFigures({
  before,
  after,
  kept,
}: Record<'before' | 'after' | 'kept', number>): JSX.Element {
  return (
    <Figures
      items={[
        { label: 'Pairs kept', value: figure(kept), note: `of ${figure(before)}` },
        { label: 'New pairs', value: figure(after - kept) },
        { label: 'Pairs in all', value: figure(after) },
      ]}
    />
  );
}

interface Props {
  market: Market;
  moves: readonly ResultOf<typeof MOVE>[];
  label: string;
}

export function MoveTable({ market, moves, label }: Props): JSX.Element {
  return (
    <table class="moves" aria-label={label}>
      <thead>
        <tr>
          <th>Change</th>
          <th>Person</th>
          <th>Partner</th>
        </tr>
      </thead>
      <tbody>
        {moves.map(({ kind, side, id, from, to }) => {
          const { seats, eligible } = side === 'LEFT' ? market.left : market.right;
          return (
            <tr>
              <td>
                <Badge tone={KINDS[kind].tone} icon={KINDS[kind].icon}>
                  {seats > eligible ? OF_SEVERAL[kind] : KINDS[kind].word}
                </Badge>
              </td>
              <th scope="row">
                <bdi class="person">{id}</bdi> <span class="muted small">{market.sides[side].one}</span>
              </th>
              <td>
                {to !== null && <bdi>{to}</bdi>}
                {from !== null && (
                  <span class="muted">
                    {to !== null && <br />}was <bdi>{from}</bdi>
                  </span>
                )}{' '}
                {to !== null &&
                  isFixed(market, side === 'LEFT' ? { left: id, right: to } : { left: to, right: id }) && (
                    <FixedMark />
                  )}
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
