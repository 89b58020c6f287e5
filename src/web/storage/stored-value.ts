/** `tab` lasts until the browser tab is closed. `browser` is shared by its tabs, and outlasts them. */
export type Scope = 'tab' | 'browser';

const PREFIX = 'qstable.';

/** What the browser would not take. It lasts until the page is reloaded. */
const unsaved = new Map<string, string>();

/** A browser that blocks site data throws on any use of storage, and a full one on a write. */
function withStorage<Result>(scope: Scope, use: (storage: Storage) => Result): Result | null {
  try {
    return use(scope === 'tab' ? sessionStorage : localStorage);
  } catch {
    return null;
  }
}

export function readStored(scope: Scope, name: string): string | null {
  return unsaved.get(name) ?? withStorage(scope, (storage) => storage.getItem(PREFIX + name));
}

/** Null removes the value. */
export function writeStored(scope: Scope, name: string, text: string | null): void {
  unsaved.delete(name);
  withStorage(scope, (storage) => storage.removeItem(PREFIX + name));
  if (text !== null && withStorage(scope, (storage) => storage.setItem(PREFIX + name, text)) === null)
    unsaved.set(name, text);
}

export function survivesReload(name: string): boolean {
  return !unsaved.has(name);
}

/** Removes every value whose name begins with `start`. */
export function removeStored(scope: Scope, start: string): void {
  const saved = (withStorage(scope, Object.keys) ?? []).filter((key) => key.startsWith(PREFIX));
  for (const name of [...unsaved.keys(), ...saved.map((key) => key.slice(PREFIX.length))])
    if (name.startsWith(start)) writeStored(scope, name, null);
}
