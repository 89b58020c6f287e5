import type { MessagePort } from 'node:worker_threads';
import { type AdoptedDocument, adoptedFile } from '../../questions/views/adopted-documents.js';
import { contentOf, type Document } from '../../questions/views/documents.js';
import { decodeSource, type StoredSource } from './stored-source.js';
import { serveTasks } from './tasks.js';

const CHUNK_LENGTH = 2 ** 16;

/**
 * Posts the document in chunks. Each waits for a reply, so a download goes no faster than its client reads, and
 * the thread serves other downloads meanwhile. Closing the port ends it.
 */
async function write(
  source: StoredSource,
  document: Document | AdoptedDocument,
  port: MessagePort,
): Promise<void> {
  let isOpen = true;
  let wake = (): void => {};
  port.on('message', () => wake());
  port.on('close', () => {
    isOpen = false;
    wake();
  });
  const post = async (piece: string | Uint8Array): Promise<void> => {
    const bytes = typeof piece === 'string' ? new TextEncoder().encode(piece) : new Uint8Array(piece);
    port.postMessage(bytes, [bytes.buffer]);
    if (isOpen) await new Promise<void>((resolve) => (wake = resolve));
  };
  const opened = decodeSource(source);
  const content = await ('adopted' in document ? adoptedFile(opened, document) : contentOf(opened, document));
  if (content instanceof Uint8Array) {
    for (let at = 0; isOpen && at < content.length; at += CHUNK_LENGTH)
      await post(content.subarray(at, at + CHUNK_LENGTH));
    return;
  }
  let chunk = '';
  for (const text of content) {
    chunk += text;
    if (chunk.length < CHUNK_LENGTH) continue;
    await post(chunk);
    if (!isOpen) return;
    chunk = '';
  }
  await post(chunk);
}

const writers = { write };

export type Writers = typeof writers;

export default serveTasks(writers);
