import { once, setMaxListeners } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import type { Config } from '../service/config.js';
import { type ApiOptions, startBackend } from './backend.js';
import { createAdmission } from './http/admission.js';
import { createGraphql } from './http/graphql.js';
import { startMetrics } from './http/metrics.js';
import { checkHost, checkOrigin, isLocalOnly } from './http/origins.js';
import { routedUrl } from './http/public-url.js';
import { sendRefusal } from './http/respond.js';
import { createRoutes, type Exchange, type Route } from './http/routes.js';
import { createWebSockets, WebSocketAwareRequest } from './http/websocket.js';
import { Refusal, refusalOf } from './refusal.js';

/** Longer than the idle time of common proxies and clients, so that they never reuse a closing connection. */
const KEEP_ALIVE_MS = 75_000;
const SWEEP_MS = 50;

export interface Api {
  /** Without a trailing slash. */
  readonly url: string;
  /** Ends subscriptions, and gives other requests `drainSeconds` to finish. */
  close(): Promise<void>;
}

async function answer(exchange: Exchange, route: Route | undefined, config: Config): Promise<void> {
  const { request, response } = exchange;
  const { headers, method = '' } = request;
  response.setHeader('cache-control', 'no-store');
  response.setHeader('x-content-type-options', 'nosniff');
  response.setHeader('referrer-policy', 'same-origin');
  response.setHeader('cross-origin-resource-policy', 'same-origin');
  response.setHeader('vary', 'origin');
  checkHost(headers, config);
  const isLink = route?.isPage && headers['sec-fetch-mode'] === 'navigate' && headers.origin === undefined;
  if (!isLink) response.setHeaders(new Headers(checkOrigin(headers, config)));
  if (!route) throw new Refusal('NOT_FOUND', 'There is no such route.');
  if (route.methods.includes(method)) return route.handle(exchange);
  response.setHeader('allow', route.methods.join(', '));
  if (method !== 'OPTIONS') throw new Refusal('METHOD_NOT_ALLOWED', `This route does not take ${method}.`);
  response.writeHead(204).end();
}

function urlOf(host: string, port: number): string {
  const reachable = host === '0.0.0.0' ? '127.0.0.1' : host === '::' ? '::1' : host;
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}`;
}

/** Serves GraphQL, files and the dashboard. Rejects if it cannot listen. */
export async function startApi(options: ApiOptions): Promise<Api> {
  const { service, config, log } = options;
  if (!isLocalOnly(config) && !(await service.hasKeys())) {
    log.warn(
      'Off loopback, or with a public URL, every request needs an API key, and there is none. Make one: qstable keys create',
    );
  }
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const backend = startBackend(options, stopping.signal);
  const metrics = startMetrics();
  const [graphql, admit] = [createGraphql(backend), createAdmission(backend)];
  const routes = createRoutes(backend, graphql, admit, metrics);
  const webSockets = createWebSockets(backend, graphql, admit);

  function onRequest(request: IncomingMessage, response: ServerResponse): void {
    const exchange = { request, response, url: routedUrl(request.url, config) };
    const route = routes.find((each) => each.matches(exchange));
    const stopTimer = metrics.requestSeconds.startTimer();
    response.once('close', () => {
      const labels = { route: route?.name ?? 'unknown', status: response.statusCode };
      log.debug({ ...labels, seconds: stopTimer(labels) }, 'Answered a request');
    });
    answer(exchange, route, config).catch((error: unknown) => sendRefusal(response, refusalOf(error, log)));
  }

  const server = createServer(
    {
      IncomingMessage: WebSocketAwareRequest,
      keepAliveTimeout: KEEP_ALIVE_MS,
      requestTimeout: config.maxRunSeconds * 1000,
    },
    onRequest,
  ).on('upgrade', webSockets.upgrade);
  const release = (): Promise<void> => {
    metrics.stop();
    return backend.close();
  };
  try {
    await once(server.listen(config.port, config.host), 'listening');
  } catch (error) {
    await release();
    throw error;
  }

  return {
    url: urlOf(config.host, (server.address() as AddressInfo).port),
    async close() {
      stopping.abort();
      const sweep = setInterval(() => server.closeIdleConnections(), SWEEP_MS);
      const cutOff = setTimeout(() => {
        server.closeAllConnections();
        webSockets.terminate();
      }, config.drainSeconds * 1000);
      await new Promise((resolve) => server.close(resolve));
      clearInterval(sweep);
      clearTimeout(cutOff);
      await release();
    },
  };
}
