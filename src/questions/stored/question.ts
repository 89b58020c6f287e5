/** How hard to try for a proof. What is left out takes the prover's default. */
export interface ProofEffort {
  readonly z3?: 'auto' | 'always' | 'never';
  readonly seconds?: number;
}

/** What a run is asked. `proof: false` asks for no certificate, and a quota of null for the ordinary notion. */
export type Question = (
  | { readonly kind: 'solve'; readonly quota: number | null; readonly proof?: ProofEffort | false }
  | {
      readonly kind: 'step';
      readonly from: number;
      readonly to: number;
      readonly method: 'walk' | 'paper';
      readonly proof?: ProofEffort | false;
    }
  | {
      readonly kind: 'pairwise';
      readonly quota: number;
      readonly limit: number;
      readonly proof?: ProofEffort | false;
    }
  | { readonly kind: 'decision'; readonly quota: number | null; readonly proof?: ProofEffort }
  | { readonly kind: 'ladder'; readonly from: number; readonly to: number }
  | { readonly kind: 'certify'; readonly quota: number | null; readonly proof?: ProofEffort }
) & {
  /** Sets it apart from the same question as qstable 0.1 answered it. */
  readonly isCorrected?: true;
};
