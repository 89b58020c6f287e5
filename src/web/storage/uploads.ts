import { clear, createStore, del, entries, get, set, type UseStore } from 'idb-keyval';

/** The files that a market was read from, so that it can be read again with other options. */
export interface Upload {
  readonly files: readonly File[];
  /** What was typed or chosen, by the option's key. */
  readonly values: Readonly<Partial<Record<string, string>>>;
}
type SavedUpload = Upload & { readonly savedAt: number };

/** They are people's data, so the browser does not hold them for long. */
const KEPT_MS = 7 * 24 * 3600 * 1000;
const MOST_BYTES = 20 * 2 ** 20;

/** The uploads of this page's life, which include those too large to save. */
const recent = new Map<string, Upload>();
let database: UseStore | undefined;

/** Without site data or room nothing is saved, and the page asks for the files again. */
async function withDatabase<Result>(use: (store: UseStore) => Promise<Result>): Promise<Result | undefined> {
  try {
    return await use((database ??= createStore('qstable', 'uploads')));
  } catch {
    return undefined;
  }
}

/** A `File` only points at the disk, where it may change or go. */
async function copyOf(file: File): Promise<File> {
  return new File([await file.arrayBuffer()], file.name);
}

export async function keepUpload(marketId: string, { files, values }: Upload): Promise<void> {
  recent.set(marketId, { files, values });
  if (files.reduce((bytes, { size }) => bytes + size, 0) > MOST_BYTES) return;
  await withDatabase(async (store) => {
    const saved: SavedUpload = { files: await Promise.all(files.map(copyOf)), values, savedAt: Date.now() };
    recent.set(marketId, saved);
    await set(marketId, saved, store);
  });
}

export async function findUpload(marketId: string): Promise<Upload | undefined> {
  return recent.get(marketId) ?? withDatabase((store) => get<SavedUpload>(marketId, store));
}

/** That of one market, or of all. */
export async function forgetUploads(marketId?: string): Promise<void> {
  if (marketId === undefined) recent.clear();
  else recent.delete(marketId);
  await withDatabase((store) => (marketId === undefined ? clear(store) : del(marketId, store)));
}

export async function forgetOldUploads(): Promise<void> {
  await withDatabase(async (store) => {
    for (const [marketId, { savedAt }] of await entries<string, SavedUpload>(store))
      if (Date.now() - savedAt > KEPT_MS) await del(marketId, store);
  });
}
