import { useEffect, useState } from 'preact/hooks';
import { readStored, writeStored } from '../storage/stored-value.js';

const STORED_AS = 'apiKey';
const CHANGED = 'qstable:key';

export interface KeyState {
  readonly key: string | null;
  /** The server turned a request away, for want of a key or because of this one. */
  readonly refused: boolean;
}

let state: KeyState = { key: readStored('tab', STORED_AS), refused: false };

function change(next: KeyState): void {
  state = next;
  dispatchEvent(new Event(CHANGED));
}

export function currentKey(): string | null {
  return state.key;
}

export function setKey(key: string | null): void {
  writeStored('tab', STORED_AS, key);
  change({ key, refused: false });
}

/** A late refusal of an earlier key says nothing of the present one. */
export function noteRefusal(key: string | null): void {
  if (key === state.key && !state.refused) change({ key, refused: true });
}

export function useKey(): KeyState {
  const [, setSeen] = useState(state);
  useEffect(() => {
    const update = (): void => setSeen(state);
    addEventListener(CHANGED, update);
    update();
    return () => removeEventListener(CHANGED, update);
  }, []);
  return state;
}
