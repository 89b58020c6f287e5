import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { counted, figure, type Side, SIDES, type Sides, type SideWords } from '../wording.js';
import { type ChoiceCounts, choiceBars, type Fullness, share } from './choice-counts.js';

/** More places than this are folded away on the screen. Paper has them all. */
const MOST_UNFOLDED = 12;

function Track({ part, kind }: { part: number; kind: string }): JSX.Element {
  return (
    <span class="track" aria-hidden="true">
      {part > 0 && <span class={`bar ${kind}`} style={{ width: `${100 * part}%` }} />}
    </span>
  );
}

/** How many on each side got their first, second and later choices. The bars are tables, so they can be read out. */
export function ChoicesChart({
  sides,
  counts,
}: {
  sides: Sides;
  counts: Record<Side, ChoiceCounts>;
}): JSX.Element {
  const bars = choiceBars(SIDES.map((side) => counts[side]));
  const longest = Math.max(1, ...bars.flat().map(({ count }) => count));
  return (
    <div class="both-sides">
      {SIDES.map((side, at) => {
        const total = bars[at].reduce((sum, { count }) => sum + count, 0);
        return (
          <table class="bars number">
            <caption>What {sides[side].many} got</caption>
            <tbody>
              {bars[at].map(({ label, count, kind }) => (
                <tr>
                  <th scope="row">{label}</th>
                  <td>
                    <Track part={count / longest} kind={kind} />
                  </td>
                  <td>
                    <strong>{figure(count)}</strong>{' '}
                    <span class="share muted small">{share(count, total)}</span>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        );
      })}
    </div>
  );
}

/** How full each person or place with seats is, those with the most free seats first. */
export function FullnessChart({
  words,
  places,
}: {
  words: SideWords;
  places: readonly Fullness[];
}): JSX.Element {
  const [unfolded, setUnfolded] = useState(false);
  const open = places.filter(({ capacity }) => capacity > 0);
  const sorted = open.toSorted((a, b) => b.capacity - b.filled - (a.capacity - a.filled));
  const full = open.filter(({ filled, capacity }) => filled >= capacity).length;
  const empty = open.filter(({ filled }) => filled === 0).length;
  return (
    <div class="stack tight divided">
      <h3>How full each {words.one} is</h3>
      <p class="muted small">
        {figure(full)} full, {figure(open.length - full - empty)} partly full and {figure(empty)} empty. Those
        with the most room come first.
      </p>
      <ul class="fullness both-sides number" aria-label={`How full each ${words.one} is`}>
        {sorted.map(({ id, filled, capacity }, at) => (
          <li class={at < MOST_UNFOLDED || unfolded ? undefined : 'printed'}>
            <bdi>{id}</bdi>
            <Track part={Math.min(1, filled / capacity)} kind={filled >= capacity ? 'first' : 'listed'} />
            <span>
              <strong>{figure(filled)}</strong> <span class="muted small">of {figure(capacity)}</span>
            </span>
          </li>
        ))}
      </ul>
      {open.length > MOST_UNFOLDED && (
        <p class="unprinted">
          <button
            type="button"
            class="button"
            aria-expanded={unfolded}
            onClick={() => setUnfolded(!unfolded)}
          >
            {unfolded ? 'Show fewer' : `Show all ${counted(open.length, words.one, words.many)}`}
          </button>
        </p>
      )}
    </div>
  );
}
