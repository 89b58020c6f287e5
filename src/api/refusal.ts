import type { Logger } from 'pino';
import { InputError, type Problem } from '../market/problems.js';
import { ServiceError } from '../service/errors.js';

/** Every error code, with the HTTP status that it has when it ends a whole request. */
const STATUS = {
  BAD_USER_INPUT: 400,
  QUERY_TOO_DEEP: 400,
  TOO_MANY_ALIASES: 400,
  QUERY_TOO_COSTLY: 400,
  PAGE_TOO_LARGE: 400,
  RESULT_TOO_LARGE: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  METHOD_NOT_ALLOWED: 405,
  NOT_READY: 409,
  BODY_TOO_LARGE: 413,
  TIME_LIMIT: 422,
  MEMORY_LIMIT: 422,
  RATE_LIMITED: 429,
  TOO_MANY_RUNS: 429,
  INTERNAL_SERVER_ERROR: 500,
  UNAVAILABLE: 503,
} as const;

export type Code = keyof typeof STATUS;

const RETRYABLE: readonly Code[] = ['NOT_READY', 'RATE_LIMITED', 'TOO_MANY_RUNS', 'UNAVAILABLE'];

/** An error whose message is meant for the caller. Any other is masked. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly status: number;
  readonly extensions: { code: Code; problems?: readonly Problem[]; retryable?: true };

  constructor(
    code: Code,
    message: string,
    problems?: readonly Problem[],
    readonly retryAfterSeconds = 1,
  ) {
    super(message);
    this.status = STATUS[code];
    this.extensions = { code, problems, retryable: RETRYABLE.includes(code) || undefined };
  }
}

/** Another workspace's id gets the same answer as one that never existed. */
export function found<T>(value: T | null, what: 'market' | 'run' | 'batch' | 'decision'): T {
  if (value === null) throw new Refusal('NOT_FOUND', `There is no ${what} with this id.`);
  return value;
}

/** What the caller is told of an error. */
export function refusalOf(error: unknown, log: Logger): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof InputError) return new Refusal('BAD_USER_INPUT', error.message, error.problems);
  if (error instanceof ServiceError) return new Refusal(error.code, error.message);
  log.error({ err: error }, 'A request failed unexpectedly');
  return new Refusal('INTERNAL_SERVER_ERROR', "Something went wrong. The server's log has the details.");
}
