import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Refusal } from '../refusal.js';

/** A client that sends or reads nothing for this long loses its upload or download, and what was held for it. */
export const STALL_MS = 60_000;

export function send(
  response: ServerResponse,
  status: number,
  body: string | Uint8Array,
  headers: OutgoingHttpHeaders,
): void {
  response.writeHead(status, { ...headers, 'content-length': Buffer.byteLength(body) }).end(body);
}

export function sendJson(response: ServerResponse, status: number, value: unknown): void {
  send(response, status, JSON.stringify(value), { 'content-type': 'application/json; charset=utf-8' });
}

/** Every route refuses in the shape of a GraphQL response. */
export function sendRefusal(response: ServerResponse, refusal: Refusal): void {
  // A download that fails midway must not look complete.
  if (response.headersSent) return void response.destroy();
  const { status, message, extensions, retryAfterSeconds } = refusal;
  if (extensions.retryable) response.setHeader('retry-after', retryAfterSeconds);
  if (extensions.code === 'UNAUTHENTICATED') response.setHeader('www-authenticate', 'Bearer');
  sendJson(response, status, { errors: [{ message, extensions }] });
}

/** Aborts once the response has ended or its client has gone. */
export function closeSignal(response: ServerResponse): AbortSignal {
  if (response.closed) return AbortSignal.abort();
  const controller = new AbortController();
  response.once('close', () => controller.abort());
  return controller.signal;
}
