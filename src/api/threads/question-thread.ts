import * as differences from './differences.js';
import { claimed } from './given.js';
import { cell, groups, groupSample, totals } from './groups.js';
import { best, keyOf, marketMatching, matchings, pairs, stableMatching, worstRank } from './matchings.js';
import * as people from './people.js';
import * as reports from './reports.js';
import * as stability from './stability.js';
import { serveTasks } from './tasks.js';

/** What resolvers can ask. Each takes a `Subject` first. */
const questions = {
  ...differences,
  ...people,
  ...reports,
  ...stability,
  ...{ cell, groups, groupSample, totals },
  ...{ best, keyOf, marketMatching, matchings, pairs, stableMatching, worstRank },
  claimed,
};

export type Questions = typeof questions;

export default serveTasks(questions);
