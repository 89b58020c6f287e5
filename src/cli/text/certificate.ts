import type { Certificate, Claim, Prover } from '../../certificate/claim.js';
import { heading, type Line } from './line.js';
import { table, theRest, wrapped } from './table.js';
import { pairText } from './words.js';

const PROVERS: Record<Prover, string> = { Z3: 'Z3', CHECKER: 'the checker' };

function verdictLine(certificate: Certificate | null): Line {
  switch (certificate?.verdict) {
    case 'CERTIFIED':
      return { tone: 'good', text: 'Verdict: CERTIFIED. Every claim is proved.' };
    case 'PARTIAL':
      return {
        tone: 'doubtful',
        text: 'Verdict: PARTIAL. Some claims are NOT proved. None was found false.',
      };
    case 'REFUTED':
      return { tone: 'bad', text: 'Verdict: REFUTED. A claim is FALSE. Do not rely on this result.' };
    default:
      return {
        tone: 'doubtful',
        text: 'No verdict: the cross-check was skipped, so nothing here is proved.',
      };
  }
}

/** The strongest word that any prover had on a claim, and who had it. */
function standing(claims: readonly Claim[]): [status: string, by: string] {
  for (const status of ['REFUTED', 'PROVED']) {
    const provers = claims.filter((claim) => claim.status === status).map(({ by }) => PROVERS[by]);
    if (provers.length > 0) return [status, `by ${provers.join(' and ')}`];
  }
  return ['UNKNOWN', ''];
}

function* refutationLines({ name, by, reason, counterexample }: Claim, rows: number): Generator<Line> {
  yield { tone: 'bad', text: `${name} is refuted by ${PROVERS[by]}${reason ? `: ${reason}` : '.'}` };
  if (!counterexample) return;
  const { pairs } = counterexample;
  const shown = pairs.length > 0 ? pairs.slice(0, rows).map(pairText) : ['the empty matching'];
  yield* table(wrapped(shown, 80).map((line, i) => [i === 0 ? 'Counterexample:' : '', line]));
  yield* theRest(pairs.length, rows);
}

/** Claims often give up for one reason, which is said once. */
function* undecidedLines(claims: readonly Claim[]): Generator<Line> {
  const namesByReason = new Map<string, string[]>();
  for (const { name, by, reason, status } of claims) {
    if (status !== 'UNKNOWN') continue;
    const key = `${PROVERS[by]}: ${reason ?? 'no reason given'}`;
    namesByReason.set(key, [...(namesByReason.get(key) ?? []), name]);
  }
  for (const [reason, names] of namesByReason) yield `${names.join(', ')} left open by ${reason}`;
}

/** The claims, what went wrong with any of them, and last of all the verdict. */
export function* certificateLines(certificate: Certificate | null, rows: number): Generator<Line> {
  yield '';
  if (certificate) {
    const { claims, notes } = certificate;
    const names = [...new Set(claims.map(({ name }) => name))];
    const named = names.map((name) => claims.filter((claim) => claim.name === name));
    yield heading('Cross-check');
    const lines = table(named.map((same) => [same[0].name, ...standing(same)]));
    for (const [i, line] of lines.entries()) {
      yield line;
      if (rows === Infinity) yield `      ${named[i][0].statement}`;
    }
    yield* undecidedLines(claims);
    for (const claim of claims) if (claim.status === 'REFUTED') yield* refutationLines(claim, rows);
    yield* notes.map((note) => `Note: ${note}`);
    yield '';
  }
  yield verdictLine(certificate);
}
