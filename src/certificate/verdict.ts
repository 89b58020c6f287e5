/** From the provers' findings to a certificate. */
import type { Market } from '../market/market.js';
import type { StableSet } from '../market/result.js';
import { z3Version } from '../smt/z3.js';
import { asWritten } from './as-written.js';
import { CHECKER_VERSION, type Finding } from './checker/index.js';
import { type Certificate, verdictOf } from './claim.js';
import type { Attempt } from './options.js';
import { claimsOf, notesOn, type Statements } from './statements.js';
import { releasedNotes } from './written/seats.js';

const AS_WRITTEN =
  'The solver and Z3 were given the acceptable pairs, the tie-break and the places that the lists as written give.';

/** The claims go by statement, and for each Z3's comes before the checker's. */
export function certificateOf(
  market: Market,
  given: Statements,
  checked: readonly Finding[],
  z3: Attempt<readonly Finding[]>,
  stableSet?: StableSet,
): Certificate {
  const { index, fault } = asWritten(market);
  // Every claim rests on this one, so it is only listed when it fails.
  const misread: Finding[] = fault
    ? [{ name: 'as-written', status: 'REFUTED', reason: fault, leansOn: [], milliseconds: 0 }]
    : [];
  const statements = { 'as-written': AS_WRITTEN, ...given };
  const order = Object.keys(statements);
  const claims = [
    ...(z3.result ? claimsOf(index, statements, ['Z3', z3Version()], z3.result) : []),
    ...claimsOf(index, statements, ['CHECKER', CHECKER_VERSION], [...misread, ...checked]),
  ].sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
  const notes = [
    ...notesOn(market.roster, stableSet),
    ...(market.isReleased ? releasedNotes(market.roster) : []),
    ...(z3.note ? [z3.note] : []),
  ];
  return { verdict: verdictOf(claims), claims, notes };
}
