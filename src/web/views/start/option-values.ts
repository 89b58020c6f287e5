/** The options for reading as the page holds them, and the ways in which they change. */
import type { ReadOptions, Remedy } from '../../client/upload.js';
import type { Upload } from '../../storage/uploads.js';

/** Text, by the option's key. A list has a line for each item. */
export type OptionValues = Upload['values'];

export const LISTS: readonly string[] = ['rename', 'column', 'sheet', 'where'];

export function itemsOf(values: OptionValues, key: string): string[] {
  const text = values[key] ?? '';
  return (LISTS.includes(key) ? text.split('\n') : [text]).filter((item) => item.trim() !== '');
}

/** The options that were filled in, as the server takes them. */
export function filledIn(values: OptionValues): ReadOptions {
  return Object.fromEntries(
    Object.keys(values).flatMap((key) => {
      const items = itemsOf(values, key);
      return items.length === 0 ? [] : [[key, LISTS.includes(key) ? items : items[0]]];
    }),
  );
}

/** "mentors.csv!C=choice" is about "mentors.csv!C", and "Ravii=Ravi" about "Ravii". */
export function halvesOf(key: string, item: string): [subject: string, value: string] {
  const at = key === 'column' ? item.lastIndexOf('=') : item.indexOf('=', 1);
  return at < 0 ? [item, ''] : [item.slice(0, at), item.slice(at + 1)];
}

/** A list grows, except that a column has one role and a name one correction. Any other value is replaced. */
export function withItem(values: OptionValues, key: string, item: string): OptionValues {
  if (!LISTS.includes(key)) return { ...values, [key]: item };
  const subjectOf = (each: string): string =>
    key === 'column' || key === 'rename' ? halvesOf(key, each)[0] : each;
  const kept = itemsOf(values, key).filter((each) => subjectOf(each) !== subjectOf(item));
  return { ...values, [key]: [...kept, item].join('\n') };
}

export function withoutItem(values: OptionValues, key: string, item: string): OptionValues {
  const kept = itemsOf(values, key).filter((each) => each !== item);
  return { ...values, [key]: kept.join('\n') };
}

export function withRemedy(values: OptionValues, { options }: Pick<Remedy, 'options'>): OptionValues {
  let changed = values;
  for (const [key, value] of Object.entries(options))
    for (const item of [value].flat()) changed = withItem(changed, key, String(item));
  return changed;
}

/** Without what was said about a file that has been taken away. */
export function withoutFile(values: OptionValues, name: string): OptionValues {
  const isAbout = (item: string): boolean => item.startsWith(`${name}!`) || item.startsWith(`${name}:`);
  const column = itemsOf(values, 'column').filter((item) => !isAbout(item));
  return { ...withFileUse(values, name, ''), column: column.join('\n') };
}

/** `sheets` are all that are being read. */
export function withoutSheet(values: OptionValues, sheets: readonly string[], name: string): OptionValues {
  return { ...values, sheet: sheets.filter((other) => other !== name).join('\n') };
}

export const PAIR_FILES = ['fixed', 'forbidden'] as const;

/** `use` is one of PAIR_FILES, or empty for a file of people. */
export function withFileUse(values: OptionValues, name: string, use: string): OptionValues {
  const [fixed, forbidden] = PAIR_FILES.map((key) =>
    key === use ? name : values[key] === name ? '' : values[key],
  );
  return { ...values, fixed, forbidden };
}

/** The names of the sides, and the rule for who can be paired, go with the people. */
export function withSidesSwapped(values: OptionValues, secondSide: string): OptionValues {
  const mirrored: Partial<Record<string, string>> = { left: 'right', right: 'left' };
  return {
    ...values,
    leftSide: values.leftSide ? '' : secondSide,
    sideNames: values.sideNames?.split(',').reverse().join(','),
    acceptable: mirrored[values.acceptable ?? ''] ?? values.acceptable,
  };
}

export interface ValuesProps {
  values: OptionValues;
  onChange: (values: OptionValues) => void;
}
