import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Backend } from '../backend.js';
import { createContext } from '../context.js';
import { sendDashboard } from './dashboard.js';
import { isDownload, PUBLIC_KEY_URL, sendDownload } from './downloads.js';
import { sendGraphiql } from './graphiql.js';
import { createGraphql } from './graphql.js';
import { identify, requireWrite, type Viewer } from './keys.js';
import type { ApiMetrics } from './metrics.js';
import { rateLimiter } from './rate-limit.js';
import { closeSignal, send, sendJson } from './respond.js';
import { uploadReceiver } from './upload.js';

export interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly url: URL;
}

export interface Route {
  /** Its label in metrics and logs. */
  readonly name: string;
  readonly methods: readonly string[];
  /** A page holds no data, so a link on another site may lead to it. */
  readonly isPage?: boolean;
  matches(exchange: Exchange): boolean;
  handle(exchange: Exchange): Promise<void> | void;
}

const READ = ['GET', 'HEAD'];

const at =
  (path: string): Route['matches'] =>
  ({ url }) =>
    url.pathname === path;

function wantsGraphiql({ request, url }: Exchange): boolean {
  return (
    url.pathname === '/graphql' && request.method === 'GET' && /text\/html/.test(request.headers.accept ?? '')
  );
}

/** The first route that matches a request answers it. */
export function createRoutes(backend: Backend, metrics: ApiMetrics): Route[] {
  const { service, config } = backend;
  const countRequest = rateLimiter(config.maxRequestsPerMinute);
  const receive = uploadReceiver(config.maxUploadBytes);
  const graphql = createGraphql(backend);

  /** Checks the key and the rate. A request without a valid key counts against its address. */
  async function admit({ headers, socket }: IncomingMessage): Promise<Viewer> {
    let viewer: Viewer | undefined;
    try {
      return (viewer = await identify(headers, service, config));
    } finally {
      countRequest(viewer?.keyId ?? `address ${socket.remoteAddress}`);
    }
  }

  async function query({ request, response }: Exchange): Promise<void> {
    const viewer = await admit(request);
    const checkKey = (): Promise<Viewer> => identify(request.headers, service, config);
    await graphql(
      request,
      response,
      createContext(backend, { viewer, checkKey, gone: closeSignal(response) }),
    );
  }

  async function upload({ request, response, url }: Exchange): Promise<void> {
    const viewer = await admit(request);
    requireWrite(viewer);
    const { id, name } = await receive(request, url, async (sent) => {
      const transfer = sent.files.flatMap(({ pieces }) => pieces.map(({ buffer }) => buffer));
      const options = { seconds: config.maxRunSeconds, signal: closeSignal(response), transfer };
      return service
        .workspace(viewer.workspace)
        .createMarket(await backend.readers.run('uploaded', [sent], options));
    });
    sendJson(response, 201, { id, name });
  }

  async function download({ request, response, url }: Exchange): Promise<void> {
    const { workspace } = await admit(request);
    await sendDownload(backend, service.workspace(workspace), url, response);
  }

  async function readiness({ response }: Exchange): Promise<void> {
    const state = await service.readiness();
    sendJson(response, state.ready ? 200 : 503, state);
  }

  async function prometheus({ request, response }: Exchange): Promise<void> {
    await admit(request);
    const text = `${(await service.metrics()).trimEnd()}\n\n${await metrics.registry.metrics()}`;
    send(response, 200, text, { 'content-type': metrics.registry.contentType });
  }

  function publicKey({ response }: Exchange): void {
    send(response, 200, service.signingKey.publicKey, { 'content-type': 'application/x-pem-file' });
  }

  function dashboard({ url, response }: Exchange): Promise<void> {
    return sendDashboard(url.pathname, response);
  }

  const isPagePath = ({ url }: Exchange): boolean => !/^\/(api|graphql)(\/|$)/.test(url.pathname);

  return [
    {
      name: 'graphiql',
      methods: READ,
      isPage: true,
      matches: wantsGraphiql,
      handle: (e) => sendGraphiql(e.response),
    },
    { name: 'graphql', methods: ['GET', 'POST'], matches: at('/graphql'), handle: query },
    { name: 'upload', methods: ['POST'], matches: at('/api/markets'), handle: upload },
    { name: 'download', methods: ['GET'], matches: ({ url }) => isDownload(url.pathname), handle: download },
    { name: 'public-key', methods: READ, matches: at(PUBLIC_KEY_URL), handle: publicKey },
    {
      name: 'healthz',
      methods: READ,
      matches: at('/healthz'),
      handle: (e) => sendJson(e.response, 200, { live: true }),
    },
    { name: 'readyz', methods: READ, matches: at('/readyz'), handle: readiness },
    { name: 'metrics', methods: READ, matches: at('/metrics'), handle: prometheus },
    { name: 'dashboard', methods: READ, isPage: true, matches: isPagePath, handle: dashboard },
  ];
}
