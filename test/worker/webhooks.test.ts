import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { Webhook } from 'standardwebhooks';
import { expect, onTestFinished, test } from 'vitest';
import { readConfig } from '../../src/service/config.js';
import { logOf, onBothBackends } from '../service/backends.js';
import { qstable, until } from '../service/harness.js';

const secret = `whsec_${randomBytes(32).toString('base64')}`;
const manual = readFileSync(new URL('../../docs/webhooks.md', import.meta.url), 'utf8');
const documented = [...manual.matchAll(/```json\n(.*?)```/gs)].map(([, json]) => JSON.parse(json));

/** A receiver on loopback. It answers each request with the next of `answers`, and then with 204. */
async function startReceiver() {
  const receiver = { received: [], answers: [] };
  const server = createServer(async (request, response) => {
    const event = new Webhook(secret).verify(await text(request), request.headers);
    receiver.received.push({ path: request.url, id: request.headers['webhook-id'], event });
    await receiver.delay;
    const answer = receiver.answers.shift() ?? 204;
    if (answer === 'hang up') request.socket.destroy();
    else response.writeHead(answer, { location: '/elsewhere' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return Object.assign(receiver, { url: `http://127.0.0.1:${server.address().port}` });
}

/** The URLs of a Postgres role and a Redis user with the least rights that the manual gives. */
async function leastRights({ env, sql }, redis) {
  await sql(`CREATE ROLE sender LOGIN PASSWORD 'test'`);
  expect((await qstable(['migrate', '--grant', 'sender'], env)).status).toBe(0);
  const page = readFileSync(new URL('../../docs/postgres-and-redis.md', import.meta.url), 'utf8');
  await redis?.call(
    'ACL',
    'SETUSER',
    'sender',
    'on',
    '>test',
    .../>PASSWORD (.*)$/m.exec(page)[1].split(' '),
  );
  const asSender = (url) => url?.replace(/\/\/.*@/, '//sender:test@');
  return { DATABASE_URL: asSender(env.DATABASE_URL), REDIS_URL: asSender(env.REDIS_URL) };
}

onBothBackends((servers) => {
  test('what ends is announced once, signed, and sent again until it is received', async () => {
    const [rig, receiver] = [await servers.rig(), await startReceiver()];
    const { workspace } = rig;
    const env = {
      ...(await leastRights(rig, servers.redis)),
      QSTABLE_WEBHOOKS: JSON.stringify([
        { url: `${receiver.url}/hook?token=hunter2`, secret },
        { url: `${receiver.url}/law`, secret, workspace: 'law' },
      ]),
    };
    const owed = () => rig.sql('SELECT attempts FROM qstable.webhook_deliveries');
    /** The next `count` requests, once nothing more is owed. Waits between attempts are cut short. */
    async function settled(count) {
      await until(async () => {
        await rig.sql(`UPDATE qstable.webhook_deliveries SET due_at = now()
          WHERE due_at NOT BETWEEN now() + interval '20 s' AND now() + interval '60 s' AND due_at > now()`);
        return receiver.received.length >= count && (await owed()).length === 0;
      });
      return receiver.received.splice(0);
    }
    const cancelOne = async (quota) =>
      (await workspace.cancelRun(await rig.ask(marketId, { kind: 'solve', quota }))).id;

    const marketId = await rig.addMarket({ left: 8, seed: 1 });
    await cancelOne(1);
    let worker = await rig.startWorker(env);
    const question = (quota) => ({ kind: 'solve', quota, proof: { z3: 'never' } });
    const runId = await rig.ask(marketId, question(2));
    await rig.ended(runId);
    const batch = await workspace.submitBatch('Ana', [
      ...[3, 4].map((quota) => ({ label: 'Bo', marketId, question: question(quota) })),
      { label: 'Bo', problems: [{ place: 'left', message: 'Ana' }] },
    ]);
    const events = (await settled(2)).map(({ event }) => event).sort((a, b) => b.type.localeCompare(a.type));
    expect(events).toEqual(
      [{ runId, marketId }, { batchId: batch.id }].map((ids, k) => ({
        ...documented[k],
        timestamp: expect.stringMatching(/^\d{4}-.*Z$/),
        data: { ...documented[k].data, ...ids },
      })),
    );

    // More than are sent at once, to a slow receiver, so that those that wait are found due again and again.
    receiver.delay = sleep(2000);
    for (let quota = 10; quota < 30; quota++) await cancelOne(quota);
    const backlog = (await settled(20)).map(({ event }) => event.data.runId);
    expect([backlog.length, new Set(backlog).size]).toEqual([20, 20]);
    expect(
      logOf(worker)
        .filter(({ level }) => level !== 'info')
        .map(({ msg, reason }) => `${msg}: ${reason}`)
        .join(),
    ).toBe('');

    // An event outlives its worker and its job. A redirect is a failure, and is not followed.
    receiver.answers.push(500, 307, 'hang up');
    const cancelled = await cancelOne(5);
    await worker.prints(/will be sent again/);
    await worker.kill('SIGKILL');
    await servers.redis?.empty();
    worker = await rig.startWorker(env);
    const tries = await settled(4);
    expect(tries).toEqual(Array(4).fill(tries[0]));
    expect(tries[0]).toMatchObject({
      path: '/hook?token=hunter2',
      event: { data: { runId: cancelled, status: 'CANCELLED' } },
    });

    // A worker goes on sending after the database has been away.
    await servers.postgres.halt();
    await worker.prints(/Cannot send webhooks/);
    await servers.postgres.resume();
    await until(async () => (await rig.service.readiness()).ready);
    await rig.service.workspace('law').submitBatch(null, [{ label: null, problems: [] }]);
    expect((await settled(2)).map(({ path }) => path).sort()).toEqual(['/hook?token=hunter2', '/law']);

    receiver.answers.push(410);
    await cancelOne(6);
    expect(await settled(1)).toHaveLength(1);
    receiver.answers.push(...Array(11).fill(503));
    await cancelOne(7);
    expect(await settled(10)).toHaveLength(10);
    await worker.prints(/given up[^]*given up/);
    expect(
      logOf(worker)
        .filter(({ level }) => level === 'error')
        .map(({ answer }) => answer),
    ).toEqual([410, 503]);
    expect(worker.output()).not.toContain('hunter2');
    expect(await worker.kill()).toBe(0);
  });
});

const url = 'https://example.org/hook';
test.for([
  [url, 'must be a JSON list'],
  [[{ url, secret, worksapce: 'law' }], 'may also have a "workspace"'],
  [[{ url }], '"secret"'],
  [[{ url, secret: 'whsec_aHVudGVyMg==' }], '24 to 64 random bytes'],
  [[{ url: 'file:///hook', secret }], '"url"'],
  [[{ url: 'https://me:hunter2@example.org', secret }], '"url"'],
  [
    [
      { url, secret },
      { url, secret },
    ],
    'twice',
  ],
])('a bad setting is refused without being repeated (%#)', ([value, message]) => {
  const read = () =>
    readConfig({ QSTABLE_WEBHOOKS: typeof value === 'string' ? value : JSON.stringify(value) });
  expect(read).toThrow(new RegExp(`^QSTABLE_WEBHOOKS .*${message}`));
  expect(read).not.toThrow(/hunter2|aHVudGVyMg/);
});
