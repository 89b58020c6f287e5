import * as differences from '../../questions/views/differences.js';
import { cell, groups, groupSample, totals } from '../../questions/views/groups.js';
import * as matchings from '../../questions/views/matchings.js';
import * as people from '../../questions/views/people.js';
import * as reports from '../../questions/views/reports.js';
import type { ViewSource } from '../../questions/views/source.js';
import * as stability from '../../questions/views/stability.js';
import { claimed, type MatchingArgument, readGiven } from './given.js';
import { decodeSource, type Subject } from './subject.js';
import { serveTasks } from './tasks.js';

const { best, keyOf, marketMatching, pairs, stableMatching, worstRank } = matchings;

/** What resolvers can ask. */
const views = {
  ...differences,
  ...people,
  ...reports,
  ...stability,
  ...{ cell, groups, groupSample, totals },
  ...{ best, keyOf, marketMatching, matchings: matchings.matchings, pairs, stableMatching, worstRank },
  claimed,
  check: async (source: ViewSource, quota: number, given: MatchingArgument) =>
    stability.check(source, quota, await readGiven(source.market, given)),
  disruption: async (source: ViewSource, given: MatchingArgument) =>
    differences.disruption(source, await readGiven(source.market, given)),
} satisfies Record<string, View>;

type View = (source: ViewSource, ...args: never[]) => unknown;

/** The same, each taking the stored bytes in place of what they decode to. */
export type Questions = {
  [Name in keyof typeof views]: (typeof views)[Name] extends (
    source: never,
    ...args: infer Args
  ) => infer Value
    ? (stored: Subject, ...args: Args) => Value
    : never;
};

const tasks = Object.entries<View>(views).map(
  ([name, view]) =>
    [name, (stored: Subject, ...args: never[]) => view(decodeSource(stored), ...args)] as const,
);

export default serveTasks(Object.fromEntries(tasks));
