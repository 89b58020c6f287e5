import { setImmediate } from 'node:timers/promises';
import type { MarketRecord } from '../store/records.js';
import type { Workspace } from '../store/service.js';
import type { Backend, Scope } from './backend.js';
import type { Viewer } from './http/keys.js';
import { found, Refusal } from './refusal.js';
import type { Questions } from './threads/question-thread.js';
import type { Readers } from './threads/reader-thread.js';

/** How many items of lists that are not paged a request completes in one turn of the event loop. */
const ITEMS_PER_TURN = 500;

type Arguments<Name extends keyof Questions> =
  Parameters<Questions[Name]> extends [unknown, ...infer Rest] ? Rest : never;

/** What a resolver can do, on behalf of one request. */
export interface Context {
  readonly backend: Backend;
  readonly viewer: Viewer;
  readonly workspace: Workspace;
  /** A market that must exist, looked up once however many runs lead to it. */
  market(id: string): Promise<MarketRecord>;
  /** After an erasure, which changes them. */
  forgetMarkets(): void;
  /** Answers in a thread. */
  ask<Name extends keyof Questions>(
    scope: Scope,
    name: Name,
    ...args: Arguments<Name>
  ): Promise<Awaited<ReturnType<Questions[Name]>>>;
  /** Reads a market in a thread. */
  read<Name extends keyof Readers>(
    name: Name,
    ...args: Parameters<Readers[Name]>
  ): Promise<Awaited<ReturnType<Readers[Name]>>>;
  /** Counts list items whose number the query's cost could not foresee. */
  spend(items: number): void;
  /** A list that is not paged. It is counted, and lets other requests by while it is sent. */
  list<Item>(items: readonly Item[]): AsyncGenerator<Item>;
  /** A subscription's events. Each has a budget of its own, and needs the key to be valid still. */
  watch<Event>(source: (signal: AbortSignal) => AsyncGenerator<Event>): AsyncGenerator<Event>;
}

interface Caller {
  readonly viewer: Viewer;
  readonly checkKey: () => Promise<unknown>;
  readonly gone: AbortSignal;
}

export function createContext(backend: Backend, { viewer, checkKey, gone }: Caller): Context {
  const { maxQuerySeconds, maxResultItems } = backend.config;
  const workspace = backend.service.workspace(viewer.workspace, viewer.keyId);
  const markets = new Map<string, Promise<MarketRecord>>();
  let used = { seconds: 0, items: 0 };
  let lastTask: Promise<unknown> = Promise.resolve();

  function market(id: string): Promise<MarketRecord> {
    if (!markets.has(id))
      markets.set(
        id,
        workspace.market(id).then((record) => found(record, 'market')),
      );
    return markets.get(id)!;
  }

  function spend(items: number): void {
    used.items += items;
    if (used.items <= maxResultItems) return;
    const advice = 'Ask for smaller pages, use pairPage in place of pairs, or use a download.';
    throw new Refusal('RESULT_TOO_LARGE', `A response has at most ${maxResultItems} list items. ${advice}`);
  }

  /** A request has one task at a time, so that it cannot crowd others out, and stops when a budget is gone. */
  function inTurn<T>(task: (seconds: number) => Promise<T>): Promise<T> {
    const result = lastTask.then(async () => {
      spend(0);
      if (gone.aborted) throw new Refusal('UNAVAILABLE', 'The request was abandoned.');
      if (used.seconds >= maxQuerySeconds)
        throw new Refusal('TIME_LIMIT', "This ran past the server's time limit.");
      const start = performance.now();
      try {
        return await task(maxQuerySeconds - used.seconds);
      } finally {
        used.seconds += (performance.now() - start) / 1000;
      }
    });
    lastTask = result.catch(() => undefined);
    return result;
  }

  let itemsThisTurn = 0;
  let nextTurn: Promise<void> | null = null;

  async function* inTurns<Item>(items: readonly Item[]): AsyncGenerator<Item> {
    for (const item of items) {
      while (itemsThisTurn >= ITEMS_PER_TURN) {
        await (nextTurn ??= setImmediate().then(() => {
          itemsThisTurn = 0;
          nextTurn = null;
        }));
      }
      itemsThisTurn++;
      yield item;
    }
  }

  return {
    backend,
    viewer,
    workspace,
    spend,
    list(items) {
      spend(items.length);
      return inTurns(items);
    },
    market,
    forgetMarkets: () => markets.clear(),
    ask: (scope, name, ...args) =>
      inTurn(async (seconds) => {
        const source = await backend.sourceOf(workspace, await market(scope.marketId), scope.runId);
        return backend.questions.run(name, [source, ...args] as never, { seconds });
      }) as never,
    read: (name, ...args) => inTurn((seconds) => backend.readers.run(name, args, { seconds })),
    async *watch(source) {
      const ended = new AbortController();
      const end = (): void => ended.abort();
      for (const signal of [gone, backend.stopping]) {
        if (signal.aborted) end();
        signal.addEventListener('abort', end);
      }
      try {
        for await (const event of source(ended.signal)) {
          await checkKey();
          used = { seconds: 0, items: 0 };
          markets.clear();
          yield event;
        }
        if (backend.stopping.aborted)
          throw new Refusal('UNAVAILABLE', 'The server is stopping. Subscribe again.');
      } finally {
        backend.stopping.removeEventListener('abort', end);
      }
    },
  };
}
