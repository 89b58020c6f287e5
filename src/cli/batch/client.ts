import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, type Problem, refuse } from '../../market/problems.js';
import type { InputFile, ReadOptions } from '../../market/read/index.js';
import { causeOf } from '../../market/files.js';
import { tell } from '../io/print.js';

export interface Server {
  /** Ends with a slash, and may have a path before it. */
  readonly url: URL;
  readonly apiKey: string | undefined;
}

export interface Attempt {
  readonly signal?: AbortSignal;
  /** The signal only stops further tries. A request under way is heard out, since it may have had its effect. */
  readonly hearOut?: boolean;
  /** For how long to keep trying a server that cannot be reached. A request that does harm twice gets none. */
  readonly patienceMs?: number;
}

interface Reply {
  readonly errors?: readonly {
    readonly message: string;
    readonly extensions?: {
      readonly code?: string;
      readonly problems?: Problem[];
      readonly retryable?: boolean;
    };
  }[];
}

/** For how long a server that answers "not now" is asked again. */
const BUSY_MS = 90_000;
/** The limits that one market can pass by itself. */
const TOO_MUCH = ['BODY_TOO_LARGE', 'MEMORY_LIMIT', 'TIME_LIMIT'];

export function serverAt(address: string, apiKey: string | undefined): Server {
  const url = URL.canParse(address) ? new URL(address) : null;
  if (!url || !/^https?:$/.test(url.protocol))
    refuse('--url', 'Give an address such as http://127.0.0.1:4000.');
  if (url.username || url.password)
    refuse('--url', 'Leave the password out of the address, and use --api-key.');
  if (apiKey && !/^[\x21-\x7e]+$/.test(apiKey))
    refuse('--api-key', 'This holds a character that no key has.');
  return { url: new URL(url.pathname.replace(/(\/graphql)?\/*$/, '/'), url.origin), apiKey };
}

function failureOf(response: Response, reply: Reply | null): Error {
  const [first] = reply?.errors ?? [];
  if (!first)
    return new Error(`${response.url} answered with HTTP ${response.status}, and not as qstable does.`);
  const { code, problems } = first.extensions ?? {};
  if (code === 'UNAUTHENTICATED' || code === 'FORBIDDEN') {
    return new AccessError([{ place: '--api-key', message: first.message }]);
  }
  if (problems?.length) return new InputError(problems);
  if (code && TOO_MUCH.includes(code)) return new InputError([{ place: 'upload', message: first.message }]);
  return new Error(`The server says: ${first.message}`);
}

/** The key is at fault, and no one market. */
export class AccessError extends InputError {}

async function post<Body>(
  server: Server,
  path: string,
  body: string | FormData,
  attempt: Attempt,
): Promise<Body> {
  const { signal, hearOut, patienceMs = 0 } = attempt;
  const headers = new Headers({ accept: 'application/json' });
  if (typeof body === 'string') headers.set('content-type', 'application/json');
  if (server.apiKey) headers.set('authorization', `Bearer ${server.apiKey}`);
  const start = Date.now();
  let hasTold = false;
  for (;;) {
    let response: Response;
    let text: string;
    try {
      response = await fetch(new URL(path, server.url), {
        method: 'POST',
        headers,
        body,
        signal: hearOut ? null : signal,
        redirect: 'manual',
      });
      text = await response.text();
    } catch (error) {
      if (!hearOut) signal?.throwIfAborted();
      if (Date.now() - start >= patienceMs) {
        const cause = causeOf((error as Error).cause ?? error) || 'no connection';
        throw new Error(
          `${server.url.href} cannot be reached: ${cause}. Is \`qstable serve\` running there?`,
          { cause: error },
        );
      }
      await sleep(500, null, { signal });
      continue;
    }
    const reply = parsed(text);
    if (response.ok && reply && !reply.errors) return reply as Body;
    const busy = reply?.errors?.find(({ extensions }) => extensions?.retryable);
    const waitMs = 1000 * (Number(response.headers.get('retry-after')) || 1);
    // A proxy answers for a server that is restarting.
    const limitMs = busy ? BUSY_MS : response.status >= 502 ? patienceMs : 0;
    if (Date.now() + waitMs - start > limitMs) throw failureOf(response, reply);
    if (busy && !hasTold) tell(`Waiting for the server, which says: ${busy.message}`);
    hasTold ||= Boolean(busy);
    await sleep(waitMs, null, { signal });
  }
}

function parsed(text: string): Reply | null {
  try {
    const reply: unknown = JSON.parse(text);
    return typeof reply === 'object' ? reply : null;
  } catch {
    return null;
  }
}

export async function graphql<Data>(
  server: Server,
  query: string,
  variables: object,
  attempt: Attempt = {},
): Promise<Data> {
  const { data } = await post<{ data?: Data }>(
    server,
    'graphql',
    JSON.stringify({ query, variables }),
    attempt,
  );
  if (!data) throw new Error(`${server.url.href} does not answer as qstable does.`);
  return data;
}

/** Gives the market's id. The same market again gets the same one. */
export async function upload(
  server: Server,
  files: readonly InputFile[],
  options: ReadOptions,
): Promise<string> {
  const form = new FormData();
  form.set('options', JSON.stringify(options));
  for (const { name, bytes } of files)
    form.append('file', new Blob([bytes as Uint8Array<ArrayBuffer>]), name);
  return (await post<{ id: string }>(server, 'api/markets', form, {})).id;
}
