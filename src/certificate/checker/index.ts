/** The checker: each claim, the rule that proves it, and what that rule takes on trust. */
import { type SolveClaimName, solveClaims } from '../claim.js';
import { bestFor, type Decision, inStableSet, leastDisruptive, recommended } from './decision.js';
import { Rejection } from './demands.js';
import { type Evidence, type Outcome, PROVED } from './evidence.js';
import {
  allPairwiseStable,
  allStable,
  count,
  hiringOutlook,
  noGroupMissing,
  noMatchingMissing,
} from './stable-set.js';

export const CHECKER_VERSION = '2';

const OFFERS =
  'Deferred acceptance, continued after a proposer is added or a receiver removed, ends in the best stable matching for the proposers.';
const SAME_HIRED = 'All stable matchings of a cell give each agent the same number of partners.';
const RULED_OUT = 'No group has its cutoffs in the rectangle of a rule whose premise holds.';
const ROTATIONS =
  "A cell's stable matchings correspond one to one to the closed sets of its rotations. Every chain from one side's best to the other's applies them all, and they depend only on the agents who move.";
const PAIRWISE = 'Every cutoff-stable matching is pairwise-stable.';
const WHOLE_SET = [OFFERS, SAME_HIRED, RULED_OUT, ROTATIONS];

interface ClaimRule {
  readonly leansOn: readonly string[];
  readonly prove: (evidence: Evidence) => Outcome;
}

const CLAIMS: Readonly<Record<SolveClaimName, ClaimRule>> = {
  'cutoff-stable': { leansOn: [OFFERS, SAME_HIRED, ROTATIONS], prove: allStable },
  'ordinary-stable': { leansOn: [OFFERS, SAME_HIRED, ROTATIONS], prove: allStable },
  'pairwise-stable': { leansOn: [OFFERS, SAME_HIRED, ROTATIONS, PAIRWISE], prove: allPairwiseStable },
  'no-group-missing': { leansOn: [OFFERS, SAME_HIRED, RULED_OUT], prove: noGroupMissing },
  'no-matching-missing': { leansOn: [OFFERS, SAME_HIRED, ROTATIONS], prove: noMatchingMissing },
  count: { leansOn: WHOLE_SET, prove: count },
  'hiring-outlook': { leansOn: [OFFERS, SAME_HIRED, RULED_OUT], prove: hiringOutlook },
  'maximal-pairs': { leansOn: [], prove: (evidence) => evidence.refutation('maximalPairs') ?? PROVED },
  recommended: { leansOn: WHOLE_SET, prove: recommended },
};

export interface Finding extends Outcome {
  readonly name: string;
  readonly leansOn: readonly string[];
  /** Work that several claims share is charged to the first. */
  readonly milliseconds: number;
}

function decisionRules(decision: Decision): [string, ClaimRule][] {
  const rules: [string, ClaimRule][] = [
    ['decision', { leansOn: [], prove: (it) => inStableSet(it, decision) }],
  ];
  if (decision.basis === 'objective')
    rules.push([
      'objective',
      { leansOn: WHOLE_SET, prove: (it) => bestFor(it, decision, decision.objective) },
    ]);
  if (decision.basis === 'least-disruption')
    rules.push(['least-disruption', { leansOn: WHOLE_SET, prove: (it) => leastDisruptive(it, decision) }]);
  return rules;
}

/**
 * Holds an answer and a decision to the witness, and trusts none of them. What the confirmed steps contradict is
 * REFUTED. A claim whose rule does not get to its end is UNKNOWN.
 */
export function checkAnswer(evidence: Evidence, decision?: Decision): Finding[] {
  const rules = solveClaims(evidence.quota).map((name): [string, ClaimRule] => [name, CLAIMS[name]]);
  return [...rules, ...(decision ? decisionRules(decision) : [])].map(([name, { leansOn, prove }]) => {
    const began = performance.now();
    let outcome: Outcome;
    try {
      outcome = prove(evidence);
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      outcome = { status: 'UNKNOWN', reason: error.message };
    }
    return { name, leansOn, milliseconds: Math.round(performance.now() - began), ...outcome };
  });
}
