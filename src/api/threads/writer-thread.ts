import { once } from 'node:events';
import type { MessagePort } from 'node:worker_threads';
import { type Document, textOf } from './documents.js';
import type { Subject } from './subject.js';
import { serveTasks } from './tasks.js';

const CHUNK_LENGTH = 2 ** 16;

/** Posts the document in chunks. Each waits for a reply, so the thread goes no faster than the client reads. */
async function write(subject: Subject, document: Document, port: MessagePort): Promise<void> {
  const post = async (text: string): Promise<void> => {
    const bytes = new TextEncoder().encode(text);
    port.postMessage(bytes, [bytes.buffer]);
    await once(port, 'message');
  };
  let chunk = '';
  for (const text of await textOf(subject, document)) {
    chunk += text;
    if (chunk.length < CHUNK_LENGTH) continue;
    await post(chunk);
    chunk = '';
  }
  await post(chunk);
}

const writers = { write };

export type Writers = typeof writers;

export default serveTasks(writers);
