import type { Answer, Group, Matching, Measured } from '../../market/result.js';
import type { Witness } from '../../market/witness.js';
import { type Index, oriented } from '../written/index.js';
import { examine, hasMaximalPairs, hasMeasures } from '../written/matching.js';
import { Rejection } from './demands.js';
import { type Derivation, derive } from './derive.js';
import { costsOf } from './totals.js';

export interface Outcome {
  readonly status: 'PROVED' | 'REFUTED' | 'UNKNOWN';
  readonly reason?: string;
  readonly counterexample?: Matching;
}

export const PROVED: Outcome = { status: 'PROVED' };

export const refuted = (reason: string, counterexample?: Matching): Outcome => ({
  status: 'REFUTED',
  reason,
  counterexample,
});

/** What is known of a stable set from its witness, set beside what the answer says. */
export interface Known extends Derivation {
  readonly meritSums: Float64Array;
  /** For each derived group, the answer's group with the same cutoffs. */
  readonly reported: readonly (Group | undefined)[];
  /** The answer's groups that are not the stable set's. */
  readonly invented: readonly Group[];
}

/** What is wrong with one matching: under the answer's notion, under the pairwise one, and in its maximal pairs. */
type Faults = Record<'stable' | 'pairwise' | 'maximalPairs', string | null>;

/** An answer, and what several claims about it need. Each part is worked out when it is first asked for. */
export class Evidence {
  readonly quota: number | null;
  readonly notion: 'cutoff' | 'ordinary';
  private derived?: Known | Rejection;
  private readonly faults = new Map<Measured, Faults>();

  constructor(
    readonly index: Index,
    readonly answer: Answer,
    readonly witness: Witness,
  ) {
    this.quota = answer.stableSet.quota;
    this.notion = this.quota === null ? 'ordinary' : 'cutoff';
  }

  get shown(): readonly Measured[] {
    return [this.answer.stableSet.recommended, ...this.answer.listed];
  }

  /** Refutes a claim by the first of these matchings that has a fault of that kind. */
  refutation(kind: keyof Faults, shown = this.shown): Outcome | undefined {
    for (const each of shown) {
      const faults = this.faults.get(each) ?? this.faultsOf(each);
      this.faults.set(each, faults);
      if (faults[kind]) return refuted(`A reported matching fails. ${faults[kind]}`, each.matching);
    }
    return undefined;
  }

  private faultsOf(shown: Measured): Faults {
    const examined = examine(this.index, shown.matching);
    if (typeof examined === 'string') return { stable: examined, pairwise: examined, maximalPairs: examined };
    const { measured } = examined;
    const objection = examined.objection(this.notion, this.quota);
    return {
      stable:
        objection ?? (hasMeasures(measured, shown) ? null : 'Its size, cutoffs or sums are not as reported.'),
      pairwise: objection && examined.objection('pairwise', this.quota),
      maximalPairs: hasMaximalPairs(measured, shown)
        ? null
        : `Its maximal pairs are ${JSON.stringify(measured.maximalPairs)}.`,
    };
  }

  /** Throws a Rejection, each time that it is asked, if the witness fails. */
  get known(): Known {
    try {
      this.derived ??= this.derive();
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      this.derived = error;
    }
    if (this.derived instanceof Rejection) throw this.derived;
    return this.derived;
  }

  private derive(): Known {
    const { index, quota } = this;
    const { left, right } = index;
    const derivation = derive(index, quota, this.witness);
    const base = Math.max(left.size, right.size) + 1;
    const places = new Map(derivation.groups.map(({ t, s }, i) => [t * base + s, i]));
    const reported = derivation.groups.map((): Group | undefined => undefined);
    const invented = this.answer.stableSet.groups.filter((group) => {
      const [t, s] = oriented(index, ...group.cutoffs);
      const i = places.get(t * base + s);
      if (i === undefined || derivation.groups[i].s !== s) return true;
      reported[i] = group;
      return false;
    });
    const meritSums = costsOf(derivation, (k, d) => d + 1 + left.partner[k] + 1);
    return { ...derivation, meritSums, reported, invented };
  }
}
