import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { verify } from '../../src/index.js';
import { TABLES } from '../../src/store/backup.js';
import { recording, unzipped } from '../released/fixtures.js';
import { query, startApiProcess, startPostgres, startServe } from '../service/harness.js';
import { QUICK } from '../service/rig.js';
import { clientOf, codeOf, PAIRS } from './client.js';

const released = recording('service');
let postgres, server, api, url;

// The database of qstable 0.1, whose keys serve the new rounds too.
beforeAll(async () => {
  postgres = await startPostgres();
  url = await postgres.createDatabase();
  await query(url, unzipped('database.sql.gz').replace(/^\\.*$/gm, ''));
  await query(url, 'DELETE FROM qstable.runs WHERE finished_at IS NULL');
  server = await startServe({ env: { DATABASE_URL: url, ...QUICK } });
  api = clientOf(server.url, released.keys.write);
});
afterAll(async () => {
  await server?.stop();
  await postgres?.stop();
});

/** Every row of every table as text, with the blobs unzipped. */
async function dump(owners) {
  const texts = [];
  for (const table of TABLES) {
    const rows = table.endsWith('_chunks')
      ? await query(
          url,
          `SELECT owner, string_agg(bytes, '' ORDER BY position) AS bytes FROM qstable.${table} GROUP BY owner, name`,
        )
      : await query(url, `SELECT row::text FROM qstable.${table} row`);
    for (const { row, owner, bytes } of rows) {
      const text = row ?? `${owner} ${bytes[0] === 0x1f ? gunzipSync(bytes) : bytes}`;
      if (!owners || owners.some((id) => text.includes(id))) texts.push([table, text]);
    }
  }
  return texts;
}
const tablesWith = async (pattern, owners) => [
  ...new Set((await dump(owners)).filter(([, text]) => pattern.test(text)).map(([table]) => table)),
];

const eraseQuery = (market, id, side = 'LEFT') =>
  `mutation { erasePerson(marketId: "${market}", side: ${side}, id: "${id}") { pseudonym revisions cannotReach otherMarkets { id } market { name } } }`;
const erase = async (...args) => (await api.data(eraseQuery(...args))).erasePerson;

const renamed = (answer, name) =>
  JSON.parse(JSON.stringify(answer).replaceAll(`"${name}`, '"Erased person 1'));

const NAME = 'Wilhelmina Quist';
const FILES = [
  {
    name: `mentors from ${NAME}.csv`,
    text: `Mentor,Email,Choices\n${NAME},wq77@example.org,Xi; Yan; Zoe\nBo,bo@example.org,Yan; Xi\nCy,cy@example.org,Xi; Zoe\n`,
  },
  {
    name: 'mentees.csv',
    text: `Mentee,Notes,Choices\nXi,Ask wq77@example.org first,Bo; ${NAME}; Cy\nYan,Knows wilhelmina quist,${NAME}; Bo\nZoe,,Cy\n`,
  },
];
async function upload(options) {
  const text = `mutation ($files: [FileInput!]!) { readMarket(files: $files, options: { ${options} }) { id } }`;
  return (await api.data(text, { files: FILES })).readMarket.id;
}
const mutate = async (mutation) => (await api.data(`mutation { it: ${mutation} { id } }`)).it.id;
const NO_Z3 = 'proof: { z3: NEVER }';

test('the name and the address leave the whole database and every cache, and the answers stay', async () => {
  const first = await upload('ties: "lottery", seed: "spring", acceptable: "any"');
  const reread = await upload('');
  const second = await mutate(
    `reviseMarket(marketId: "${first}", changes: [{ kind: CAPACITY, side: LEFT, id: "wilhelmina quist", capacity: 2 }, { kind: FORBID, left: "${NAME}", right: "Zoe" }])`,
  );
  const decision = await mutate(`adopt(marketId: "${second}", quota: 2, objective: BEST_FOR_LEFT, ${NO_Z3})`);
  const runs = [
    await api.solve(first, 2),
    await api.finish(`ladder(marketId: "${second}", from: 1, to: 3)`),
    await api.finish(`step(marketId: "${first}", from: 1, to: 2, method: PAPER, ${NO_Z3})`),
    await api.finish(`listPairwise(marketId: "${first}", quota: 1, ${NO_Z3})`),
    await api.finish(
      `certifyClaimed(marketId: "${first}", quota: 3, matchings: [{ pairs: [{ left: "${NAME}", right: "Zoe" }] }], ${NO_Z3})`,
    ),
  ];
  await mutate(
    `submitBatch(name: "For ${NAME}", ${NO_Z3}, items: [{ label: "${NAME} again", marketId: "${first}", quotas: [2] }, { market: { left: [{ id: "a", prefers: ["${NAME}"] }], right: [{ id: "b", prefers: [] }] } }])`,
  );

  const replica = await startApiProcess({ DATABASE_URL: url });
  onTestFinished(() => replica.kill('SIGKILL'));
  const ANSWERS = `{ decision(id: "${decision}") { pairs { nodes { left right leftRank } } certificate { verdict } market { changes } }
    ${runs.map((id, k) => `run${k}: run(id: "${id}") { ...answer }`).join(' ')} }
    fragment answer on Run { verdict stableSet { count recommended { key ${PAIRS} } }
      ladder { people { nodes { personId } } } certificate { claims { status counterexample { ${PAIRS} } } } }`;
  const other = clientOf(replica.url, released.keys.read);
  const before = await other.data(ANSWERS);
  const traces = /wilhelmina|quist|wq77/i;
  expect(await tablesWith(traces)).toEqual([
    'markets',
    'market_chunks',
    'runs',
    'run_chunks',
    'batches',
    'batch_items',
  ]);

  const erasure = await erase(first, NAME);
  expect(erasure).toMatchObject({
    pseudonym: 'Erased person 1',
    revisions: 2,
    otherMarkets: [{ id: reread }],
    market: { name: expect.stringContaining('from Erased person 1') },
  });
  expect(erasure.cannotReach.join(' ')).toMatch(/bundles.*Backups.*lottery/);
  expect((await erase(reread, NAME)).otherMarkets).toEqual([]);
  expect(await tablesWith(traces)).toEqual([]);
  for (const client of [other, api]) expect(await client.data(ANSWERS)).toEqual(renamed(before, NAME));

  for (const path of [`/api/decisions/${decision}/bundle.json`, `/api/runs/${runs[0]}/bundle.json`]) {
    const text = await (await other.send(path)).text();
    const saysSo = expect.arrayContaining([expect.stringContaining('1 person is marked as erased')]);
    expect(text).not.toMatch(traces);
    expect(JSON.parse(text).notes).toEqual(saysSo);
    expect(await verify(text, { z3: 'never' })).toMatchObject({ verdict: 'CERTIFIED', notes: saysSo });
  }
  const { waysOn } = await api.market(second, 'waysOn { keepPairs { differences { kept } } }');
  expect(waysOn.keepPairs.differences.kept).toBe(2);
  expect((await api.refusal(eraseQuery(first, 'Erased person 1'))).message).toContain('erased already');
  expect(await upload('')).not.toBe(reread);
  const { auditTrail } = await api.data('{ auditTrail(action: ERASE) { nodes { marketId } } }');
  expect(auditTrail.nodes).toEqual([{ marketId: reread }, { marketId: first }]);
});

test('a task that had read the name stores nothing, and is done again', async () => {
  const lists = (id, other) => [{ id, prefers: [other] }];
  const market = await api.create({ left: lists('Octavia', 'x'), right: lists('x', 'Octavia') });
  // The sandbox has the market in memory after this.
  await api.solve(market, 1);
  const asked = `ladder(marketId: "${market}", from: 1, to: 1)`;
  await query(
    url,
    `CREATE FUNCTION public.hold() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      NEW.lease := 'elsewhere'; NEW.lease_until := now() + interval '1 hour'; NEW.attempts := 1; RETURN NEW; END $$;
    CREATE TRIGGER hold BEFORE INSERT ON qstable.tasks FOR EACH ROW EXECUTE FUNCTION public.hold()`,
  );
  const ladder = await api.start(asked);
  await query(url, 'DROP TRIGGER hold ON qstable.tasks');
  await erase(market, 'Octavia');
  const { ladder: result } = await api.run(
    await api.ended(ladder),
    'ladder { people { nodes { personId } } }',
  );
  expect(result.people.nodes).toEqual([{ personId: 'Erased person 1' }, { personId: 'x' }]);
  expect(await tablesWith(/Octavia/)).toEqual([]);
});

test.each(['two-hired-people-object', 'ties-by-lottery'])(
  'what qstable 0.1 stored can be erased: %s',
  async (name) => {
    const ids = released.ids[name];
    const FIELDS = `corrections { code } stableSet { count recommended { key ${PAIRS} } }`;
    const before = await api.run(ids.solve, FIELDS);
    const id = before.stableSet.recommended.pairs.at(-1).left;
    const owners = (await query(url, 'SELECT id FROM qstable.runs WHERE market_id = $1', [ids.market])).map(
      (run) => run.id,
    );
    const whereNamed = () => tablesWith(new RegExp(`"${id}\\b`), [ids.market, ...owners]);
    expect(await whereNamed()).toContain('run_chunks');
    await erase(ids.market, id);
    expect(await whereNamed()).toEqual([]);
    expect(await api.run(ids.solve, FIELDS)).toEqual(renamed(before, id));
    const text = await (await api.send(ids.bundleUrl)).text();
    expect(JSON.parse(text).notes.at(-1)).toContain('marked as erased');
    expect((await verify(text, { key: released.publicKey, z3: 'never' })).verdict).toBe('CERTIFIED');
  },
);

test('a decision names its key, and neither a read-only key nor another workspace can touch a round', async () => {
  const { market } = released.ids['one-to-one'];
  const decision = await mutate(`adopt(marketId: "${market}", quota: 1, pairs: [])`);
  const { adoptedBy } = (await api.data(`{ decision(id: "${decision}") { adoptedBy { keyId name } } }`))
    .decision;
  const { id: keyId, name } = released.keyList.keys.find(({ id }) => id === adoptedBy.keyId);
  expect(adoptedBy).toEqual({ keyId, name });

  const [reader, stranger] = ['read', 'other'].map((key) => clientOf(server.url, released.keys[key]));
  for (const mutation of [
    eraseQuery(market, 'anybody'),
    `mutation { adopt(marketId: "${market}", objective: RECOMMENDED) { id } }`,
    `mutation { reviseMarket(marketId: "${market}", changes: [{ kind: QUOTA, quota: 2 }]) { id } }`,
  ]) {
    expect((await reader.refusal(mutation)).code).toBe('FORBIDDEN');
    expect((await stranger.refusal(mutation)).code).toBe('NOT_FOUND');
  }
  expect(await stranger.data(`{ node(id: "${decision}") { id } }`)).toEqual({ node: null });
  expect(await codeOf(await stranger.send(`/api/decisions/${decision}/pairs.csv`))).toEqual([
    404,
    'NOT_FOUND',
  ]);
});
