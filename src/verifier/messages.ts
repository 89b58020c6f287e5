/** What the page and its two workers tell each other. */
import type { Verification } from '../certificate/audit/index.js';
import type { NamedPair } from '../market/names.js';
import { InputError, type Problem } from '../market/problems.js';
import type { Reading } from '../market/roster.js';

export interface Files {
  readonly bundle: File;
  readonly key?: File;
  readonly list?: File;
}

export interface Failure {
  readonly problems: readonly Problem[];
}

export type Outcome = { readonly verification: Verification } | Failure;

export interface ListRequest {
  readonly list: File;
  readonly sides: Reading['sides'];
}

export type ListReply = { readonly pairs: readonly NamedPair[] } | Failure;

/** `place` is the file that was being worked on. */
export function failureOf(error: unknown, place: string): Failure {
  if (error instanceof InputError) return { problems: error.problems };
  const cause = error instanceof Error ? error.message : String(error);
  return { problems: [{ place, message: `The browser could not finish (${cause}). Try "qstable verify".` }] };
}
