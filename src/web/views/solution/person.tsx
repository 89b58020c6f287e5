import type { JSX } from 'preact';
import { Badge } from '../../components/notice.js';
import { figure, type Side } from '../../wording.js';
import type { Solution } from './solution.js';

/** A name that leads to its owner's explanation. */
export function Person({ solution, side, id }: { solution: Solution; side: Side; id: string }): JSX.Element {
  return (
    <a class="person" href={solution.link('people', { side, person: id })}>
      <bdi>{id}</bdi>
    </a>
  );
}

export function PairNames({ pair }: { pair: { left: string; right: string } }): JSX.Element {
  return (
    <span>
      <bdi>{pair.left}</bdi> with <bdi>{pair.right}</bdi>
    </span>
  );
}

const MOST_LISTED = 20;

interface PairListProps {
  pairs: readonly { left: string; right: string }[];
  total?: number;
}

/** Pairs in running text. */
export function PairList({ pairs, total = pairs.length }: PairListProps): JSX.Element {
  const named = pairs.slice(0, MOST_LISTED);
  return (
    <>
      {named.map((pair, at) => (
        <>
          {at > 0 && '; '}
          <PairNames pair={pair} />
        </>
      ))}
      {total > named.length && `; and ${figure(total - named.length)} more`}
    </>
  );
}

export function FixedMark(): JSX.Element {
  return (
    <Badge tone="plain" icon="lock">
      Fixed
    </Badge>
  );
}

export const OUTLOOKS = {
  ALWAYS: 'Always  matched',
  SOMETIMES: 'Sometimes  matched',
  NEVER: 'Never  matched',
} as const;
export type Outlook = keyof typeof OUTLOOKS;

export const THIS_TIE_BREAK =
  'This holds for the way in which ties were broken. Another way could match other people.';

/** A full, a half and an empty disc tell the three apart without colour. */
export function OutlookMark({ outlook }: { outlook: Outlook }): JSX.Element {
  return <span class={`outlook ${outlook.toLowerCase()}`}>{OUTLOOKS[outlook]}</span>;
}
