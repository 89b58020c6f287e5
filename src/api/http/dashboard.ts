import { readFile } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { Refusal } from '../refusal.js';
import { send } from './respond.js';

const BUILD = new URL('../../web/', import.meta.url);

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join('; ');

const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** A file of the build. No name that fits can lead out of its folder. */
const FILE = /^\/(assets\/|help\/)?[\w-][\w.-]*\.\w+$/;

/**
 * The page names its files from the root. Without a base path a view climbs there by `../`, which serves even
 * under a sub-path that the server was not told of, except for the icon after a change of view.
 */
function pageAt(path: string, base: string, page: Buffer): string {
  const root = base ? `${base}/` : `./${'../'.repeat(path.split('/').length - 2)}`;
  return page.toString().replaceAll('="./', `="${root}`);
}

/** Sends a file of the dashboard. Every other path is one of its views, and gets its page. */
export async function sendDashboard(path: string, base: string, response: ServerResponse): Promise<void> {
  const file = FILE.test(path) ? path.slice(1) : 'index.html';
  const body = await readFile(new URL(file, BUILD)).catch(() => {
    const message = file === 'index.html' ? 'The dashboard is not built.' : 'There is no such file.';
    throw new Refusal('NOT_FOUND', message);
  });
  send(response, 200, file === 'index.html' ? pageAt(path, base, body) : body, {
    'content-type': TYPES[extname(file)] ?? 'application/octet-stream',
    'content-security-policy': POLICY,
    // Assets have their content's hash in their name.
    'cache-control': file.startsWith('assets/') ? 'public, max-age=31536000, immutable' : 'no-cache',
  });
}
