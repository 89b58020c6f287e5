import { readFile } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { Refusal } from '../refusal.js';
import { send } from './respond.js';

export const VERIFIER_PATH = '/verify.html';

const PAGE = new URL('../../verifier/verify.html', import.meta.url);

/** The page that verifies a bundle, byte for byte as it is in the package. It holds its own policy. */
export async function sendVerifier(response: ServerResponse): Promise<void> {
  const page = await readFile(PAGE).catch(() => {
    throw new Refusal('NOT_FOUND', 'The verifier is not built.');
  });
  send(response, 200, page, {
    'content-type': 'text/html; charset=utf-8',
    // Both policies apply. The page's own cannot say who may frame it.
    'content-security-policy': "connect-src 'none'; frame-ancestors 'none'",
    'cache-control': 'no-cache',
  });
}
