import { ROOT } from '../navigation/root.js';
import { Failure } from './failure.js';
import { send } from './request.js';

function unreadable({ name }: File): Failure {
  const message = 'It cannot be read. If it has changed since you chose it, choose it again.';
  return new Failure(message, 'BAD_USER_INPUT', [{ place: name, message }]);
}

export type ReadOptions = Readonly<Record<string, string | number | readonly string[]>>;

/** Reading again with these options added settles a problem or a warning. */
export interface Remedy {
  readonly label: string;
  readonly options: ReadOptions;
}

export interface Finding {
  /** A problem has a place, and a warning has a code. */
  readonly place?: string;
  readonly code?: string;
  readonly message: string;
  readonly remedies?: readonly Remedy[];
}

export interface ColumnPreview {
  readonly column: string;
  readonly header: string | null;
  readonly role: string;
  readonly use: 'used' | 'carried' | 'ignored';
  readonly reference: string;
}

export interface TablePreview {
  readonly file: string;
  readonly sheet: string | null;
  readonly kind: string;
  readonly headerRow: number | null;
  readonly rowCount: number;
  readonly columnCount: number;
  readonly columns: readonly ColumnPreview[];
  readonly rows: readonly { readonly number: number; readonly cells: readonly string[] }[];
}

export interface UnknownName {
  readonly name: string;
  readonly message: string;
  readonly candidates: readonly string[];
}

/** What reading some files would come to: the schema's FilesPreview, as `POST /api/previews` gives it. */
export interface Preview {
  readonly tables: readonly TablePreview[];
  readonly sides: readonly { readonly name: string; readonly people: number }[];
  readonly problems: readonly Finding[];
  readonly unknownNames: readonly UnknownName[];
  readonly warnings: readonly Finding[];
  readonly commandLine: string;
}

async function post(
  path: string,
  files: readonly File[],
  options: ReadOptions,
  signal?: AbortSignal,
): Promise<unknown> {
  const body = new FormData();
  body.set('options', JSON.stringify(options));
  for (const file of files) {
    // `fetch` would report a folder, or a file saved again since, as a fault of the network.
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => Promise.reject(unreadable(file)));
    body.append('file', file);
  }
  return (await send(`${ROOT}${path}`, { method: 'POST', body, signal })).json();
}

/** Has the server read some files as one market, and returns the market's id. */
export async function uploadMarket(files: readonly File[], options: ReadOptions): Promise<string> {
  return ((await post('api/markets', files, options)) as { id: string }).id;
}

/** Has the server read some files and say what it saw. It stores nothing. */
export async function previewFiles(
  files: readonly File[],
  options: ReadOptions,
  signal?: AbortSignal,
): Promise<Preview> {
  return (await post('api/previews', files, options, signal)) as Preview;
}

/** A file as the schema's FileInput. It goes as bytes, so that the server finds its encoding. */
export function fileInput(file: File): Promise<{ name: string; base64: string }> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () =>
      resolve({ name: file.name, base64: (reader.result as string).replace(/^.*,|^data:$/, '') });
    reader.onerror = () => reject(unreadable(file));
    reader.readAsDataURL(file);
  });
}
