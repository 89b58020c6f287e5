import type { JSX } from 'preact';
import { graphql, type ResultOf } from '../../client/graphql.js';
import type { Upload } from '../../storage/uploads.js';
import { capitalised } from '../../wording.js';
import { hasLottery, withFittingSeed } from './seed.js';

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

export type OptionValues = Upload['values'];

/** The options that are changed most often, which come first. */
const FIRST = ['name', 'sideNames', 'merit', 'ties', 'seed'];

export function isCommon({ key }: Option): boolean {
  return FIRST.includes(key);
}

const LABELS: Partial<Record<string, string>> = {
  seed: 'The lottery’s seed: the same one always gives the same draw',
  delimiter: 'What separates the columns: one character, or “tab”',
};

/** The API describes an option in the model's words. A description holds nobody's name, so any word can go. */
function labelOf({ key, description }: Option): string {
  return (
    LABELS[key] ?? capitalised(description.replace(/\bmarket/g, 'round').replace(/\bhired\b/g, 'matched'))
  );
}

/** The options that were filled in, as the upload takes them. A list has a line for each item. */
export function filledIn(
  options: readonly Option[],
  values: OptionValues,
): Record<string, string | string[]> {
  return Object.fromEntries(
    options.flatMap(({ key, kind }) => {
      const text = values[key] ?? '';
      return text.trim() === '' ? [] : [[key, kind === 'LIST' ? text.split('\n').filter(Boolean) : text]];
    }),
  );
}

interface Props {
  options: readonly Option[];
  values: OptionValues;
  onChange: (values: OptionValues) => void;
}

export function OptionFields({ options, values, onChange }: Props): JSX.Element {
  const order = ({ key }: Option): number => (FIRST.includes(key) ? FIRST.indexOf(key) : FIRST.length);
  const shown = options
    .filter(({ key }) => key !== 'seed' || hasLottery(values))
    .toSorted((a, b) => order(a) - order(b));
  const change = (key: string, text: string): void => {
    const next = { ...values, [key]: text };
    // The seed's own field may stand empty while another is typed.
    onChange(key === 'seed' ? next : withFittingSeed(next));
  };
  const control = ({ key, kind, choices }: Option): JSX.Element => {
    const bound = {
      value: values[key] ?? '',
      onInput: ({ currentTarget }: { currentTarget: { value: string } }) => change(key, currentTarget.value),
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
      {shown.map((option) => (
        <label key={option.key} class="field">
          <span>
            {labelOf(option)} <code>{option.flag}</code>
          </span>
          {control(option)}
        </label>
      ))}
    </div>
  );
}
