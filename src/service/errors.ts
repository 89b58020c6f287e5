export type ServiceErrorCode = 'UNAVAILABLE' | 'TOO_MANY_RUNS' | 'NOT_FOUND';

/** A refusal whose message is fit for the caller. The first two are worth trying again. */
export class ServiceError extends Error {
  override readonly name = 'ServiceError';

  constructor(
    readonly code: ServiceErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Why a process cannot start, in words for its operator. It is printed without a stack. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}
