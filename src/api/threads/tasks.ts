import { InputError, type Problem } from '../../market/problems.js';

/** The functions that a thread offers. Their arguments and results must survive a structured clone. */
export type Tasks = Record<string, (...args: never[]) => unknown>;

export interface Call {
  readonly name: string;
  readonly args: unknown[];
}

/** An error loses its class between threads, so bad input travels as data. */
export type Outcome = { readonly value: unknown } | { readonly problems: readonly Problem[] };

/** The default export of a thread's file. */
export function serveTasks(tasks: Tasks): (call: Call) => Promise<Outcome> {
  return async ({ name, args }) => {
    try {
      return { value: await tasks[name](...(args as never[])) };
    } catch (error) {
      if (error instanceof InputError) return { problems: error.problems };
      throw error;
    }
  };
}
