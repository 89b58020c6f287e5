import { destination, type Logger, pino } from 'pino';
import { InputError } from '../market/problems.js';

/** Only these fields of an error are logged. The others, and an InputError's message, may quote a market. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { type: typeof error };
  if (error instanceof InputError) return { type: error.name };
  const { name: type, message, stack, code, cause } = error as NodeJS.ErrnoException;
  return { type, message, code, stack, cause: cause === undefined ? undefined : describeError(cause) };
}

/** JSON lines on standard error, written at once, so that none is lost with its process. */
export function createLog(level: string): Logger {
  return pino(
    {
      level,
      serializers: { err: describeError },
      formatters: { level: (label) => ({ level: label }) },
      timestamp: pino.stdTimeFunctions.isoTime,
    },
    destination({ fd: 2, sync: true }),
  );
}

/** Warns of an error at most every ten seconds: an outage raises one for each attempt to connect. */
export function throttledWarning(log: Logger, message: string): (error: unknown) => void {
  let last = 0;
  return (error) => {
    if (Date.now() - last < 10_000) return;
    last = Date.now();
    log.warn({ reason: reasonOf(error) }, message);
  };
}

export const outageWarning = (log: Logger): ((error: unknown) => void) =>
  throttledWarning(log, 'The database cannot be used');

/** The deepest cause, in a line. */
export function reasonOf(error: unknown): string {
  const { cause, message, code } = error as NodeJS.ErrnoException;
  return cause ? reasonOf(cause) : message || String(code);
}
