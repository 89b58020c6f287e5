import { Directory } from './directory.js';
import type { NativeAgent } from './native.js';
import type { AcceptableRule, Roster, SideName } from './roster.js';
import { counted } from './wording.js';

interface OfPerson {
  readonly side: SideName;
  readonly id: string;
}

/** One change to a market. It is plain JSON. */
export type Change =
  /** They keep their merit rank and their place in others' lists, but have no seat, and so no fixed pair. */
  | ({ readonly kind: 'withdraw' } & OfPerson)
  /** A latecomer comes last in merit unless given a rank, or where their ticket puts them if merit was drawn. */
  | ({ readonly kind: 'add'; readonly meritRank?: number } & OfPerson &
      Partial<Omit<NativeAgent, 'eligible'>>)
  | ({ readonly kind: 'list' } & OfPerson & Pick<NativeAgent, 'prefers'>)
  | ({ readonly kind: 'capacity'; readonly capacity: number } & OfPerson)
  /** A pair has one rule at most, so each of these replaces any other. `release` leaves it with none. */
  | ({ readonly kind: 'fix' | 'forbid' | 'release' } & Readonly<Record<SideName, string>>)
  | { readonly kind: 'acceptable'; readonly acceptable: AcceptableRule }
  | { readonly kind: 'quota'; readonly quota: number | null };

export const CHANGE_KINDS = [
  'withdraw',
  'add',
  'list',
  'capacity',
  'fix',
  'forbid',
  'release',
  'acceptable',
  'quota',
] as const satisfies readonly Change['kind'][];

/** What is kept of a change: no list and no details. `keep` stands for all the pairs that filling gaps fixed. */
export type LoggedChange =
  | Exclude<Change, { kind: 'add' | 'list' }>
  | ({ readonly kind: 'add' | 'list' } & OfPerson)
  | { readonly kind: 'keep'; readonly pairs: number };

/** Changes that made `after`, with each name as the market spells it, so that erasure finds it. */
export function loggedChanges(after: Roster, changes: readonly Change[]): LoggedChange[] {
  const directories = { left: new Directory(after.left.ids), right: new Directory(after.right.ids) };
  const spelt = (side: SideName, id: string): string => after[side].ids[directories[side].find(id)] ?? id;
  return changes.map((change): LoggedChange => {
    switch (change.kind) {
      case 'acceptable':
        return { kind: change.kind, acceptable: change.acceptable };
      case 'quota':
        return { kind: change.kind, quota: change.quota };
      case 'capacity':
        return {
          kind: change.kind,
          side: change.side,
          id: spelt(change.side, change.id),
          capacity: change.capacity,
        };
      case 'withdraw':
      case 'add':
      case 'list':
        return { kind: change.kind, side: change.side, id: spelt(change.side, change.id) };
      default:
        return { kind: change.kind, left: spelt('left', change.left), right: spelt('right', change.right) };
    }
  });
}

/** What a change did, in a sentence that holds no preference. */
export function describeChange(change: LoggedChange, sides: Readonly<Record<SideName, string>>): string {
  switch (change.kind) {
    case 'withdraw':
      return `${change.id} withdrew.`;
    case 'add':
      return `${change.id} joined the ${sides[change.side]} side.`;
    case 'list':
      return `${change.id} has a new list.`;
    case 'capacity':
      return `${change.id} now takes ${counted(change.capacity, 'partner')}.`;
    case 'fix':
      return `${change.left} and ${change.right} are a fixed pair.`;
    case 'forbid':
      return `${change.left} and ${change.right} must not be paired.`;
    case 'release':
      return `${change.left} and ${change.right} are neither fixed nor forbidden.`;
    case 'acceptable':
      return `The rule for who can be paired is now "${change.acceptable}".`;
    case 'keep':
      return `To fill the gaps, ${counted(change.pairs, 'pair')} of the decision became fixed.`;
    case 'quota':
      return change.quota === null ? 'There is no quota.' : `The quota is now ${change.quota}.`;
  }
}
