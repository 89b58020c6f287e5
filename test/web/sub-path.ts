import { once } from 'node:events';
import { createServer, request } from 'node:http';

/** A proxy that serves `target` under `prefix`, and nothing outside it. */
export async function serveUnder(prefix, target) {
  const proxy = createServer((incoming, outgoing) => {
    if (!incoming.url.startsWith(`${prefix}/`)) return void outgoing.writeHead(404).end();
    const { method, headers } = incoming;
    const forwarded = request(target + incoming.url.slice(prefix.length), { method, headers }, (reply) =>
      reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers)),
    );
    incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
    outgoing.on('close', () => forwarded.destroy());
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${proxy.address().port}`,
    stop: () => proxy.close().closeAllConnections(),
  };
}
