import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { LISTS, type ValuesProps } from './option-values.js';
import { OPTION_WORDS, type OptionWords } from './option-words.js';

/** Those that most files never need. */
export const RARER_OPTIONS: readonly string[] = [
  'unknown',
  'duplicates',
  'layout',
  'headerRow',
  'sheet',
  'where',
  'scale',
  'values',
  'zero',
  'firstMatrixBy',
  'secondMatrix',
  'bareMatrix',
  'delimiter',
  'decimal',
  'encoding',
];

const NUMBERS = ['capacity', 'headerRow'];

interface Props extends ValuesProps, Partial<OptionWords> {
  option: string;
  placeholder?: string;
}

/** The field for one option, in its usual words unless others are given. */
export function OptionField({ option, values, onChange, placeholder, ...words }: Props): JSX.Element {
  const { label, hint, choices } = { ...OPTION_WORDS[option], ...words };
  const id = useId();
  const value = values[option] ?? '';
  const bound = {
    id,
    'aria-describedby': hint && `${id}-hint`,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) =>
      onChange({ ...values, [option]: currentTarget.value }),
  };
  return (
    <div class="setting">
      <label for={id}>{label}</label>
      {choices ? (
        <select {...bound} value={value in choices ? value : ''}>
          {Object.entries(choices).map(([choice, text]) => (
            <option value={choice}>{text}</option>
          ))}
        </select>
      ) : LISTS.includes(option) ? (
        <textarea rows={1} {...bound} value={value} />
      ) : NUMBERS.includes(option) ? (
        <input type="number" min={1} placeholder={placeholder} {...bound} value={value} />
      ) : (
        <input type="text" autocomplete="off" placeholder={placeholder} {...bound} value={value} />
      )}
      {hint && (
        <p id={`${id}-hint`} class="muted small">
          {hint}
        </p>
      )}
    </div>
  );
}
