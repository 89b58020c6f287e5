import type { CertifyOptions } from '../certificate/certify.js';
import type { Certificate } from '../certificate/claim.js';

export type Stage = 'solving' | 'certifying';

export interface Progressing {
  /** Called with the share of the work done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

export interface AtQuota<Quota extends number | null = number | null> {
  /** Null asks for the ordinary notion. */
  readonly quota: Quota;
}

/** The options of a question that is solved and certified in one call. */
export interface RunOptions extends Pick<CertifyOptions, 'z3' | 'seconds' | 'megabytes'> {
  /** How many matchings to list. */
  readonly limit?: number;
  /** False skips the cross-check, and never loads Z3. */
  readonly certify?: boolean;
  /** Each stage goes from 0 to 1. */
  readonly onProgress?: (stage: Stage, fraction: number) => void;
}

export interface EarlyAnswer<Answer> {
  /** Gets the answer and the checker's certificate while Z3, which is far slower, has yet to run. */
  readonly onChecked?: (answer: Answer, checked: Certificate) => Promise<void>;
}

export type ProofOptions = Omit<RunOptions, 'limit' | 'certify'>;

export function solvingOptions({ onProgress }: RunOptions): Progressing {
  onProgress?.('solving', 0);
  return { onProgress: (fraction) => onProgress?.('solving', fraction) };
}

export function certifyingOptions({ z3, seconds, megabytes, onProgress }: RunOptions): CertifyOptions {
  onProgress?.('certifying', 0);
  return { z3, seconds, megabytes, onProgress: (fraction) => onProgress?.('certifying', fraction) };
}

/** The same, for a question that hands its answer over before Z3 starts. */
export function certifyingOptionsFor<Answer>(
  question: RunOptions & EarlyAnswer<Answer>,
  answer: Answer,
): CertifyOptions {
  const { onChecked } = question;
  return { ...certifyingOptions(question), beforeZ3: onChecked && ((checked) => onChecked(answer, checked)) };
}

/** The progress of one of several equal parts, as progress of the whole. */
export function partOf({ onProgress }: Progressing, part: number, parts: number): Progressing {
  return { onProgress: (fraction) => onProgress?.((part + fraction) / parts) };
}
