import type { JSX } from 'preact';
import { graphql, type ResultOf } from '../../client/graphql.js';
import { capitalised } from '../../wording.js';

export const READ_OPTIONS = graphql(`
  query ReadOptions {
    readOptions {
      key
      flag
      kind
      choices
      description
    }
  }
`);
export type Option = ResultOf<typeof READ_OPTIONS>['readOptions'][number];

/** What was typed or chosen, by the option's key. */
export type OptionValues = Readonly<Partial<Record<string, string>>>;

/** The options that were filled in, as the upload takes them. A list has a line for each item. */
export function filledIn(
  options: readonly Option[],
  entries: OptionValues,
): Record<string, string | string[]> {
  return Object.fromEntries(
    options.flatMap(({ key, kind }) => {
      const text = entries[key] ?? '';
      return text.trim() === '' ? [] : [[key, kind === 'LIST' ? text.split('\n').filter(Boolean) : text]];
    }),
  );
}

interface Props {
  options: readonly Option[];
  entries: OptionValues;
  onChange: (entries: OptionValues) => void;
}

export function OptionFields({ options, entries, onChange }: Props): JSX.Element {
  const control = ({ key, kind, choices }: Option): JSX.Element => {
    const bound = {
      value: entries[key] ?? '',
      onInput: ({ currentTarget }: { currentTarget: { value: string } }) =>
        onChange({ ...entries, [key]: currentTarget.value }),
    };
    if (kind === 'LIST') return <textarea rows={2} placeholder="One on each line" {...bound} />;
    if (!choices) return <input type="text" autocomplete="off" {...bound} />;
    return (
      <select {...bound}>
        <option value="">Automatic</option>
        {choices.map((choice) => (
          <option>{choice}</option>
        ))}
      </select>
    );
  };
  return (
    <div class="options">
      {options.map((option) => (
        <label key={option.key} class="field">
          <span>
            {capitalised(option.description)} <code>{option.flag}</code>
          </span>
          {control(option)}
        </label>
      ))}
    </div>
  );
}
