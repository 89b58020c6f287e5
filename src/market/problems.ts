import type { ReadOptions } from './read/flags.js';

/** One way to settle a problem or a warning about reading: read the same files again with these options added. */
export interface ReadRemedy {
  /** For a button: "Did you mean Ravi?", "Use the later answer". */
  readonly label: string;
  readonly options: ReadOptions;
}

/** One thing wrong with the input. */
export interface Problem {
  /** Where, as its author would look for it: `left[2].prefers[0]`, or `mentors.csv, row 4, column C`. */
  readonly place: string;
  readonly message: string;
  readonly remedies?: readonly ReadRemedy[];
}

/** Something that did not stop the work, but that the user should know. */
export interface Warning {
  /** Stable, for programs: `ONE_SIDED`, `QUOTA_ABOVE_MARKET`, ... */
  readonly code: string;
  readonly message: string;
  readonly remedies?: readonly ReadRemedy[];
}

/** Input that is refused: exit status 2 on the command line, `BAD_USER_INPUT` in the API. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(({ place, message }) => `${place}: ${message}`).join('\n'));
  }
}

export function refuse(place: string, message: string, remedies?: readonly ReadRemedy[]): never {
  throw new InputError([{ place, message, ...(remedies && { remedies }) }]);
}
