import type { NamedPair } from '../market/names.js';

export type Verdict = 'CERTIFIED' | 'PARTIAL' | 'REFUTED';
export type ClaimStatus = 'PROVED' | 'REFUTED' | 'UNKNOWN';
export type Prover = 'Z3' | 'CHECKER';

/** What is claimed of a stable set at a quota. */
export const SOLVE_CLAIMS = [
  'cutoff-stable',
  'pairwise-stable',
  'no-group-missing',
  'no-matching-missing',
  'count',
  'hiring-outlook',
  'maximal-pairs',
  'recommended',
] as const;
export type SolveClaimName = (typeof SOLVE_CLAIMS)[number] | 'ordinary-stable';

/** Without a quota, one claim of ordinary stability stands for the first two. */
export function solveClaims(quota: number | null): readonly SolveClaimName[] {
  return quota === null ? ['ordinary-stable', ...SOLVE_CLAIMS.slice(2)] : SOLVE_CLAIMS;
}

export interface Counterexample {
  /** The missing, unstable or better matching. */
  readonly pairs: readonly NamedPair[];
}

/** One prover's word on one statement. Two provers make two claims of the same name. */
export interface Claim {
  readonly name: string;
  /** What is claimed, in plain words. */
  readonly statement: string;
  readonly status: ClaimStatus;
  readonly by: Prover;
  /** The prover's version. */
  readonly version: string;
  /** The theorems that the proof leans on, in words; none for a proof from the definitions. */
  readonly leansOn: readonly string[];
  readonly milliseconds: number;
  /** For REFUTED, what is wrong. For UNKNOWN, the budget that ran out or the step that was rejected. */
  readonly reason?: string;
  readonly counterexample?: Counterexample;
}

export interface Certificate {
  readonly verdict: Verdict;
  readonly claims: readonly Claim[];
  /** What a reader must know besides: that ties were broken first, or why Z3 did not run. */
  readonly notes: readonly string[];
}

/** One refutation is enough to refute. To certify, every statement needs a proof by at least one prover. */
export function verdictOf(claims: readonly Pick<Claim, 'name' | 'status'>[]): Verdict {
  if (claims.some(({ status }) => status === 'REFUTED')) return 'REFUTED';
  const proved = new Set(claims.filter(({ status }) => status === 'PROVED').map(({ name }) => name));
  return claims.length > 0 && claims.every(({ name }) => proved.has(name)) ? 'CERTIFIED' : 'PARTIAL';
}
