import { indexMarket } from '../../src/market/market.js';
import { rosterOf } from '../../src/market/native.js';
import { bundleText } from '../../src/questions/bundle.js';
import { answerSolve } from '../../src/questions/solve.js';
import { listMatchings } from '../../src/solver/listing.js';
import { measure } from '../../src/solver/measure.js';
import { solveWithWitness } from '../../src/solver/stable-set.js';

export const shownOf = (market, groups, first = 20) =>
  first === 0
    ? []
    : listMatchings(market, groups, { first }).items.map(({ matching }) => measure(market, matching));

/** The solver's answer and witness. No part of them is shared with another, so a test may change any. */
export function solved(market, quota, limit = 20, options = {}) {
  const { stableSet, witness } = solveWithWitness(market, quota, options);
  const answer = {
    stableSet: {
      ...structuredClone(stableSet),
      groups: stableSet.groups.map((group) => structuredClone(group)),
    },
    listed: shownOf(market, stableSet.groups, limit).map((shown) => structuredClone(shown)),
  };
  return { answer, witness: JSON.parse(JSON.stringify(witness)) };
}

export const claimOf = ({ claims }, name, by) =>
  claims.find((claim) => claim.name === name && claim.by === by);

/** The distinct statuses of one prover's claims. */
export const statusesBy = ({ claims }, by) => [
  ...new Set(claims.filter((claim) => claim.by === by).map(({ status }) => status)),
];

export const textOf = (chunks) => [...chunks].join('');

export const peopleOf = (native, options) => indexMarket(rosterOf(native, options));

export async function bundleFile(market, quota, key = undefined, question = {}) {
  const { proof } = await answerSolve(market, { z3: 'never', quota, ...question });
  return textOf(bundleText(market, proof, key));
}
