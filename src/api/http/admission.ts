import type { IncomingHttpHeaders } from 'node:http';
import type { Backend } from '../backend.js';
import { identify, type Viewer } from './keys.js';
import { rateLimiter } from './rate-limit.js';

/** What tells who sent an HTTP request, or an operation on a WebSocket. */
export interface Credentials {
  readonly headers: IncomingHttpHeaders;
  readonly socket: { readonly remoteAddress?: string };
}

/** Checks the key and the rate. A request without a valid key counts against its address. */
export type Admit = (request: Credentials) => Promise<Viewer>;

export function createAdmission({ service, config }: Backend): Admit {
  const perMinute = config.maxRequestsPerMinute;
  const countKey = rateLimiter(perMinute, {
    share: (id, spent) => service.spendRequests(id, spent, perMinute),
  });
  const countAddress = rateLimiter(perMinute);
  return async ({ headers, socket }) => {
    let viewer: Viewer | undefined;
    try {
      return (viewer = await identify(headers, service, config));
    } finally {
      if (viewer?.keyId) countKey(viewer.keyId);
      else countAddress(socket.remoteAddress ?? '');
    }
  };
}
