/** The ways to choose one matching among those with the most pairs. */
export const OBJECTIVES = [
  'recommended',
  'rank-sum',
  'best-for-left',
  'best-for-right',
  'worst-rank',
] as const;
export type Objective = (typeof OBJECTIVES)[number];
