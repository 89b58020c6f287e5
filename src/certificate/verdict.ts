/** From the provers' findings to a certificate. */
import type { Market } from '../market/market.js';
import { namePairs } from '../market/names.js';
import type { Finding } from '../smt/findings.js';
import { fitsMarket } from '../smt/tally.js';
import { z3Version } from '../smt/z3.js';
import { CHECKER_VERSION } from './checker/index.js';
import type { Certificate, Claim, Prover, Verdict } from './claim.js';
import type { Attempt } from './options.js';

/** Each claim's statement, by its name. */
export type Statements = Readonly<Record<string, string>>;

/** One refutation is enough to refute. To certify, every statement needs a proof by at least one prover. */
export function verdictOf(claims: readonly Pick<Claim, 'name' | 'status'>[]): Verdict {
  if (claims.some(({ status }) => status === 'REFUTED')) return 'REFUTED';
  const proved = new Set(claims.filter(({ status }) => status === 'PROVED').map(({ name }) => name));
  return claims.length > 0 && claims.every(({ name }) => proved.has(name)) ? 'CERTIFIED' : 'PARTIAL';
}

function claimsOf(market: Market, statements: Statements, by: Prover, findings: readonly Finding[]): Claim[] {
  const version = by === 'Z3' ? z3Version() : CHECKER_VERSION;
  return findings.map(({ name, status, leansOn, milliseconds, reason, counterexample }) => ({
    name,
    statement: statements[name],
    status,
    by,
    version,
    leansOn,
    milliseconds: Math.round(milliseconds),
    ...(reason !== undefined && { reason }),
    ...(counterexample &&
      fitsMarket(market, counterexample) && { counterexample: { pairs: namePairs(market, counterexample) } }),
  }));
}

function marketNotes({ roster }: Market): string[] {
  const notes: string[] = [];
  const { tieBreak } = roster.reading;
  if (tieBreak) {
    const how = tieBreak.rule === 'merit' ? 'by merit and file order' : 'by a seeded lottery';
    notes.push(`Ties were broken ${how}. The certificate is for the market after tie-breaking.`);
  }
  if ([roster.left, roster.right].some(({ capacity }) => capacity.some((seats) => seats > 1))) {
    notes.push('A person with several seats counts as that many agents, with consecutive merit ranks.');
  }
  return notes;
}

/** The claims go by statement, and for each Z3's comes before the checker's. */
export function certificateOf(
  market: Market,
  statements: Statements,
  checked: readonly Finding[],
  z3: Attempt<readonly Finding[]>,
  notes: readonly string[] = [],
): Certificate {
  const order = Object.keys(statements);
  const claims = [
    ...(z3.result ? claimsOf(market, statements, 'Z3', z3.result) : []),
    ...claimsOf(market, statements, 'CHECKER', checked),
  ].sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
  return {
    verdict: verdictOf(claims),
    claims,
    notes: [...marketNotes(market), ...notes, ...(z3.note ? [z3.note] : [])],
  };
}
