import type { NamedPair } from '../../market/names.js';
import type { NativeMarket } from '../../market/native.js';
import type { GroupReport, People } from '../../market/report.js';
import type { Measured } from '../../market/result.js';
import type { Reading, SideName, TieBreak } from '../../market/roster.js';
import type { Witness, WitnessedCut } from '../../market/witness.js';
import type { Basis } from '../checker/decision.js';
import type { Certificate } from '../claim.js';
import type { Signature } from './signature.js';

export type NamedMatching = Omit<Measured, 'matching' | 'size'> & { readonly pairs: readonly NamedPair[] };

export interface BundledResult {
  readonly quota: number | null;
  readonly notion: 'cutoff' | 'ordinary';
  readonly count: string;
  readonly countIsExact: boolean;
  readonly groups: readonly GroupReport[];
  readonly matchings: readonly NamedMatching[];
  readonly recommended: NamedMatching;
  readonly alwaysHired: People;
  readonly neverHired: People;
  readonly reading: Reading;
}

/** What every version holds. docs/auditing.md describes each field. */
export interface AnyBundle extends Certificate {
  readonly format: 'qstable-bundle';
  readonly version: number;
  readonly hash: string;
  readonly signature?: Signature | null;
  readonly quota: number | null;
  readonly tieBreak: TieBreak | null;
  readonly marketHash: string;
  readonly result: BundledResult;
  readonly market: NativeMarket;
  /** A meritSum for each of the result's groups. They are proved with the rest. */
  readonly witnesses: { readonly meritSums: readonly number[] };
}

/** All that an auditor needs to prove a decision again. */
export interface Bundle extends AnyBundle {
  readonly decision: Basis<NamedPair> & NamedMatching;
  /** Each person's position in the lottery that breaks ties. */
  readonly lottery: ({ readonly seed: string } & Readonly<Record<SideName, readonly number[]>>) | null;
  readonly erased: People;
  readonly witnesses: AnyBundle['witnesses'] & Witness & { readonly decisionCuts: readonly WitnessedCut[] };
}
