import { findPerson } from '../../market/lookup.js';
import { agentOf, type Market, NONE } from '../../market/market.js';
import { personalOutlook } from '../../market/report.js';
import { ALWAYS, NEVER, SOMETIMES, type StableSet } from '../../market/result.js';
import { detailsOf, otherSide, type SideName, SIDES, tiersOf } from '../../market/roster.js';
import type { LadderPerson } from '../../solver/ladder-people.js';
import { personSearch } from './search.js';
import { mapSlice, type Range, type Slice, sliceAcross, sliceWhere } from './slice.js';
import { resultOf, stableSetOf, type ViewSource } from './source.js';

export interface PeopleFilter {
  readonly side?: SideName | null;
  readonly search?: string | null;
}

export interface Ranked {
  readonly side: SideName;
  readonly id: string;
  readonly meritRank: number | null;
}

export interface PersonView extends Ranked {
  readonly index: number;
  readonly capacity: number;
  readonly listLength: number;
  readonly details: Readonly<Record<string, string>>;
}

const sidesOf = (side?: SideName | null): readonly SideName[] => (side ? [side] : SIDES);

function ranked(market: Market, side: SideName, index: number): Ranked {
  const agent = agentOf(market[side], index);
  return { side, id: market.roster[side].ids[index], meritRank: agent === NONE ? null : agent + 1 };
}

/** A page of the people whom the filter finds and a side's own test passes: left first, each in merit order. */
function pageOfPeople<T>(
  market: Market,
  filter: PeopleFilter,
  range: Range,
  ofSide: (side: SideName) => { passes?: (person: number) => boolean; view: (person: number) => T },
): Slice<T> {
  return sliceAcross(sidesOf(filter.side), range, (side, part) => {
    const { passes = () => true, view } = ofSide(side);
    const isFound = personSearch(market.roster[side], filter.search);
    const people = sliceWhere(market.roster[side].ids.length, (p) => passes(p) && isFound(p), part);
    return mapSlice(people, view);
  });
}

function personView(market: Market, side: SideName, index: number): PersonView {
  const { capacity, start } = market.roster[side];
  const listLength = start[index + 1] - start[index];
  return {
    ...ranked(market, side, index),
    index,
    capacity: capacity[index],
    listLength,
    details: detailsOf(market.roster[side], index),
  };
}

export function people({ market }: ViewSource, filter: PeopleFilter, range: Range): Slice<PersonView> {
  return pageOfPeople(market, filter, range, (side) => ({ view: (p) => personView(market, side, p) }));
}

export function person({ market }: ViewSource, side: SideName, id: string): PersonView {
  return personView(market, side, findPerson(market, side, id, 'id'));
}

export function prefers({ market }: ViewSource, side: SideName, index: number, first: number): string[] {
  const { roster } = market;
  const { start, choices } = roster[side];
  const { ids } = roster[otherSide(side)];
  return Array.from(choices.subarray(start[index], start[index + 1]).subarray(0, first), (p) => ids[p]);
}

/** The places of a list, up to the one that holds its `first`th person. */
export function tiers(
  { market: { roster } }: ViewSource,
  side: SideName,
  index: number,
  first: number,
): string[][] {
  const { ids } = roster[otherSide(side)];
  let ahead = 0;
  return tiersOf(roster[side], index)
    .filter(({ length }) => (ahead += length) - length < first)
    .map((tier) => tier.map((p) => ids[p]));
}

export function refuses({ market: { roster } }: ViewSource, side: SideName, index: number): string[] {
  const lists = roster[side].refuses;
  const refused = lists?.choices.subarray(lists.start[index], lists.start[index + 1]) ?? [];
  return Array.from(refused, (p) => roster[otherSide(side)].ids[p]);
}

export function detailColumns({ market }: ViewSource, side: SideName): readonly string[] {
  return market.roster[side].details?.columns ?? [];
}

export interface PersonOutlook extends Ranked {
  readonly hired: number;
}

export function outlook(
  source: ViewSource,
  filter: PeopleFilter & { readonly hired?: number | null },
  range: Range,
): Slice<PersonOutlook> {
  const { market } = source;
  return pageOfPeople(market, filter, range, (side) => {
    const hired = personalOutlook(market, stableSetOf(source).outlook, side);
    return {
      passes: (p) => hired[p] === (filter.hired ?? hired[p]),
      view: (p) => ({ ...ranked(market, side, p), hired: hired[p] }),
    };
  });
}

export function outlookOf(source: ViewSource, side: SideName, id: string): number {
  const { market } = source;
  return personalOutlook(market, stableSetOf(source).outlook, side)[findPerson(market, side, id, 'id')];
}

export type OutlookCounts = Readonly<Record<'always' | 'sometimes' | 'never', number>>;

export function outlookCounts(source: ViewSource, only?: SideName | null): OutlookCounts {
  const counts = [0, 0, 0];
  for (const side of sidesOf(only)) {
    for (const hired of personalOutlook(source.market, stableSetOf(source).outlook, side)) counts[hired]++;
  }
  return { always: counts[ALWAYS], sometimes: counts[SOMETIMES], never: counts[NEVER] };
}

export interface OutlookChange extends Ranked {
  readonly from: number;
  readonly to: number;
}

/** Each kind of change, as the outlook that a person has at one end of the step and not at the other. */
const CHANGES = {
  entersAlways: { end: 'to', outlook: ALWAYS },
  leavesAlways: { end: 'from', outlook: ALWAYS },
  entersNever: { end: 'to', outlook: NEVER },
  leavesNever: { end: 'from', outlook: NEVER },
} as const;

export function outlookChanges(
  source: ViewSource,
  filter: PeopleFilter & { readonly change?: keyof typeof CHANGES | null },
  range: Range,
): Slice<OutlookChange> {
  const { market } = source;
  const { step } = resultOf(source, 'step');
  const change = filter.change && CHANGES[filter.change];
  return pageOfPeople(market, filter, range, (side) => {
    const at = (end: StableSet): Uint8Array => personalOutlook(market, end.outlook, side);
    const hired = { from: at(step.from), to: at(step.to) };
    return {
      passes: (p) => hired.from[p] !== hired.to[p] && (!change || hired[change.end][p] === change.outlook),
      view: (p) => ({ ...ranked(market, side, p), from: hired.from[p], to: hired.to[p] }),
    };
  });
}

export function ladderPeople(
  source: ViewSource,
  filter: PeopleFilter,
  range: Range,
): Slice<LadderPerson & Ranked> {
  const { market } = source;
  const { ladder } = resultOf(source, 'ladder');
  return pageOfPeople(market, filter, range, (side) => ({
    view: (p) => ({ ...ladder.people[side][p], ...ranked(market, side, p) }),
  }));
}
