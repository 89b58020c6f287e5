import type { JSX } from 'preact';
import type { Cell } from '../../charts/staircase.js';
import { Card } from '../../components/card.js';
import { counted, figure } from '../../wording.js';
import { chosenName, type Study } from '../study/study.js';

const MOST_LISTED = 6;

export function cellName({ market: { sides } }: Study, { left, right }: Cell): string {
  return `${sides.LEFT.One} ${figure(left)}, ${sides.RIGHT.one} ${figure(right)}`;
}

interface Props {
  study: Study;
  staircase?: { readonly corners: readonly Cell[]; readonly cornerCount: number };
}

export function MapKey({ study, staircase }: Props): JSX.Element {
  const { quota, stableSet, link } = study;
  const corners = staircase?.corners.slice(0, MOST_LISTED) ?? [];
  const more = (staircase?.cornerCount ?? 0) - corners.length;
  return (
    <Card title="Reading the map">
      <ul class="list key">
        <li class="size">
          <p>
            <strong>Pairs formed.</strong> The darker the square, the more pairs.
          </p>
        </li>
        <li class="group">
          <p>
            <strong>
              {counted(stableSet.groupCount, 'group')} at quota {figure(quota)}.
            </strong>{' '}
            A ring marks the last person hired on each side, in one or more stable matchings.
          </p>
        </li>
        <li class="stairs">
          <p>
            <strong>The staircase.</strong> From its thick ring,{' '}
            <a href={link('answer')}>{chosenName(study)}</a> stays stable in all these squares.
          </p>
        </li>
        <li class="corner">
          <div class="stack tight">
            <p>
              <strong>Maximal pairs.</strong> The furthest you could have looked down both lists and still
              defended that matching:
            </p>
            <ul class="corners" aria-label="Maximal pairs">
              {corners.map((corner) => (
                <li>{cellName(study, corner)}</li>
              ))}
            </ul>
            {more > 0 && <p class="muted">and {figure(more)} more</p>}
          </div>
        </li>
      </ul>
    </Card>
  );
}
