import { CommanderError } from 'commander';
import { InputError, type Problem } from '../market/problems.js';
import { SetupError } from '../service/errors.js';
import { isOutputEmpty, printJson, tell } from './io/print.js';
import { BAD_INPUT, DONE, FAILED, NO } from './status.js';

interface Failure {
  readonly code: 'BAD_USER_INPUT' | 'NOT_IN_STABLE_SET' | 'FAILED';
  readonly message: string;
  readonly problems: readonly Problem[];
}

export const errorLine = (text: string): void => tell({ tone: 'bad', text: `error: ${text}` });

/** Tells the user what went wrong, unless commander has done so already. */
function announce(error: unknown): Failure {
  if (error instanceof CommanderError) {
    const message = error.message.replace(/^error: /, '');
    return { code: 'BAD_USER_INPUT', message, problems: [{ place: 'arguments', message }] };
  }
  if (error instanceof InputError) {
    for (const { place, message } of error.problems) errorLine(`${place}: ${message}`);
    const code = error.name === 'NotInStableSet' ? 'NOT_IN_STABLE_SET' : 'BAD_USER_INPUT';
    return { code, message: error.message, problems: error.problems };
  }
  if (error instanceof SetupError) {
    for (const line of error.message.split('\n')) errorLine(line);
    return { code: 'BAD_USER_INPUT', message: error.message, problems: [] };
  }
  const message = error instanceof Error ? error.message : String(error);
  errorLine(message);
  if (process.env.QSTABLE_DEBUG && error instanceof Error) tell(...(error.stack ?? '').split('\n'));
  return { code: 'FAILED', message, problems: [] };
}

/** Returns the exit status. With --json, standard output is one document even now. */
export async function reportFailure(error: unknown, wantsJson: boolean): Promise<number> {
  if (error instanceof CommanderError && error.exitCode === 0) return DONE;
  const failure = announce(error);
  // There is nowhere left to report a failure to print this one.
  if (wantsJson && isOutputEmpty()) await printJson({ error: failure }).catch(() => {});
  return { BAD_USER_INPUT: BAD_INPUT, NOT_IN_STABLE_SET: NO, FAILED }[failure.code];
}
