/**
 * Adds a dump made by the built product: node test/service/make-dump.js NAME
 * It holds a run of each kind, a batch, a run still queued and a key, with what the API said of them.
 * The key guards only this made-up data, and the signing key is left out.
 */
import { generateKeyPairSync } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  qstable,
  remove,
  startApiProcess,
  startPostgres,
  startWorkerProcess,
  temporaryFolder,
  until,
} from './harness.js';

const file = fileURLToPath(new URL(`../fixtures/dumps/${process.argv[2]}.backup`, import.meta.url));
const folder = temporaryFolder();
const signing = join(folder, 'signing.pem');
writeFileSync(signing, generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' }));
const postgres = await startPostgres();
const env = { DATABASE_URL: await postgres.createDatabase(), QSTABLE_SIGNING_KEY_FILE: signing };
const key = (await qstable(['keys', 'create', '--workspace', 'archive'], env)).stdout.trim();
const [api, worker] = await Promise.all([startApiProcess(env), startWorkerProcess(env)]);

async function ask(text) {
  const { data, errors } = await api.graphql(text, {}, key);
  if (errors) throw new Error(JSON.stringify(errors));
  return data;
}

try {
  const market = `marketId: "${(await ask('mutation { openExample { id } }')).openExample.id}"`;
  const { batch, ...runs } = await ask(`mutation {
    solve(${market}, quota: 3) { id }
    step(${market}, from: 1, to: 2, method: PAPER) { id }
    ladder(${market}, from: 1, to: 5) { id }
    listPairwise(${market}, quota: 1) { id }
    certifyClaimed(${market}, quota: 2, matchings: [{pairs: []}]) { id }
    batch: submitBatch(items: [{label: "good", ${market}, quotas: [1]}, {label: "bad", marketId: "none"}]) { id }
  }`);
  await until(async () =>
    (await ask('{ runs { nodes { finishedAt } } }')).runs.nodes.every((run) => run.finishedAt),
  );
  await worker.kill();
  const unfinished = (await ask(`mutation { solve(${market}, quota: 4) { id } }`)).solve.id;

  const question = `{
    markets { nodes { id name quota hash createdAt acceptablePairs people(first: 3) { nodes { id prefers } } } }
    batch(id: "${batch.id}") { status items { nodes { label status error run { id verdict } } } }
    ${Object.entries(runs).map(([name, { id }]) => `${name}: run(id: "${id}") { ...Stored }`)}
  }
  fragment Stored on Run {
    kind status verdict finishedAt
    certificate { claims { name status by } }
    stableSet {
      count groups { nodes { cutoffs { left right } count } } recommended { pairs { left right } }
      outlookCounts { always sometimes never }
    }
    step { kept { count } lost { count } gained { count } }
    ladder { saturatesAt rungs { nodes { quota count rankSum } } }
    pairwise { count }
  }`.replace(/\s+/g, ' ');
  const answer = await ask(question);
  writeFileSync(`${file}.json`, JSON.stringify({ key, unfinished, question, answer }), { flag: 'wx' });
  console.log((await qstable(['backup', file], env)).stderr.trim());
} finally {
  await Promise.all([api.kill(), worker.kill()]);
  await postgres.stop();
  remove(folder);
}
