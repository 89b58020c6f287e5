import { ROOT } from '../navigation/root.js';
import { Failure } from './failure.js';
import { send } from './request.js';

function unreadable({ name }: File): Failure {
  const message = 'It cannot be read. If it has changed since you chose it, choose it again.';
  return new Failure(message, 'BAD_USER_INPUT', [{ place: name, message }]);
}

/** Has the server read some files as one market, and returns the market's id. */
export async function uploadMarket(files: readonly File[], options: object): Promise<string> {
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
  const response = await send(`${ROOT}api/markets`, { method: 'POST', body });
  return ((await response.json()) as { id: string }).id;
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
