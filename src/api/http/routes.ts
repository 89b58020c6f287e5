import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Backend } from '../backend.js';
import { createContext } from '../context.js';
import type { Admit } from './admission.js';
import { sendDashboard } from './dashboard.js';
import { isDownload, sendDownload } from './downloads.js';
import { sendGraphiql } from './graphiql.js';
import type { Graphql } from './graphql.js';
import { identify, requireWrite, type Viewer } from './keys.js';
import { PUBLIC_KEY_PATH } from './links.js';
import type { ApiMetrics } from './metrics.js';
import { basePath } from './public-url.js';
import { closeSignal, send, sendJson } from './respond.js';
import { type Upload, uploadReceiver } from './upload.js';
import { sendVerifier, VERIFIER_PATH } from './verifier.js';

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
export function createRoutes(backend: Backend, graphql: Graphql, admit: Admit, metrics: ApiMetrics): Route[] {
  const { service, config } = backend;
  const receive = uploadReceiver(config.maxUploadBytes);

  async function query({ request, response }: Exchange): Promise<void> {
    const viewer = await admit(request);
    const checkKey = (): Promise<Viewer> => identify(request.headers, service, config);
    // A proxy that buffers would hold a subscription's events back.
    if (request.headers.accept?.includes('text/event-stream')) response.setHeader('x-accel-buffering', 'no');
    await graphql.handle(
      request,
      response,
      createContext(backend, { viewer, checkKey, gone: closeSignal(response) }),
    );
  }

  const readingOf = (
    { files }: Upload,
    response: ServerResponse,
  ): Parameters<Backend['readers']['run']>[2] => ({
    seconds: config.maxRunSeconds,
    signal: closeSignal(response),
    transfer: files.flatMap(({ pieces }) => pieces.map(({ buffer }) => buffer)),
  });

  async function upload({ request, response, url }: Exchange): Promise<void> {
    const viewer = await admit(request);
    requireWrite(viewer);
    const { id, name } = await receive(request, url, async (sent) => {
      return service
        .workspace(viewer.workspace, viewer.keyId)
        .createMarket(await backend.readers.run('uploaded', [sent], readingOf(sent, response)));
    });
    sendJson(response, 201, { id, name });
  }

  async function preview({ request, response, url }: Exchange): Promise<void> {
    requireWrite(await admit(request));
    const seen = await receive(request, url, (sent) =>
      backend.readers.run('previewUpload', [sent], readingOf(sent, response)),
    );
    sendJson(response, 200, seen);
  }

  async function download({ request, response, url }: Exchange): Promise<void> {
    const { workspace, keyId } = await admit(request);
    await sendDownload(backend, service.workspace(workspace, keyId), url, response);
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
    return sendDashboard(url.pathname, basePath(config), response);
  }

  const isPagePath = ({ url }: Exchange): boolean => !/^\/(api|graphql)(\/|$)/.test(url.pathname);

  return [
    {
      // The dashboard finds its files from a path that ends in a slash.
      name: 'base-path',
      methods: READ,
      isPage: true,
      matches: ({ request }) => request.url?.split('?')[0] === basePath(config),
      handle: ({ response, url }) =>
        send(response, 308, '', { location: `${basePath(config)}/${url.search}` }),
    },
    {
      name: 'graphiql',
      methods: READ,
      isPage: true,
      matches: wantsGraphiql,
      handle: (e) => sendGraphiql(e.response),
    },
    { name: 'graphql', methods: ['GET', 'POST'], matches: at('/graphql'), handle: query },
    { name: 'upload', methods: ['POST'], matches: at('/api/markets'), handle: upload },
    { name: 'preview', methods: ['POST'], matches: at('/api/previews'), handle: preview },
    { name: 'download', methods: ['GET'], matches: ({ url }) => isDownload(url.pathname), handle: download },
    { name: 'public-key', methods: READ, matches: at(PUBLIC_KEY_PATH), handle: publicKey },
    {
      name: 'healthz',
      methods: READ,
      matches: at('/healthz'),
      handle: (e) => sendJson(e.response, 200, { live: true }),
    },
    { name: 'readyz', methods: READ, matches: at('/readyz'), handle: readiness },
    { name: 'metrics', methods: READ, matches: at('/metrics'), handle: prometheus },
    {
      name: 'verifier',
      methods: READ,
      isPage: true,
      matches: at(VERIFIER_PATH),
      handle: (e) => sendVerifier(e.response),
    },
    { name: 'dashboard', methods: READ, isPage: true, matches: isPagePath, handle: dashboard },
  ];
}
