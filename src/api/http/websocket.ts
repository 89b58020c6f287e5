/** GraphQL over WebSocket, in the protocol of graphql-ws. Each operation is admitted as an HTTP request is. */
import { IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import type { ExecutionArgs, ExecutionResult, GraphQLError, GraphQLFormattedError } from 'graphql';
import { CloseCode, type Context as Connection, handleProtocols, makeServer } from 'graphql-ws';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Backend } from '../backend.js';
import { createContext } from '../context.js';
import { Refusal, refusalOf } from '../refusal.js';
import type { Admit, Credentials } from './admission.js';
import type { Graphql, Results } from './graphql.js';
import { identify } from './keys.js';
import { checkHost, checkOrigin } from './origins.js';
import { routedUrl } from './public-url.js';

/** Keeps proxies from closing a quiet socket, and finds clients that have vanished. */
const PING_MS = 20_000;
const GOING_AWAY = 1001;
const TRY_AGAIN_LATER = 1013;

/**
 * Once a server listens for upgrades, Node hands it every request with an Upgrade header. Clients such as Java's
 * offer "h2c" with ordinary requests, which must still be answered.
 */
export class WebSocketAwareRequest extends IncomingMessage {
  declare private offersUpgrade: boolean;

  get upgrade(): boolean {
    return this.offersUpgrade && this.headers.upgrade?.toLowerCase() === 'websocket';
  }

  set upgrade(value: boolean) {
    this.offersUpgrade = value;
  }
}

export interface WebSockets {
  readonly upgrade: (request: IncomingMessage, socket: Duplex, head: Buffer) => void;
  /** Drops the sockets that have not closed by themselves since the server began to stop. */
  terminate(): void;
}

interface Client {
  readonly socket: WebSocket;
  readonly request: IncomingMessage;
  /** Operations that have not given their result, or their stream, yet. */
  readonly starting: Set<AbortController>;
}

/** A browser cannot set a header on a WebSocket, so the key may come with the first message instead. */
function credentialsOf({
  connectionParams = {},
  extra,
}: Connection<Record<string, unknown>, Client>): Credentials {
  const { headers, socket } = extra.request;
  const given = Object.entries({ ...(connectionParams.headers as object), ...connectionParams }).find(
    ([name]) => name.toLowerCase() === 'authorization',
  )?.[1];
  return { socket, headers: { authorization: typeof given === 'string' ? given : headers.authorization } };
}

/** The status that an error would give an HTTP response has no meaning here. */
function formatted(error: GraphQLError): GraphQLFormattedError {
  return { ...error.toJSON(), extensions: { ...error.extensions, http: undefined } };
}

/** A generator that is waiting cannot be returned from until it wakes, so ending a stream wakes it first. */
function endable(stream: AsyncIterable<ExecutionResult>, end: AbortController): Results {
  const events = stream[Symbol.asyncIterator]();
  const iterator: AsyncIterableIterator<ExecutionResult> = {
    [Symbol.asyncIterator]: () => iterator,
    next: () => events.next(),
    async return() {
      end.abort();
      await events.return?.().catch(() => {});
      return { done: true, value: undefined };
    },
  };
  return iterator;
}

function refuseUpgrade(socket: Duplex, { status, message, extensions }: Refusal): void {
  const body = JSON.stringify({ errors: [{ message, extensions }] });
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    'connection: close',
    'content-type: application/json; charset=utf-8',
    `content-length: ${Buffer.byteLength(body)}`,
  ];
  socket.on('error', () => {}).end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
}

function keepAlive(socket: WebSocket): void {
  let isAlive = true;
  const ping = setInterval(() => {
    if (!isAlive) return socket.terminate();
    isAlive = false;
    socket.ping();
  }, PING_MS);
  socket.on('pong', () => (isAlive = true)).on('close', () => clearInterval(ping));
}

export function createWebSockets(backend: Backend, graphql: Graphql, admit: Admit): WebSockets {
  const { service, config, log, stopping } = backend;
  const sockets = new WebSocketServer({ noServer: true, handleProtocols, maxPayload: config.maxBodyBytes });

  /** A client that is told "going away" connects again, and so resumes its subscriptions elsewhere. */
  function closeIfStopping({ socket, starting }: Client): void {
    if (stopping.aborted && starting.size === 0) socket.close(GOING_AWAY, 'The server is stopping.');
  }

  // graphql-ws takes an operation's arguments, and then asks for its results. Here they are made in one step.
  const resultsOf = ({ rootValue }: ExecutionArgs): Results => rootValue as Results;
  const protocol = makeServer<Record<string, unknown>, Client>({
    execute: resultsOf,
    subscribe: resultsOf,
    async onConnect(connection) {
      try {
        await admit(credentialsOf(connection));
        return true;
      } catch (error) {
        const { message, extensions } = refusalOf(error, log);
        const code = extensions.retryable ? TRY_AGAIN_LATER : CloseCode.Forbidden;
        // A reason has at most 123 bytes.
        connection.extra.socket.close(code, message.slice(0, 120));
        return false;
      }
    },
    async onSubscribe(connection, _id, operation) {
      const { starting } = connection.extra;
      const end = new AbortController();
      starting.add(end);
      try {
        const credentials = credentialsOf(connection);
        const viewer = await admit(credentials);
        const checkKey = (): Promise<unknown> => identify(credentials.headers, service, config);
        const context = createContext(backend, { viewer, checkKey, gone: end.signal });
        const { args, results } = await graphql.operate(operation, context);
        if (Symbol.asyncIterator in results) return { ...args, rootValue: endable(results, end) };
        return results.data === undefined ? results.errors : { ...args, rootValue: results };
      } catch (error) {
        return graphql.errorsOf(error);
      } finally {
        starting.delete(end);
        setImmediate(closeIfStopping, connection.extra);
      }
    },
    onNext: (_connection, _id, _payload, _args, { data, errors }) => ({
      data,
      errors: errors?.map(formatted),
    }),
    onError: (_connection, _id, _payload, errors) => errors.map(formatted),
  });

  function serve(socket: WebSocket, request: IncomingMessage): void {
    const client: Client = { socket, request, starting: new Set() };
    const failed = (error: unknown): void =>
      socket.close(CloseCode.InternalServerError, refusalOf(error, log).extensions.code);
    const closed = protocol.opened(
      {
        protocol: socket.protocol,
        // Waiting for each message to be sent keeps a slow reader from filling the server's memory.
        send: (text) => new Promise((resolve) => socket.send(text, () => resolve())),
        close: (code, reason) => socket.close(code, reason),
        onMessage: (handle) =>
          socket.on('message', (data: Buffer) => void handle(String(data)).catch(failed)),
      },
      client,
    );
    const onStop = (): void => closeIfStopping(client);
    stopping.addEventListener('abort', onStop);
    keepAlive(socket);
    // After a broken or oversized message, ws closes the socket with the code that says so.
    socket.on('error', () => {});
    socket.on('close', (code, reason) => {
      stopping.removeEventListener('abort', onStop);
      for (const operation of client.starting) operation.abort();
      closed(code, String(reason)).catch(failed);
    });
  }

  return {
    upgrade(request, socket, head) {
      try {
        checkHost(request.headers, config);
        checkOrigin(request.headers, config);
        if (routedUrl(request.url, config).pathname !== '/graphql')
          throw new Refusal('NOT_FOUND', 'WebSockets are served at /graphql.');
        if (stopping.aborted) throw new Refusal('UNAVAILABLE', 'The server is stopping.');
        sockets.handleUpgrade(request, socket, head, serve);
      } catch (error) {
        refuseUpgrade(socket, refusalOf(error, log));
      }
    },
    terminate: () => sockets.clients.forEach((socket) => socket.terminate()),
  };
}
