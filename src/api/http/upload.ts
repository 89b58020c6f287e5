import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import type { IncomingMessage } from 'node:http';
import { type Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { LIMITS } from '../../market/limits.js';
import { refuse } from '../../market/problems.js';
import { isGzip, unpackedSize } from '../../market/read/gzip.js';
import { Refusal } from '../refusal.js';
import { STALL_MS } from './respond.js';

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

const sizeOf = ({ pieces }: UploadedFile): number => pieces.reduce((sum, { length }) => sum + length, 0);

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
    if (field === 'fixed' || field === 'forbidden') upload.fields.push([field, file.name]);
    reads.push(
      pipeline(stream, collector(file)).catch(() => reject('The form ends in the middle of a file.')),
    );
  });
  form.on('field', (name, value) => upload.fields.push([name, value]));
  form.on('fieldsLimit', () => reject(`The form has more than ${MAX_FIELDS} fields.`));
  form.on('filesLimit', () => reject(`A market has at most ${LIMITS.files} files.`));
  return form;
}

/** What one upload may take. */
interface Allowance {
  readonly maxBytes: number;
  /** Counts bytes that are about to be held in memory, and throws if there is no room for them. */
  readonly hold: (bytes: number) => void;
}

const tooLarge = (maxBytes: number): Refusal =>
  new Refusal('BODY_TOO_LARGE', `An upload has at most ${maxBytes} bytes, counted with gzip undone.`);

/** The body as it arrives. A pipeline destroys its source on failure, but the request must carry the refusal. */
async function* arriving(request: IncomingMessage, { maxBytes, hold }: Allowance): AsyncGenerator<Buffer> {
  const stall = setTimeout(() => request.destroy(), STALL_MS).unref();
  let size = 0;
  try {
    for await (const chunk of (request as Readable).iterator({ destroyOnReturn: false })) {
      const { length } = chunk as Buffer;
      stall.refresh();
      if ((size += length) > maxBytes) throw tooLarge(maxBytes);
      hold(length);
      yield chunk;
    }
  } finally {
    clearTimeout(stall);
  }
}

/** A gzipped body is kept packed until it is known to fit. */
async function unpackInto(sink: Writable, body: AsyncIterable<Buffer>, allowance: Allowance): Promise<void> {
  const packed: UploadedFile = { name: 'body', pieces: [] };
  await pipeline(body, collector(packed));
  const size = await unpackedSize(packed.pieces, allowance.maxBytes);
  if (size > allowance.maxBytes) throw tooLarge(allowance.maxBytes);
  allowance.hold(Math.max(0, size - sizeOf(packed)));
  await pipeline(packed.pieces, createGunzip(), sink);
}

/** Holds gzipped files to the limit. One that is damaged is left to the reader, which says so. */
async function checkUnpacked(files: readonly UploadedFile[], maxBytes: number): Promise<void> {
  let room = maxBytes;
  for (const file of files) {
    const head = Buffer.concat(file.pieces, 2);
    room -= isGzip(head) ? await unpackedSize(file.pieces, room).catch(() => 0) : sizeOf(file);
    if (room < 0) throw tooLarge(maxBytes);
  }
}

async function receive(request: IncomingMessage, url: URL, allowance: Allowance): Promise<Upload> {
  const { 'content-type': type = '', 'content-encoding': encoding = 'identity' } = request.headers;
  if (!['identity', 'gzip'].includes(encoding)) refuse('Content-Encoding', 'Only gzip is understood.');
  const upload: Upload = { files: [], fields: [...url.searchParams].filter(([name]) => name !== 'filename') };
  const reads: Promise<void>[] = [];
  const isForm = /^multipart\/form-data/i.test(type);
  if (!isForm) upload.files.push({ name: url.searchParams.get('filename') ?? 'upload', pieces: [] });
  try {
    const sink = isForm ? formReader(request, upload, reads) : collector(upload.files[0]);
    const body = arriving(request, allowance);
    await (encoding === 'gzip' ? unpackInto(sink, body, allowance) : pipeline(body, sink));
    await Promise.all(reads);
  } catch (error) {
    request.resume();
    if (error instanceof Refusal) throw error;
    refuse('body', `The upload cannot be read: ${(error as Error).message}.`);
  }
  if (upload.files.length === 0) refuse('body', 'The form has no file.');
  // The reader applies its own limit in the same way.
  if (allowance.maxBytes < LIMITS.bytes) await checkUnpacked(upload.files, allowance.maxBytes);
  return upload;
}

export type Receiver = <T>(
  request: IncomingMessage,
  url: URL,
  use: (upload: Upload) => Promise<T>,
) => Promise<T>;

/** Takes in uploads of up to `maxUploadBytes` each, and holds no more than twice that over all of them. */
export function uploadReceiver(maxUploadBytes: number): Receiver {
  // What no reader would take is not worth receiving.
  const maxBytes = Math.min(maxUploadBytes, LIMITS.bytes);
  let held = 0;
  return async (request, url, use) => {
    if (Number(request.headers['content-length']) > maxBytes) throw tooLarge(maxBytes);
    let mine = 0;
    const hold = (bytes: number): void => {
      mine += bytes;
      held += bytes;
      if (held > 2 * maxUploadBytes)
        throw new Refusal('UNAVAILABLE', 'Too many uploads at once. Try again shortly.');
    };
    try {
      return await use(await receive(request, url, { maxBytes, hold }));
    } finally {
      held -= mine;
    }
  };
}
