/** Settings for the caches of GraphQL clients, exported as "qstable/client-caches". It imports nothing. */

/** Their deprecated `id` is a person's, which is unique neither across sides nor across markets and runs. */
const ABOUT_A_PERSON = [
  'Choice',
  'Explanation',
  'LadderPerson',
  'Move',
  'OutlookChange',
  'Person',
  'PersonOutlook',
];

/** The same field of the same parent always gives the same one, so two queries' parts of it can be joined. */
const PART_OF_ITS_PARENT = [
  'Cell',
  'Certificate',
  'Check',
  'ChoiceCounts',
  'Differences',
  'Disruption',
  'Grid',
  'Ladder',
  'LetterTemplate',
  'MarketSide',
  'Matching',
  'MatchingSummary',
  'PairwiseSet',
  'SolvedCell',
  'Step',
  'StepPart',
  'TieBreak',
  'WayOn',
  'WaysOn',
];

/** For Apollo Client: `new InMemoryCache(apolloCacheConfig)`. */
export const apolloCacheConfig = {
  possibleTypes: { Node: ['AuditEntry', 'Batch', 'Decision', 'Market', 'Run', 'StableSet'] },
  typePolicies: Object.fromEntries(
    [...ABOUT_A_PERSON, ...PART_OF_ITS_PARENT].map((type) => [
      type,
      { keyFields: false, merge: true } as const,
    ]),
  ),
};

type KeyOf = (data: { id?: string | number | null }) => string | null;

/** For urql: `cacheExchange(graphcacheConfig)`. Every type has an answer, so that none draws a warning. */
export const graphcacheConfig = {
  keys: new Proxy<Record<string, KeyOf>>(
    {},
    {
      get:
        (_, type: string): KeyOf =>
        ({ id }) =>
          id == null || ABOUT_A_PERSON.includes(type) ? null : String(id),
    },
  ),
};
