import type { JSX } from 'preact';
import { ActionButton } from '../../components/action-button.js';
import { Notice } from '../../components/notice.js';
import { navigate, withParameters } from '../../navigation/location.js';
import { readAgainPath } from '../../navigation/routes.js';
import { SIDES } from '../../wording.js';
import type { Market } from '../market.js';
import { drawMeritByLottery } from '../start/lottery.js';

interface Props {
  market: Market;
  /** What the order decides. With no quota it only breaks ties. */
  decides: string;
  /** Where to go on in the round that the lottery makes. */
  next: (marketId: string) => string;
}

/** Nothing if somebody chose the merit order of both sides. */
export function MeritWarning({ market, decides, next }: Props): JSX.Element | null {
  const unranked = SIDES.filter((side) => market[side === 'LEFT' ? 'left' : 'right'].isMeritUnchosen);
  if (unranked.length === 0) return null;
  const draw = async (): Promise<void> => {
    const id = await drawMeritByLottery(market.roundId, market.name);
    navigate(id === null ? readAgainPath(market.roundId) : withParameters(next(id), { read: 'drawn' }));
  };
  return (
    <div class="loud">
      <Notice tone="caution" title={`The order of the rows decides ${decides}`}>
        <p>
          Your file has no column of merit for the{' '}
          {unranked.map((side) => market.sides[side].many).join(' or the ')}, so those nearer its top go
          first. If you did not mean that, draw the order by lottery, or add a column of ranks.
          {market.revision > 1 && ' A lottery starts again from your file, without the changes made since.'}
        </p>
        <div class="row unprinted">
          <ActionButton work={draw}>Draw the order by lottery</ActionButton>
          <a href={readAgainPath(market.roundId)}>Name a column of ranks</a>
        </div>
      </Notice>
    </div>
  );
}
