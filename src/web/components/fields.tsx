import type { JSX } from 'preact';
import { useEffect, useId, useState } from 'preact/hooks';
import { MAX_QUOTA, type Quota } from '../navigation/routes.js';
import { Icon } from './icon.js';

const TYPING_PAUSE_MS = 200;

/** `value` as it was when the typing last paused. */
export function useSettled<Value>(value: Value): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

export function SearchBox({
  label,
  initial = '',
  onSearch,
}: {
  label: string;
  initial?: string;
  onSearch: (text: string) => void;
}): JSX.Element {
  const [text, setText] = useState(initial);
  const search = useSettled(text.trim());
  useEffect(() => onSearch(search), [search]);
  return (
    <>
      {search !== '' && (
        <strong class="printed">
          Only names that contain “<bdi>{search}</bdi>”
        </strong>
      )}
      <span class="search">
        <Icon name="search" />
        <input
          type="search"
          aria-label={label}
          placeholder={label}
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
      </span>
    </>
  );
}

interface SegmentsProps<Value> {
  label: string;
  options: readonly (readonly [value: Value, text: string])[];
  value: Value;
  onChange: (value: Value) => void;
}

/** A choice among a few: radio buttons, so the arrow keys work. */
export function Segments<Value>({ label, options, value, onChange }: SegmentsProps<Value>): JSX.Element {
  const name = useId();
  return (
    <fieldset class="segments">
      <legend class="unseen">{label}</legend>
      {options.map(([option, text]) => (
        <label>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {text}
        </label>
      ))}
    </fieldset>
  );
}

interface QuotaFormProps {
  label: string;
  action: string;
  quota: Quota;
  onSubmit: (quota: number) => void;
  /** With this, the field can be left empty to ask for no quota. */
  onNone?: () => void;
}

export function QuotaForm({ label, action, quota, onSubmit, onNone }: QuotaFormProps): JSX.Element {
  const [text, setText] = useState(String(quota ?? ''));
  useEffect(() => setText(String(quota ?? '')), [quota]);
  const submit = (event: Event): void => {
    event.preventDefault();
    if (text === '') onNone?.();
    else onSubmit(Number(text));
  };
  return (
    <form class="row ends unprinted" onSubmit={submit}>
      <label class="field">
        <span>{label}</span>
        <input
          type="number"
          min={1}
          max={MAX_QUOTA}
          required={!onNone}
          placeholder={onNone && 'None'}
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
      </label>
      <button class="button">{action}</button>
    </form>
  );
}
