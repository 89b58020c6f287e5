import type { IncomingHttpHeaders, ServerResponse } from 'node:http';
import { isIP } from 'node:net';
import type { Config } from '../../service/config.js';
import { Refusal } from '../refusal.js';

const unbracketed = (host: string): string => host.replace(/^\[(.*)\]$/, '$1');

export function isLoopback(host: string): boolean {
  const name = unbracketed(host);
  return name === 'localhost' || name === '::1' || (isIP(name) === 4 && name.startsWith('127.'));
}

function hostnameOf(host: string): string | undefined {
  return /^(\[[\da-f:.]+\]|[\w.-]+)(:\d+)?$/.exec(host.toLowerCase())?.[1];
}

/**
 * Stops DNS rebinding, where another site points a name of its own at this server. Off loopback every request
 * needs a key, which such a site lacks, so there names are checked only if some are listed.
 */
export function checkHost({ host = '' }: IncomingHttpHeaders, config: Config): void {
  const name = hostnameOf(host);
  if (name !== undefined) {
    if (isLoopback(name) || config.allowedHosts.some((allowed) => hostnameOf(allowed) === name)) return;
    if (!isLoopback(config.host) && (config.allowedHosts.length === 0 || isIP(unbracketed(name)))) return;
  }
  throw new Refusal('FORBIDDEN', 'This server does not answer to that host name. See QSTABLE_ALLOWED_HOSTS.');
}

/** Refuses what a page of another site sends, unless that site is listed: then it gets CORS headers. */
export function checkOrigin(headers: IncomingHttpHeaders, response: ServerResponse, config: Config): void {
  const { origin, host = '', 'sec-fetch-site': site = 'none' } = headers;
  response.setHeader('vary', 'origin');
  if (origin === undefined) {
    // Browsers send no Origin with an image, a script or a link, but they do say whose it is.
    if (site === 'none' || site === 'same-origin') return;
  } else if (origin.replace(/^https?:\/\//, '') === host.toLowerCase()) {
    return;
  } else if (config.allowedOrigins.some((allowed) => allowed.replace(/\/$/, '').toLowerCase() === origin)) {
    response.setHeader('access-control-allow-origin', origin);
    response.setHeader('access-control-allow-headers', 'authorization, content-type, content-encoding');
    response.setHeader('access-control-expose-headers', 'content-disposition, retry-after');
    response.setHeader('access-control-max-age', 600);
    return;
  }
  throw new Refusal('FORBIDDEN', 'Other web sites may not call this server. See QSTABLE_ALLOWED_ORIGINS.');
}
