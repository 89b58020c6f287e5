import { createHash } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { send } from './respond.js';

export const EXAMPLE = `# Opens the made-up example market and solves it at its own quota.
# Press the play button. If the run is not DONE yet, press it again.
#
# If the server wants a key, add it under Headers, below:
#   { "Authorization": "Bearer KEY" }
mutation Example {
  openExample {
    id
    name
    runs(kind: SOLVE, first: 1) {
      nodes {
        status
        quota
        verdict
        stableSet {
          count
          recommended {
            pairs {
              left
              right
            }
          }
        }
      }
    }
  }
}
`;

interface Page {
  readonly html: Buffer;
  readonly policy: string;
}

/** The page holds all its own code, and its policy lets it reach nothing but this server. */
async function render(): Promise<Page> {
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  const html = renderGraphiQL({ title: 'qstable API', defaultQuery: EXAMPLE, subscriptionsProtocol: 'SSE' });
  const script = html.slice(html.indexOf('<script>') + '<script>'.length, html.lastIndexOf('</script>'));
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
    "style-src 'unsafe-inline'",
    'worker-src blob:',
    'img-src data:',
    'font-src data:',
    "connect-src 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
  return { html: Buffer.from(html), policy };
}

let page: Promise<Page> | undefined;

export async function sendGraphiql(response: ServerResponse): Promise<void> {
  const { html, policy } = await (page ??= render());
  send(response, 200, html, {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': policy,
  });
}
