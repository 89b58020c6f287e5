import { EventSourceParserStream } from 'eventsource-parser/stream';
import { expect } from 'vitest';
import { until } from '../service/harness.js';

export const ANA_AND_BO = {
  name: 'Ana and Bo',
  left: [
    { id: 'Ana', prefers: ['Yan', 'Xi'] },
    { id: 'Bo', prefers: ['Xi'] },
  ],
  right: [
    { id: 'Xi', prefers: ['Bo', 'Ana'] },
    { id: 'Yan', prefers: ['Ana'] },
  ],
};

export const PAIRS = 'pairs { left right }';
export const pairsOf = (pairs) => pairs.map(({ left, right }) => [left, right]);
export const cellOf = ({ left, right }) => [left, right];
export const inputOf = (pairs) => pairs.map(([left, right]) => ({ left, right }));
export const codeOf = async (response) => [
  response.status,
  (await response.json()).errors[0].extensions.code,
];

/** A caller of a running server, with a key or without. */
export function clientOf(url, key) {
  const send = (path, { headers, ...init } = {}) =>
    fetch(url + path, { ...init, headers: { ...(key && { authorization: `Bearer ${key}` }), ...headers } });
  const post = (query, variables, headers) =>
    send('/graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query, variables }),
    });

  async function data(query, variables) {
    const result = await (await post(query, variables)).json();
    expect(result.errors).toBeUndefined();
    return result.data;
  }

  /** The extensions of the first error. */
  async function refusal(query, variables) {
    const [{ message, extensions }] = (await (await post(query, variables)).json()).errors;
    return { message, ...extensions };
  }

  async function* events(query, variables) {
    const { body } = await post(query, variables, { accept: 'text/event-stream' });
    for await (const event of body
      .pipeThrough(new TextDecoderStream())
      .pipeThrough(new EventSourceParserStream())) {
      if (event.event === 'next') yield JSON.parse(event.data);
    }
  }

  async function allEvents(query, variables) {
    const all = [];
    for await (const event of events(query, variables)) all.push(event);
    return all;
  }

  const run = async (id, fields) => (await data(`{ run(id: "${id}") { ${fields} } }`)).run;
  const market = async (id, fields) => (await data(`{ market(id: "${id}") { ${fields} } }`)).market;
  const start = async (mutation) => (await data(`mutation { run: ${mutation} { id } }`)).run.id;

  async function ended(id) {
    await until(async () => (await run(id, 'hasEnded')).hasEnded);
    expect(await run(id, 'status error')).toEqual({ status: 'DONE', error: null });
    return id;
  }

  return {
    ...{ send, post, data, refusal, events, allEvents, run, market, start, ended },
    finish: async (mutation) => ended(await start(mutation)),
    solve: async (id, quota, proof = '{ z3: NEVER }') =>
      ended(await start(`solve(marketId: "${id}", quota: ${quota}, proof: ${proof})`)),
    create: async (input) =>
      (await data('mutation ($input: MarketInput!) { createMarket(input: $input) { id } }', { input }))
        .createMarket.id,
  };
}
