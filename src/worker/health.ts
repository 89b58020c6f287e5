import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { RunningWorker } from './worker.js';

/** Liveness and readiness for a worker that has no API beside it. Neither tells anything of the data. */
export async function serveHealth(
  worker: RunningWorker,
  host: string,
  port: number,
): Promise<{ port: number; close(): void }> {
  const server = createServer((request, response) => {
    const send = (status: number, body: object): void =>
      void response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    if (request.url === '/healthz') send(200, { alive: true });
    else if (request.url !== '/readyz') send(404, {});
    else void worker.readiness().then((readiness) => send(readiness.ready ? 200 : 503, readiness));
  });
  await once(server.listen(port, host), 'listening');
  return { port: (server.address() as AddressInfo).port, close: () => server.close().closeAllConnections() };
}
