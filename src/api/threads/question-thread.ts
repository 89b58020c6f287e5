import { matchingInForce } from '../../market/lookup.js';
import type { Matching } from '../../market/result.js';
import {
  adoptedMatching,
  adoptedNames,
  changedPairs,
  givenPairs,
  measured,
  wayOn,
  whyNoWayOn,
} from '../../questions/views/adoption.js';
import * as differences from '../../questions/views/differences.js';
import { cell, groups, groupSample, totals } from '../../questions/views/groups.js';
import * as letters from '../../questions/views/letters.js';
import { decisionCertificate } from '../../questions/views/matching-proof.js';
import {
  best,
  keyOf,
  marketMatching,
  matchings,
  pairs,
  stableMatching,
  worstRank,
} from '../../questions/views/matchings.js';
import * as people from '../../questions/views/people.js';
import { corrections, counts } from '../../questions/views/released.js';
import * as reports from '../../questions/views/reports.js';
import type { ViewSource } from '../../questions/views/source.js';
import * as stability from '../../questions/views/stability.js';
import { claimed, type MatchingArgument, readGiven, readReason, type ReasonArgument } from './given.js';
import * as rounds from './rounds.js';
import { decodeSource, type StoredSource } from './stored-source.js';
import { serveTasks } from './tasks.js';

type View = (source: ViewSource, ...args: never[]) => unknown;

/** What resolvers can ask. */
const views = {
  ...differences,
  ...letters,
  ...people,
  ...reports,
  ...rounds,
  ...stability,
  ...{ cell, groups, groupSample, totals },
  ...{ best, keyOf, marketMatching, matchings, pairs, stableMatching, worstRank },
  ...{ adoptedMatching, adoptedNames, changedPairs, givenPairs, measured, wayOn, whyNoWayOn },
  ...{ corrections, counts },
  claimed,
  checkGiven: stability.check,
  check: async (source: ViewSource, quota: number | null, given: MatchingArgument) =>
    stability.check(source, quota, await readGiven(source, given)),
  decisionCertificate: async (source: ViewSource, matching: Matching, reason?: ReasonArgument) =>
    decisionCertificate(source, matching, await readReason(source, reason)),
  disruption: async (source: ViewSource, given: MatchingArgument) =>
    differences.disruption(source, await readGiven(source, given, matchingInForce)),
} satisfies Record<string, View>;

export type Questions = typeof views;

// A source arrives as its stored bytes.
const tasks = Object.entries<View>(views).map(
  ([name, view]) =>
    [name, (stored: StoredSource, ...args: never[]) => view(decodeSource(stored), ...args)] as const,
);

export default serveTasks(Object.fromEntries(tasks));
