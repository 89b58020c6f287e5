export interface Problem {
  readonly place: string;
  readonly message: string;
}

/** A request that was not answered: `code` is the API's `extensions.code`, or UNREACHABLE. */
export class Failure extends Error {
  override readonly name: string = 'Failure';

  constructor(
    message: string,
    readonly code: string,
    readonly problems: readonly Problem[] = [],
  ) {
    super(message);
  }
}

export interface GraphQLError {
  readonly message: string;
  readonly extensions?: { readonly code?: string; readonly problems?: readonly Problem[] };
}

export function failureOf({ message, extensions }: GraphQLError): Failure {
  return new Failure(message, extensions?.code ?? 'UNKNOWN', extensions?.problems);
}

export function unreachable(): Failure {
  return new Failure('The server cannot be reached. Check that qstable is still running.', 'UNREACHABLE');
}

export function asFailure(thrown: unknown): Failure {
  if (thrown instanceof Failure) return thrown;
  return new Failure(thrown instanceof Error ? thrown.message : String(thrown), 'UNKNOWN');
}

/** The API answers null for a market or run that was deleted while the page was open. */
export function gone(): Failure {
  return new Failure('This is no longer on the server. It may have been deleted.', 'NOT_FOUND');
}
