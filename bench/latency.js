/** How long a trivial query takes while a large market is uploaded, solved, paged and downloaded. */
import { once } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { nativeText } from '../dist/market/write/native.js';
import { generateMarket } from '../dist/market/generate/index.js';
import { graphqlAt, startServe } from '../test/service/harness.js';
import { duration, printTable, scratchFolder } from './measure.js';

const AGENTS = Number(process.env.AGENTS ?? 100_000);
const PROBE_EVERY_MS = 10;
const TARGET_MS = 100;

/** In a thread of its own, and on a fixed beat, so that neither the load nor a slow answer hides a delay. */
function probe(url) {
  const graphql = graphqlAt(url);
  let samples = [];
  const timed = async () => {
    const began = performance.now();
    const { errors } = await graphql('{ __typename }');
    // A refusal, as on a machine with no time to spare, counts as an answer that never came.
    if (errors) return Infinity;
    return performance.now() - began;
  };
  setInterval(() => samples.push(timed()), PROBE_EVERY_MS);
  parentPort.on('message', async () => {
    const taken = samples;
    samples = [];
    parentPort.postMessage(await Promise.all(taken));
  });
}

const PAGE = `query ($run: ID!, $after: String) { run(id: $run) { stableSet {
  groups(first: 100) { nodes { cutoffs { left right } count } }
  outlook(hired: SOMETIMES, search: "7", first: 100) { totalCount nodes { id } }
  matchings(first: 20, after: $after) { pageInfo { endCursor } nodes {
    key pairPage(first: 100) { nodes { left right leftRank rightRank } } differences { kept joins } } } } } }`;

/** The work, a phase at a time. */
function phasesOf(url, file) {
  const ask = async (query, variables) => {
    const { data, errors } = await graphqlAt(url)(query, variables);
    if (errors) throw new Error(errors[0].message);
    return data;
  };
  let market, run;
  return {
    idle: () => sleep(2000),
    async upload() {
      const response = await fetch(`${url}/api/markets`, {
        method: 'POST',
        body: createReadStream(file),
        duplex: 'half',
      });
      if (!response.ok) throw new Error(await response.text());
      market = (await response.json()).id;
    },
    async 'solve and certify'() {
      run = (await ask(`mutation { solve(marketId: "${market}", quota: ${AGENTS >> 1}) { id } }`)).solve.id;
      for (let state = {}; !state.hasEnded; await sleep(100)) {
        state = (await ask(`{ run(id: "${run}") { hasEnded error } }`)).run;
        if (state.error) throw new Error(state.error);
      }
    },
    async '5 pages of 20 matchings'() {
      for (let page = 0, after = null; page < 5; page++) {
        after = (await ask(PAGE, { run, after })).run.stableSet.matchings.pageInfo.endCursor;
      }
    },
    'one whole matching': () =>
      ask(`{ run(id: "${run}") { stableSet { recommended { pairs { left right } } } } }`),
    async downloads() {
      for (const name of ['outlook.csv', 'matchings.ndjson?limit=20', 'bundle.json']) {
        const response = await fetch(`${url}/api/runs/${run}/${name}`);
        if (!response.ok) throw new Error(await response.text());
        await response.body.pipeTo(new WritableStream());
      }
    },
  };
}

const percentile = (samples, share) =>
  samples.toSorted((a, b) => a - b)[Math.ceil(share * samples.length) - 1];

function rowOf(phase, ms, samples) {
  const [median, high, longest] = [0.5, 0.99, 1].map((share) => duration(percentile(samples, share)));
  return {
    During: phase,
    Lasts: duration(ms),
    Queries: samples.length,
    Median: median,
    '99th percentile': high,
    Longest: longest,
  };
}

async function main() {
  const file = join(scratchFolder(), 'market.json');
  await pipeline(nativeText(generateMarket({ left: AGENTS, listLength: 20 })), createWriteStream(file));
  const server = await startServe();
  const prober = new Worker(new URL(import.meta.url), { workerData: server.url });
  const collect = async () => (prober.postMessage(null), (await once(prober, 'message'))[0]);
  try {
    await sleep(2000);
    await collect();
    const measured = [];
    for (const [phase, work] of Object.entries(phasesOf(server.url, file))) {
      const began = performance.now();
      await work();
      measured.push({ phase, ms: performance.now() - began, samples: await collect() });
    }
    const busy = measured.slice(1);
    const all = busy.flatMap(({ samples }) => samples);
    printTable(`A trivial query, beside a market of ${AGENTS.toLocaleString('en')} a side with lists of 20`, [
      ...measured.map(({ phase, ms, samples }) => rowOf(phase, ms, samples)),
      rowOf(
        'all but idle',
        busy.reduce((sum, { ms }) => sum + ms, 0),
        all,
      ),
    ]);
    if (percentile(all, 0.99) >= TARGET_MS) {
      console.log(`\nThe 99th percentile MISSES ${TARGET_MS} ms.`);
      process.exitCode = 1;
    }
  } finally {
    await prober.terminate();
    await server.stop();
  }
}

if (isMainThread) await main();
else probe(workerData);
