import { expect, test } from 'vitest';
import { indexMarket } from '../../dist/market/market.js';
import { generateMarket } from '../../dist/market/generate/index.js';
import { ladder } from '../../dist/solver/ladder.js';
import { eachMatching } from '../../dist/solver/listing.js';
import { solve } from '../../dist/solver/stable-set.js';
import { TABLES } from '../../dist/store/backup.js';
import { encodeMatchings, encodeResult } from '../../dist/questions/stored/results.js';
import { nativeOf } from '../../dist/market/native.js';
import { expectedAt, stableMatchings } from '../oracle.js';
import { logOf, onBothBackends } from './backends.js';
import { until } from './harness.js';
import { childrenOf, isRunning } from './processes.js';

const { signal } = new AbortController();
/** With no sweep in the test's lifetime, only the flows themselves can move a run on. */
const NO_SWEEP = { QSTABLE_SWEEP_MS: '600000', QSTABLE_LOCK_MS: '30000' };
const TIGHT_LOOP = [
  { left: 2000, listLength: 100 },
  { kind: 'step', from: 1, to: 1500, method: 'paper' },
];

onBothBackends((servers, backend) => {
  test('every kind of run is answered and certified', async () => {
    const rig = await servers.rig(NO_SWEEP);
    const worker = await rig.startWorker();
    const roster = generateMarket({ left: 4, seed: 3 });
    const [market, native] = [indexMarket(roster), nativeOf(roster)];
    const marketId = await rig.addMarket({ left: 4, seed: 3 });
    const countAt = (quota) => expectedAt(native, quota).count;
    const answered = async (question, given?) => {
      const run = await rig.ended((await rig.workspace.submit({ marketId, question, given })).id);
      expect(run).toMatchObject({ status: 'DONE', progress: 1, failure: null });
      return { ...run, ...(run.hasResult && (await rig.result(run.id))) };
    };

    const solved = await answered({ kind: 'solve', quota: 2 });
    expect(solved).toMatchObject({ verdict: 'CERTIFIED', headline: { count: countAt(2), size: 2 } });
    const { claims } = await rig.workspace.certificate(solved.id);
    expect(new Set(claims.map(({ by }) => by))).toEqual(new Set(['Z3', 'CHECKER']));
    expect((await answered({ kind: 'solve', quota: 2, proof: false })).verdict).toBeNull();

    for (const method of ['walk', 'paper']) {
      const { step, trace, verdict } = await answered({ kind: 'step', from: 2, to: 3, method });
      expect([verdict, String(step.kept.count + step.gained.count)]).toEqual(['CERTIFIED', countAt(3)]);
      expect(trace === null).toBe(method === 'walk');
    }
    const pairwise = await answered({ kind: 'pairwise', quota: 2, limit: 100 });
    expect(pairwise.matchings).toHaveLength(stableMatchings(native, 2, 'pairwise').length);
    expect(await rig.workspace.certificate(pairwise.id)).toMatchObject({
      verdict: 'CERTIFIED',
      comparison: { differ: String(pairwise.matchings.length) !== countAt(2) },
    });
    const { rungs } = (await answered({ kind: 'ladder', from: 1, to: 4 })).ladder;
    expect(rungs.map(({ count }) => count)).toEqual([1, 2, 3, 4].map(countAt));

    const whole = [...eachMatching(market, solved.stableSet.groups)];
    const verdictOn = async (list) =>
      (await answered({ kind: 'certify', quota: 2 }, encodeMatchings(list))).verdict;
    expect([await verdictOn(whole), await verdictOn(whole.slice(1))]).toEqual(['CERTIFIED', 'REFUTED']);
    expect(logOf(worker).filter(({ level }) => level !== 'info')).toEqual([]);

    const backwards = await rig.ended(await rig.ask(marketId, { kind: 'ladder', from: 3, to: 2 }));
    expect(backwards.failure).toEqual({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining('before its start'),
    });

    const metrics = await rig.service.metrics();
    for (const line of [
      'qstable_verdicts_total{verdict="CERTIFIED"} 5',
      'qstable_verdicts_total{verdict="REFUTED"} 1',
      'qstable_runs_total{status="FAILED"} 1',
      'qstable_run_seconds_bucket{kind="solve",le="+Inf"} 2',
    ]) {
      expect(metrics).toContain(`${line}\n`);
    }
  });

  test('a batch and a large ladder spread over the workers, and a bad item fails alone', async () => {
    const rig = await servers.rig(NO_SWEEP);
    const large = { left: 2000, listLength: 20 };
    const marketId = await rig.addMarket(large);
    const quotas = [...Array.from({ length: 24 }, (_, k) => 10 + k), 10, 0];
    const items = quotas.map((quota) => ({
      label: null,
      marketId,
      question: { kind: 'solve', quota, proof: { z3: 'never' } },
    }));
    const { id } = await rig.workspace.submitBatch('sweep', items);
    const split = await rig.ask(marketId, { kind: 'ladder', from: 1, to: 200 });
    const waiting = await rig.service.metrics();
    expect(waiting).toContain('qstable_queue_jobs{lane="bulk",state="waiting"} 28\n');
    expect(waiting).toContain('qstable_queue_jobs{lane="bulk",state="blocked"} 25\n');
    const workers = await Promise.all([rig.startWorker(), rig.startWorker()]);

    const events = [];
    for await (const event of rig.workspace.watchBatch(id, signal)) events.push(event);
    const progress = events.map(({ batch }) => batch.progress);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(events.at(-1).batch).toMatchObject({
      status: 'DONE',
      progress: 1,
      counts: { DONE: 25, FAILED: 1 },
    });
    const ended = events.flatMap((event) => event.ended).sort((a, b) => a.index - b.index);
    expect(ended.map(({ run }) => run?.verdict)).toEqual([...Array(25).fill('CERTIFIED'), undefined]);
    expect(ended[24].run.id).toBe(ended[0].run.id);
    expect(ended[25].problems[0].place).toBe('quota');

    await rig.ended(split);
    expect((await rig.result(split)).ladder).toEqual(ladder(indexMarket(generateMarket(large)), 1, 200));
    const tasks = () =>
      workers.map((worker) => logOf(worker).filter(({ msg }) => msg === 'Task done').length);
    await until(() => tasks()[0] + tasks()[1] === 2 * 24 + 4 + 1);
    expect(Math.min(...tasks())).toBeGreaterThan(0);
    expect(await rig.sql(`SELECT FROM qstable.run_chunks WHERE name <> 'result'`)).toEqual([]);
  });

  test('a small run overtakes a batch, and cancelling stops work inside Z3 and in a tight loop', async () => {
    const rig = await servers.rig(NO_SWEEP);
    const worker = await rig.startWorker();
    const marketId = await rig.addMarket({ left: 1000, listLength: 10 });
    const question = (quota) => ({ kind: 'solve', quota, proof: { z3: 'always', seconds: 600 } });
    const small = {
      marketId: await rig.addMarket({ left: 4 }),
      question: { kind: 'solve', quota: 1, proof: false },
    };
    const requests = [{ marketId, question: question(500) }, { marketId, question: question(501) }, small];
    const batch = await rig.workspace.submitBatch(
      null,
      requests.map((request) => ({ label: null, ...request })),
    );
    const [first, second] = await Promise.all(requests.map((request) => rig.workspace.findRun(request)));
    await rig.underWay(first.id, 1);
    const [proving] = childrenOf(worker.pid);
    expect((await rig.result(first.id)).stableSet.quota).toBe(500);

    expect((await rig.ended((await rig.workspace.submit(small)).id)).status).toBe('DONE');
    expect((await rig.workspace.run(second.id)).status).toBe('QUEUED');
    expect((await rig.workspace.cancelBatch(batch.id)).counts).toMatchObject({ DONE: 1, CANCELLED: 2 });
    await until(() => !isRunning(proving), 'the end of Z3');

    const looping = await rig.ask(await rig.addMarket(TIGHT_LOOP[0]), TIGHT_LOOP[1]);
    await rig.underWay(looping, 0);
    const sandboxes = childrenOf(worker.pid);
    expect((await rig.workspace.cancelRun(looping)).status).toBe('CANCELLED');
    await until(() => !sandboxes.every(isRunning), 'the end of the loop');
    expect((await rig.ended(await rig.askSmall(1))).verdict).toBe('CERTIFIED');
  });

  test('a run past its time or memory fails with the reason, and the next one is answered', async () => {
    const rig = await servers.rig();
    const impatient = await rig.startWorker({ QSTABLE_MAX_RUN_SECONDS: '1' });
    const slow = await rig.ended(await rig.ask(await rig.addMarket(TIGHT_LOOP[0]), TIGHT_LOOP[1]));
    expect(slow.failure).toEqual({ code: 'TIME_LIMIT', message: expect.stringContaining('limit of 1 s') });
    await impatient.kill();

    await rig.startWorker({ QSTABLE_MAX_RUN_MEGABYTES: '200', QSTABLE_ATTEMPTS: '2' });
    // Each claimed matching takes room for every left agent.
    const marketId = await rig.addMarket({ left: 50_000, right: 1 });
    const given = encodeMatchings(Array(1000).fill(new Int32Array(50_000).fill(-1)));
    const request = { marketId, question: { kind: 'certify', quota: 1 }, given };
    const large = await rig.ended((await rig.workspace.submit(request)).id);
    expect(large.failure).toEqual({ code: 'MEMORY_LIMIT', message: expect.stringContaining('200 MB') });
    expect((await rig.ended(await rig.askSmall(1))).verdict).toBe('CERTIFIED');
  });

  if (backend === 'redis') return;

  test('a wrong answer is REFUTED, keeps its counterexample, and is logged as an error with no name', async () => {
    const rig = await servers.rig();
    const id = await rig.askSmall(1);
    const right = solve(indexMarket(generateMarket({ left: 8, seed: 1 })), 3);
    const dropped = right.groups.find(({ cutoffs }) => String(cutoffs) !== String(right.recommended.cutoffs));
    const stableSet = {
      ...right,
      groups: right.groups.filter((group) => group !== dropped),
      count: right.count - dropped.count,
    };
    await rig.sql(`INSERT INTO qstable.run_chunks VALUES ($1, 'result', 0, $2)`, [
      id,
      encodeResult({ kind: 'solve', stableSet }),
    ]);
    await rig.sql('UPDATE qstable.tasks SET done = true WHERE position = 0');
    const worker = await rig.startWorker({ QSTABLE_LOG_LEVEL: 'debug' });

    expect(await rig.ended(id)).toMatchObject({ status: 'DONE', verdict: 'REFUTED' });
    const { claims } = await rig.workspace.certificate(id);
    expect(claims.find(({ name }) => name === 'no-group-missing').counterexample.pairs).toHaveLength(3);
    const alarm = await until(() => logOf(worker).find(({ level }) => level === 'error'));
    expect(alarm).toMatchObject({ runId: id, verdict: 'REFUTED' });
    expect(worker.output()).not.toMatch(/"[de]\d"/);
  });

  test('deleting a market stops its run, and leaves nothing that came from it', async () => {
    const rig = await servers.rig();
    const worker = await rig.startWorker();
    const id = await rig.askSlow(1, 600);
    const { marketId } = await rig.workspace.run(id);
    const item = {
      label: 'people.csv',
      marketId,
      question: { kind: 'solve', quota: 500, proof: { z3: 'always', seconds: 600 } },
    };
    const batch = await rig.workspace.submitBatch(null, [item]);
    await rig.underWay(id, 1);
    const [sandbox] = childrenOf(worker.pid);

    expect(await rig.workspace.deleteMarket(marketId)).toBe(true);
    await until(() => !isRunning(sandbox), 'the end of the sandbox');
    const used = [];
    for (const table of TABLES)
      if ((await rig.sql(`SELECT FROM qstable.${table}`)).length > 0) used.push(table);
    expect(used).toEqual(['settings', 'batches', 'batch_items', 'audit_trail']);
    const { items } = await rig.workspace.batchItems(batch.id, { first: 1 });
    expect(items[0].node).toMatchObject({ label: null, run: null, status: 'CANCELLED' });
  });
});
