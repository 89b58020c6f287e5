import { print } from '@0no-co/graphql.web';
import { EventSourceParserStream } from 'eventsource-parser/stream';
import { ROOT } from '../navigation/root.js';
import { Failure, failureOf, type GraphQLError, unreachable } from './failure.js';
import type { Operation } from './graphql.js';
import { currentKey, noteRefusal } from './key.js';

interface Reply<Data> {
  readonly data?: Data;
  readonly errors?: readonly GraphQLError[];
}

function dataOf<Data>({ data, errors }: Reply<Data>): Data {
  if (errors?.length) throw failureOf(errors[0]);
  return data as Data;
}

/** Every request goes through here, so all carry the API key and all fail as a `Failure`. */
export async function send(url: string, init: RequestInit = {}): Promise<Response> {
  const key = currentKey();
  const headers = new Headers(init.headers);
  if (key !== null) headers.set('authorization', `Bearer ${key}`);
  const response = await fetch(url, { ...init, headers }).catch(() => Promise.reject(unreachable()));
  if (response.ok) return response;
  if (response.status === 401) noteRefusal(key);
  // A proxy in front of the API answers in HTML.
  dataOf((await response.json().catch(() => ({}))) as Reply<unknown>);
  throw new Failure(`The server answered with status ${response.status}.`, 'UNAVAILABLE');
}

function post(query: string, variables: unknown, accept: string, signal?: AbortSignal): Promise<Response> {
  const headers = { accept, 'content-type': 'application/json' };
  return send(`${ROOT}graphql`, {
    method: 'POST',
    headers,
    body: JSON.stringify({ query, variables }),
    signal,
  });
}

export async function request<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: Variables,
  signal?: AbortSignal,
): Promise<Data> {
  const response = await post(print(operation), variables, 'application/json', signal);
  return dataOf((await response.json()) as Reply<Data>);
}

/** A subscription over server-sent events, by `fetch` since an EventSource cannot carry the key. */
export async function* subscribe<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: Variables,
  signal: AbortSignal,
): AsyncGenerator<Data> {
  const response = await post(print(operation), variables, 'text/event-stream', signal);
  const events = response
    .body!.pipeThrough(new TextDecoderStream())
    .pipeThrough(new EventSourceParserStream())
    .getReader();
  for (;;) {
    const { done, value } = await events.read().catch(() => Promise.reject(unreachable()));
    if (done) return;
    if (value.event === 'next') yield dataOf(JSON.parse(value.data) as Reply<Data>);
  }
}
