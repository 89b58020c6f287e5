import { useEffect, useState } from 'preact/hooks';

const stored = (): Record<string, unknown> => (history.state ?? {}) as Record<string, unknown>;

/**
 * State that is kept with the present entry of the browser's history, so that Back and a reload find a table
 * at the page and search where it was left. Without a `name` it is plain state.
 */
export function useRemembered<Value>(
  name: string | undefined,
  initial: Value,
): [Value, (value: Value) => void] {
  const [value, setValue] = useState(() => (name && name in stored() ? (stored()[name] as Value) : initial));
  const text = JSON.stringify(value);
  useEffect(() => {
    if (name) history.replaceState({ ...stored(), [name]: value }, '');
  }, [text, location.href]);
  return [value, setValue];
}
