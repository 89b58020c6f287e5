import { getSystemErrorMap } from 'node:util';

/** In the place of a file's name, this stands for standard input. */
export const STANDARD_STREAM = '-';

/** The system's words for why a file or a socket failed, without Node's codes. */
export function causeOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}
