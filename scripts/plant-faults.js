// Plants one fault at a time in the source of the solver and of the market's index, and shows that no wrong answer is
// CERTIFIED by the checker alone. Run `npm run build`, then `node scripts/plant-faults.js [how many, or a pattern]`.
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

const FILES = [
  ...['rules', 'link', 'list-index', 'ties', 'draft-lists'].map((name) => `market/${name}`),
  ...'deferred-acceptance mirror walk tour trace lattice rotations count min-cut optimum choose outlook measure listing stable-set'
    .split(' ')
    .map((name) => `solver/${name}`),
];

/** What a slip of the hand does. The first six are off by one. */
const SLIPS = [
  [' < ', ' <= '],
  [' <= ', ' < '],
  [' > ', ' >= '],
  [' >= ', ' > '],
  [' + 1', ''],
  [' - 1', ''],
  [' === ', ' !== '],
  [' && ', ' || '],
  [' += ', ' -= '],
  ['Math.max', 'Math.min'],
  ['Math.min', 'Math.max'],
];
const OBJECTIVES = ['rank-sum', 'best-for-left', 'best-for-right', 'worst-rank'];
const SILENCE_MS = 5000;
const MOST_BYTES = 2 ** 30;

/** In a worker: answers each question with the build in `dist`, faults and all. */
async function answerAll({ dist, questions }) {
  const load = (file) => import(pathToFileURL(join(dist, file)).href);
  const [{ indexMarket }, { rosterOf }, { answerSolve, reportSolve }] = await Promise.all(
    ['market/market.js', 'market/native.js', 'questions/solve.js'].map(load),
  );
  for (const { native, reading, quota, objective } of questions) {
    try {
      const market = indexMarket(rosterOf(native, reading));
      const answer = await answerSolve(market, { quota, objective, limit: 300, z3: 'never' });
      parentPort.postMessage(reportSolve(market, answer));
    } catch {
      parentPort.postMessage(null);
    }
  }
}

/** A fault may loop or fill the memory. The answers that came before that still count. */
function answersOf(dist, questions) {
  const answers = [];
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { dist, questions },
    resourceLimits: { maxOldGenerationSizeMb: 300 },
  });
  let heard = process.cpuUsage();
  const watch = setInterval(() => {
    if (process.cpuUsage(heard).user > 1000 * SILENCE_MS || process.memoryUsage.rss() > MOST_BYTES) {
      clearInterval(watch);
      worker.terminate();
    }
  }, 50);
  worker
    .on('message', (answer) => (answers.push(answer), (heard = process.cpuUsage())))
    .on('error', () => {});
  return new Promise((resolve) => worker.on('exit', () => (clearInterval(watch), resolve(answers))));
}

/** Made-up markets with capacities, ties and every rule, by merit and by lottery, at several quotas and at none. */
function questionsToAsk() {
  const cases = ['people', 'small'].flatMap((name) =>
    JSON.parse(readFileSync(join(ROOT, `test/fixtures/cases/${name}.json`))),
  );
  const asked = cases.flatMap(({ market, quotas }) =>
    [null, ...quotas.map(({ quota }) => quota)].map((quota) => ({ native: market, quota })),
  );
  return asked.map((each, i) => ({
    ...each,
    objective: OBJECTIVES[i % 4],
    reading: i % 3 === 0 ? { seed: 'faults' } : {},
  }));
}

/** What an objective minimises, worked out from the lists as written. */
function costOf({ native, objective }, { pairs }) {
  const place = (side, id, other) => {
    const { prefers } = native[side].find((person) => person.id === id);
    const tier = prefers.findIndex((ids) => [ids].flat().includes(other));
    return prefers.slice(0, tier < 0 ? undefined : tier).flat().length + 1;
  };
  const chosen = pairs.filter((pair) => !native.fixed?.some((fixed) => String(fixed) === String(pair)));
  const [left, right] = [
    chosen.map(([d, e]) => place('left', d, e)),
    chosen.map(([d, e]) => place('right', e, d)),
  ];
  if (objective === 'worst-rank') return Math.max(0, ...left, ...right);
  return { 'best-for-left': left, 'best-for-right': right, 'rank-sum': [...left, ...right] }[
    objective
  ].reduce((a, b) => a + b, 0);
}

/** Whether an answer says anything false. The order of a list, and the choice among equals, are free. */
function isWrong(question, answer, truth) {
  const text = ({ pairs, cutoffs, maximalPairs, meritSum, rankSum }) =>
    JSON.stringify([pairs.map(String).sort(), cutoffs, maximalPairs, meritSum, rankSum]);
  const stable = new Set(truth.matchings.map(text));
  const counts = (said, real) =>
    said.countIsExact === false ? BigInt(said.count) <= BigInt(real.count) : said.count === real.count;
  const groups = new Map(truth.groups.map((group) => [`${group.cutoffs} ${group.size}`, group]));
  const facts = ({ alwaysHired, neverHired, recommended, chosen, groups }) =>
    JSON.stringify([
      alwaysHired,
      neverHired,
      groups.length,
      recommended.pairs.length,
      recommended.meritSum,
      recommended.rankSum,
      chosen.pairs.length,
      costOf(question, chosen),
    ]);
  return (
    ![answer.recommended, answer.chosen, ...answer.matchings].every((matching) =>
      stable.has(text(matching)),
    ) ||
    new Set(answer.matchings.map(text)).size < answer.matchings.length ||
    facts(answer) !== facts(truth) ||
    !counts(answer, truth) ||
    !answer.groups.every(
      (group) =>
        groups.has(`${group.cutoffs} ${group.size}`) &&
        counts(group, groups.get(`${group.cutoffs} ${group.size}`)),
    )
  );
}

/** Every place where a slip fits, in an order that takes each file in turn and is spread over it. */
function faultsToPlant() {
  const byFile = FILES.map((file) => {
    const lines = readFileSync(join(ROOT, `src/${file}.ts`), 'utf8').split('\n');
    const faults = lines.flatMap((line, at) =>
      SLIPS.filter(([from]) => line.includes(from) && !/^\s*(\/[/*]|\*|import)/.test(line)).map(
        ([from, to]) => ({
          file,
          label: `${file}.ts:${at + 1} "${from.trim()}" to "${to.trim()}"`,
          isOffByOne: SLIPS.findIndex(([each]) => each === from) < 6,
          source: lines.with(at, line.replace(from, to)).join('\n'),
        }),
      ),
    );
    const scattered = (i) => (i * 0.618034) % 1;
    return [...faults.keys()]
      .sort((a, b) => scattered(a) - scattered(b))
      .map((i, turn) => ({ ...faults[i], turn }));
  });
  return byFile.flat().sort((a, b) => a.turn - b.turn);
}

async function plantFaults(wanted) {
  const { default: ts } = await import('typescript');
  const folder = mkdtempSync(join(tmpdir(), 'qstable-faults-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const dist = join(folder, 'dist');
  cpSync(join(ROOT, 'dist'), dist, { recursive: true });
  cpSync(join(ROOT, 'package.json'), join(folder, 'package.json'));
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));

  const all = questionsToAsk();
  const honest = await answersOf(dist, all);
  if (honest.length < all.length || honest.some((answer) => answer?.certificate.verdict !== 'CERTIFIED'))
    throw new Error('The build without faults does not certify every answer.');
  const isListed = (_, i) => String(honest[i].matchings.length) === honest[i].count;
  const [questions, truths] = [all.filter(isListed), honest.filter(isListed)];

  const faults = /^\d+$/.test(wanted)
    ? faultsToPlant().slice(0, Number(wanted))
    : faultsToPlant().filter(({ label }) => new RegExp(wanted).test(label));
  const total = { planted: 0, misleading: 0, offByOne: 0, stopping: 0, misread: 0, wrong: 0, certified: 0 };
  for (const { file, label, source, isOffByOne } of faults) {
    const path = join(dist, `${file}.js`);
    const original = readFileSync(path);
    writeFileSync(
      path,
      ts.transpileModule(source, { compilerOptions: { module: 'esnext', target: 'es2023' } }).outputText,
    );
    const answers = await answersOf(dist, questions);
    writeFileSync(path, original);
    // A fault that drops the seed gives a true answer for ties by merit, and its `reading` says so.
    const isAsked = (answer, i) => answer.reading.tieBreak?.seed === truths[i].reading.tieBreak?.seed;
    const wrong = answers.filter(
      (answer, i) => answer && isAsked(answer, i) && isWrong(questions[i], answer, truths[i]),
    );
    if (answers.some((answer, i) => answer && !isAsked(answer, i))) total.misread++;
    const certified = wrong.filter(({ certificate }) => certificate.verdict === 'CERTIFIED').length;
    const unanswered = questions.length - answers.filter(Boolean).length;
    console.log(
      `${label}: ${wrong.length} wrong, ${unanswered} unanswered${certified ? `, ${certified} WRONG AND CERTIFIED` : ''}`,
    );
    total.planted++;
    total.wrong += wrong.length;
    total.certified += certified;
    if (wrong.length > 0) total.misleading++;
    else if (unanswered > 0) total.stopping++;
    if (wrong.length > 0 && isOffByOne) total.offByOne++;
  }
  console.log(
    `\n${total.planted} faults, each on ${questions.length} questions. ${total.misleading} gave wrong answers (${total.offByOne} of them off by one), ` +
      `${total.stopping} only crashed or hung, ${total.misread} reported another tie-break than was asked for, and the rest made no answer wrong.\n${total.wrong} wrong answers, of which ${total.certified} were CERTIFIED.`,
  );
  process.exitCode = total.certified > 0 ? 1 : 0;
}

await (isMainThread ? plantFaults(process.argv[2] ?? '144') : answerAll(workerData));
