import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import type { IncomingMessage } from 'node:http';
import { type Readable, Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { LIMITS } from '../../market/limits.js';
import { refuse } from '../../market/problems.js';
import { Refusal } from '../refusal.js';

const PIECE_BYTES = 2 ** 20;
const MAX_FIELDS = 100;

/** In pieces, which move to a thread uncopied: joining a large file would hold up the event loop. */
export interface UploadedFile {
  readonly name: string;
  readonly pieces: Uint8Array<ArrayBuffer>[];
}

export interface Upload {
  readonly files: UploadedFile[];
  /** The query's parameters and the form's fields: the reader's options. */
  readonly fields: [name: string, value: string][];
}

function collector({ pieces }: UploadedFile): Writable {
  let piece = new Uint8Array(0);
  let used = 0;
  return new Writable({
    write(chunk: Buffer, _encoding, done): void {
      if (used + chunk.length > piece.length) {
        pieces.push(piece.subarray(0, used));
        piece = new Uint8Array(Math.max(chunk.length, Math.min(2 * piece.length, PIECE_BYTES)));
        used = 0;
      }
      piece.set(chunk, used);
      used += chunk.length;
      done();
    },
    final(done): void {
      pieces.push(piece.subarray(0, used));
      done();
    },
  });
}

function formReader(request: IncomingMessage, upload: Upload, reads: Promise<void>[]): Writable {
  const form = new Busboy({
    headers: request.headers as BusboyHeaders,
    limits: { files: LIMITS.files, fields: MAX_FIELDS },
  });
  const reject = (message: string): void => {
    form.destroy(new Refusal('BAD_USER_INPUT', message, [{ place: 'body', message }]));
  };
  form.on('file', (field, stream, name) => {
    const file = { name: name || field, pieces: [] };
    upload.files.push(file);
    reads.push(
      pipeline(stream, collector(file)).catch(() => reject('The form ends in the middle of a file.')),
    );
  });
  form.on('field', (name, value) => upload.fields.push([name, value]));
  form.on('fieldsLimit', () => reject(`The form has more than ${MAX_FIELDS} fields.`));
  form.on('filesLimit', () => reject(`A market has at most ${LIMITS.files} files.`));
  return form;
}

function meter(count: (bytes: number) => void): Transform {
  return new Transform({
    transform(chunk: Buffer, _encoding, done): void {
      try {
        count(chunk.length);
        done(null, chunk);
      } catch (error) {
        done(error as Error);
      }
    },
  });
}

async function receive(request: IncomingMessage, url: URL, count: (bytes: number) => void): Promise<Upload> {
  const { 'content-type': type = '', 'content-encoding': encoding = 'identity' } = request.headers;
  if (!['identity', 'gzip'].includes(encoding)) refuse('Content-Encoding', 'Only gzip is understood.');
  const upload: Upload = { files: [], fields: [...url.searchParams].filter(([name]) => name !== 'filename') };
  const reads: Promise<void>[] = [];
  const isForm = /^multipart\/form-data/i.test(type);
  if (!isForm) upload.files.push({ name: url.searchParams.get('filename') ?? 'upload', pieces: [] });
  try {
    const sink = isForm ? formReader(request, upload, reads) : collector(upload.files[0]);
    // A pipeline destroys its source on failure. The request must live, to carry the refusal.
    const body: AsyncIterable<Buffer> = (request as Readable).iterator({ destroyOnReturn: false });
    if (encoding === 'gzip') await pipeline(body, createGunzip(), meter(count), sink);
    else await pipeline(body, meter(count), sink);
    await Promise.all(reads);
  } catch (error) {
    request.resume();
    if (error instanceof Refusal) throw error;
    refuse('body', `The upload cannot be read: ${(error as Error).message}.`);
  }
  if (upload.files.length === 0) refuse('body', 'The form has no file.');
  return upload;
}

export type Receiver = <T>(
  request: IncomingMessage,
  url: URL,
  use: (upload: Upload) => Promise<T>,
) => Promise<T>;

/** Takes in uploads of up to `maxBytes` each, and holds no more than twice that over all of them. */
export function uploadReceiver(maxBytes: number): Receiver {
  const tooLarge = (): Refusal => new Refusal('BODY_TOO_LARGE', `An upload has at most ${maxBytes} bytes.`);
  let held = 0;
  return async (request, url, use) => {
    if (Number(request.headers['content-length']) > maxBytes) throw tooLarge();
    let size = 0;
    const count = (bytes: number): void => {
      size += bytes;
      held += bytes;
      if (size > maxBytes) throw tooLarge();
      if (held > 2 * maxBytes)
        throw new Refusal('UNAVAILABLE', 'Too many uploads at once. Try again shortly.');
    };
    try {
      return await use(await receive(request, url, count));
    } finally {
      held -= size;
    }
  };
}
