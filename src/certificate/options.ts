import { InputError, type Problem } from '../market/problems.js';
import { describe } from '../market/wording.js';
import { fitsMemory, fitsTime, type Work } from '../smt/reach.js';
import { type Ask, NoAnswer, withZ3 } from '../smt/z3.js';
import type { Certificate } from './claim.js';

export const Z3_MODES = ['auto', 'always', 'never'] as const;
export const DEFAULT_SECONDS = 60;
export const DEFAULT_MEGABYTES = 1536;
/** Z3's heap ends at 2 GiB, and it must meet its own limit first. */
export const MAX_MEGABYTES = 1900;

export interface CertifyOptions {
  /** With `auto`, Z3 runs if the size of the proof says that it will fit the budget. The checker always runs. */
  readonly z3?: (typeof Z3_MODES)[number];
  /** Z3's time, for the whole call. */
  readonly seconds?: number;
  /** Z3's memory. */
  readonly megabytes?: number;
  readonly onProgress?: (fraction: number) => void;
  /** Gets the checker's certificate of a solve or a step, if Z3 is about to start. */
  readonly beforeZ3?: (checked: Certificate) => Promise<void>;
}

function settingsOf(options: CertifyOptions): Required<Pick<CertifyOptions, 'z3' | 'seconds' | 'megabytes'>> {
  const z3 = options.z3 ?? 'auto';
  const seconds = options.seconds ?? DEFAULT_SECONDS;
  const megabytes = options.megabytes ?? DEFAULT_MEGABYTES;
  const problems: Problem[] = [];
  const demand = (holds: boolean, place: keyof CertifyOptions, wanted: string): void => {
    if (!holds)
      problems.push({ place, message: `It must be ${wanted}, but it is ${describe(options[place])}.` });
  };
  demand(Z3_MODES.includes(z3), 'z3', 'auto, always or never');
  demand(Number.isFinite(seconds) && seconds > 0, 'seconds', 'a positive number');
  const isSize = Number.isInteger(megabytes) && megabytes >= 1 && megabytes <= MAX_MEGABYTES;
  demand(isSize, 'megabytes', `an integer from 1 to ${MAX_MEGABYTES}`);
  if (problems.length > 0) throw new InputError(problems);
  return { z3, seconds, megabytes };
}

/** Z3's result, or a sentence that says why there is none. */
export type Attempt<T> =
  { readonly result: T; readonly note?: never } | { readonly result?: never; readonly note: string };

/** Gives `proof` to Z3 if the options allow it and `work`, as `workOf` measures it, is within reach. */
export async function attemptZ3<T>(
  work: Work,
  options: CertifyOptions,
  proof: (ask: Ask) => Promise<T>,
  checked?: () => Certificate,
): Promise<Attempt<T>> {
  const { z3, seconds, megabytes } = settingsOf(options);
  if (z3 === 'never') return { note: 'Z3 did not run, as it was turned off.' };
  if (!fitsMemory(work, megabytes)) {
    return { note: `Z3 did not run, as this proof is too large for its memory budget of ${megabytes} MB.` };
  }
  if (z3 === 'auto' && !fitsTime(work, seconds)) {
    const note = `Z3 did not run, as this proof looks too large for its time budget of ${seconds} s.`;
    return { note: `${note} Allow more time, or set z3 to "always".` };
  }
  if (checked) await options.beforeZ3?.(checked());
  try {
    return { result: await withZ3({ seconds, megabytes }, proof) };
  } catch (error) {
    if (error instanceof NoAnswer) return { note: error.message };
    throw error;
  }
}
