/** The options for reading as a shell would take them. The dashboard can import this, as it can flags.ts. */
import { READ_FLAGS, type ReadOptions } from './flags.js';

/** A word that a POSIX shell passes on as it is. */
const shellWord = (text: string): string =>
  /^[\p{L}\p{N}_.,:/@%+-][\p{L}\p{N}_.,:/@%+=-]*$/u.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

/** The command that reads these files with these options, such as `qstable solve a.csv --unknown drop`. */
export function commandLineOf(
  files: readonly string[],
  options: ReadOptions = {},
  command = 'solve',
): string {
  const path = (name: string): string => shellWord(name.startsWith('-') ? `./${name}` : name);
  const given = READ_FLAGS.filter(({ isFile }) => isFile).map(({ key }) => options[key]);
  const flags = READ_FLAGS.flatMap(({ key, flag }) =>
    [options[key] ?? []]
      .flat()
      .map((value) => `${flag}${String(value).startsWith('-') ? '=' : ' '}${shellWord(String(value))}`),
  );
  return ['qstable', command, ...files.filter((name) => !given.includes(name)).map(path), ...flags].join(' ');
}

/** The options with a remedy's applied: a list grows, and any other value is replaced. */
export function withRemedy(options: ReadOptions, remedy: { readonly options: ReadOptions }): ReadOptions {
  const entries = Object.entries(remedy.options).map(([key, value]: [string, unknown]) => {
    const earlier = options[key as keyof ReadOptions];
    if (!Array.isArray(value) || !Array.isArray(earlier)) return [key, value];
    return [key, [...(earlier as string[]).filter((each) => !value.includes(each)), ...(value as string[])]];
  });
  return { ...options, ...(Object.fromEntries(entries) as ReadOptions) };
}
