import { useEffect, useState } from 'preact/hooks';

const STORED_AS = 'qstable.apiKey';
const CHANGED = 'qstable:key';

export interface KeyState {
  readonly key: string | null;
  /** The server turned a request away, for want of a key or because of this one. */
  readonly refused: boolean;
}

/** A browser that blocks site data throws on any use of storage. The key then lasts until the page is left. */
function withStorage<T>(use: (storage: Storage) => T): T | null {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}

let state: KeyState = { key: withStorage((storage) => storage.getItem(STORED_AS)), refused: false };

function change(next: KeyState): void {
  state = next;
  dispatchEvent(new Event(CHANGED));
}

export function currentKey(): string | null {
  return state.key;
}

export function setKey(key: string | null): void {
  withStorage((storage) => (key === null ? storage.removeItem(STORED_AS) : storage.setItem(STORED_AS, key)));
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
