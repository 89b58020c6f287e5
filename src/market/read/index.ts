import { assemble } from '../assemble.js';
import { nativeDraft } from '../native-draft.js';
import { Notes } from '../notes.js';
import type { Roster } from '../roster.js';
import type { ReadOptions } from './flags.js';
import { checkReadOptions } from './options.js';

export { READ_FLAGS, type ReadOptions } from './flags.js';
export { checkReadOptions, readOptionsSchema } from './options.js';

export interface InputFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export function readRoster(files: readonly InputFile[], options?: ReadOptions): Promise<Roster> {
  return Promise.resolve().then(() => {
    const notes = new Notes();
    if (files.length !== 1) notes.stop('files', 'A native market is one file.');
    const [{ name, bytes }] = files;
    let value: unknown;
    try {
      value = JSON.parse(new TextDecoder().decode(bytes));
    } catch (error) {
      notes.stop(name, (error as Error).message);
    }
    return assemble(nativeDraft(value, notes, name), checkReadOptions(options), notes);
  });
}
