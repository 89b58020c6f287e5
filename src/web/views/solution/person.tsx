import type { JSX } from 'preact';
import type { Side } from '../../wording.js';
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

export const OUTLOOKS = {
  ALWAYS: 'Always  matched',
  SOMETIMES: 'Sometimes  matched',
  NEVER: 'Never  matched',
} as const;
export type Outlook = keyof typeof OUTLOOKS;

/** A full, a half and an empty disc tell the three apart without colour. */
export function OutlookMark({ outlook }: { outlook: Outlook }): JSX.Element {
  return <span class={`outlook ${outlook.toLowerCase()}`}>{OUTLOOKS[outlook]}</span>;
}
