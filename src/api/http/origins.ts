import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import type { Config } from '../../service/config.js';
import { Refusal } from '../refusal.js';

const unbracketed = (host: string): string => host.replace(/^\[(.*)\]$/, '$1');

function isLoopback(host: string): boolean {
  const name = unbracketed(host);
  return name === 'localhost' || name === '::1' || (isIP(name) === 4 && name.startsWith('127.'));
}

/** Whether only this machine is meant to reach the server: it listens on loopback, and no proxy publishes it. */
export function isLocalOnly({ host, publicUrl }: Config): boolean {
  return isLoopback(host) && (publicUrl === undefined || isLoopback(new URL(publicUrl).hostname));
}

function hostnameOf(host: string): string | undefined {
  return /^(\[[\da-f:.]+\]|[\w.-]+)(:\d+)?$/.exec(host.toLowerCase())?.[1];
}

/**
 * Stops DNS rebinding, where another site points a name of its own at this server. Unless it is local only, every
 * request needs a key, which such a site lacks, so then names are checked only if some are listed.
 */
export function checkHost({ host = '' }: IncomingHttpHeaders, config: Config): void {
  const name = hostnameOf(host);
  if (name !== undefined) {
    if (isLoopback(name) || config.allowedHosts.some((allowed) => hostnameOf(allowed) === name)) return;
    if (config.publicUrl !== undefined && name === new URL(config.publicUrl).hostname) return;
    if (!isLocalOnly(config) && (config.allowedHosts.length === 0 || isIP(unbracketed(name)))) return;
  }
  throw new Refusal(
    'FORBIDDEN',
    'This server does not answer to that host name. See QSTABLE_PUBLIC_URL and QSTABLE_ALLOWED_HOSTS.',
  );
}

/** Refuses what a page of another site sends, unless that site is listed. Gives the CORS headers to answer with. */
export function checkOrigin(headers: IncomingHttpHeaders, config: Config): Record<string, string> {
  const { origin, host = '', 'sec-fetch-site': site = 'none' } = headers;
  if (origin === undefined) {
    // Browsers send no Origin with an image, a script or a link, but they do say whose it is.
    if (site === 'none' || site === 'same-origin') return {};
  } else if (config.allowedOrigins.some((allowed) => allowed.replace(/\/$/, '').toLowerCase() === origin)) {
    return {
      'access-control-allow-origin': origin,
      'access-control-allow-headers': 'authorization, content-type, content-encoding',
      'access-control-expose-headers': 'content-disposition, retry-after',
      'access-control-max-age': '600',
    };
  } else if (origin.replace(/^https?:\/\//, '') === host.toLowerCase()) {
    return {};
  } else if (config.publicUrl !== undefined && origin === new URL(config.publicUrl).origin) {
    return {};
  }
  const advice = 'Behind a proxy, set QSTABLE_PUBLIC_URL. To allow a site, see QSTABLE_ALLOWED_ORIGINS.';
  throw new Refusal('FORBIDDEN', `Other web sites may not call this server. ${advice}`);
}
