/** Fills a release's database with every kind of run, dumps it, and records what the server says about it. */
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import pg from 'pg';
import { FIXTURES, MARKETS, parseFile, quotaOf } from './fixtures.js';

const CELL = '{ left right }';
const PAIRS = 'pairs { left right }';
const MATCHING = `key size meritSum rankSum worstRank cutoffs ${CELL} maximalPairs ${CELL}
  pairs { left right leftMerit rightMerit leftRank rightRank }`;
const GROUP = `cutoffs ${CELL} size count countIsExact meritSum`;
const EXPLANATION =
  'id side hired partners meritRank cutoff summary choices { nodes { id rank kind reason } }';
const DIFFERENCES = `kept joins leaves changes added { nodes ${CELL} } removed { nodes ${CELL} }
  moves { nodes { side id kind from to } }`;
const STABLE_SET = `stableSet { quota count countIsExact groupCount warnings { code message }
  groups { totalCount nodes { ${GROUP} } } groupSample { cutoffs ${CELL} }
  recommended { ${MATCHING} } matchings { nodes { ${MATCHING} } }
  outlook { nodes { side id meritRank hired } } outlookCounts { always sometimes never } outlookOf(side: LEFT, id: "Bo") }`;
const PART = `{ count countIsExact groupCount groups { nodes { ${GROUP} } } matchings { nodes { key rankSum ${PAIRS} } } }`;
const stepTo = (quota) => `step { from to method kept ${PART} lost ${PART} gained ${PART}
  why: lost { matchings { nodes { lossReason(quota: ${quota}) { kind pair ${CELL} reason } } } }
  outlookChanges { nodes { side id meritRank from to } }
  trace { isComplete notes matchings { nodes { label cutoffs ${CELL} maximalPairs ${CELL} ${PAIRS} } }
    steps(first: 2) { nodes { from to seeds kept lost gained rounds { name found moveCount
      moves { nodes { matching side cell ${CELL} into ${CELL} size collected fresh } } } } } } }`;
const RUNG = 'quota groups count countIsExact size meritSum rankSum';
const LADDER = `ladder { from to saturatesAt rungs { nodes { ${RUNG} } }
  people { nodes { side id meritRank always { from to } sometimes { from to } } } }`;
const PAIRWISE = `pairwise { quota count countIsExact message matchings(first: 100) { nodes { ${PAIRS} } }
  comparison { differ message blockingPair ${CELL} witness { ${PAIRS} } } }`;
const RUN = `id kind status hasEnded progress quota from to verdict error errorCode createdAt startedAt finishedAt
  market { id } certificate { verdict notes
    claims { name statement status by version milliseconds leansOn reason counterexample { ${PAIRS} } } }`;
const BATCH = `id name status total done failed cancelled progress createdAt
  items { nodes { index label quota status error problems { place message } run { id verdict } } }`;

const matchingsOf = (name, kind) =>
  JSON.parse(readFileSync(join(FIXTURES, `matchings/${name}.${kind}.json`), 'utf8'));
const pairsInput = (pairs) => `[${pairs.map(([left, right]) => `{ left: "${left}", right: "${right}" }`)}]`;

export async function recordService(release) {
  const harness = await import(join(release, 'test/service/harness.js'));
  const { qstable, startApiProcess, startWorkerProcess, until } = harness;
  const postgres = await harness.startPostgres();
  const env = { DATABASE_URL: await postgres.createDatabase() };
  const newKey = async (...flags) =>
    (await qstable(['keys', 'create', '--workspace', ...flags], env)).stdout.trim();
  const keys = { revoked: await newKey('archive') };
  const listKeys = async () => JSON.parse((await qstable(['keys', 'list', '--json'], env)).stdout);
  const listed = await listKeys();
  await qstable(['keys', 'revoke', (listed.keys ?? listed)[0].id], env);
  keys.write = await newKey('archive', '--name', 'Office laptop');
  keys.read = await newKey('archive', '--read-only');
  keys.other = await newKey('other');
  const api = await startApiProcess(env);
  let worker;

  async function ask(query, variables) {
    const { data, errors } = await api.graphql(query, variables, keys.write);
    if (errors) throw new Error(`${query}\n${JSON.stringify(errors)}`);
    return data;
  }
  const start = async (mutation) => (await ask(`mutation { it: ${mutation} { id } }`)).it.id;
  const allEnded = () =>
    until(async () =>
      (await ask('{ runs(first: 200) { nodes { hasEnded } } }')).runs.nodes.every((run) => run.hasEnded),
    );

  const questions = [];
  /** `stored` answers were kept in the database. The others are worked out from the market when they are asked. */
  async function record(market, about, text, { variables = {}, stored = true, into = questions } = {}) {
    const query = text.replace(/\s+/g, ' ');
    const answer = await ask(query, variables);
    into.push({ market, about, stored, query, variables, answer });
    return answer;
  }

  const pages = [];
  /** Records the second and third page of the connection at the end of `path`, each with the cursor that asks for it. */
  async function recordPages(market, path, fields, first = 1) {
    const last = `${path.at(-1)}(first: ${first}, after: $after) { pageInfo { hasNextPage endCursor } nodes { ${fields} } }`;
    const query = `query ($after: String) { ${path.slice(0, -1).reduceRight((inner, field) => `${field} { ${inner} }`, last)} }`;
    const names = path.map((field) => field.split('(')[0]);
    const infoOf = (data) => names.reduce((value, name) => value[name], data).pageInfo;
    let info = infoOf(await ask(query));
    for (let page = 2; page <= 3 && info.hasNextPage; page++) {
      const options = { variables: { after: info.endCursor }, into: pages };
      info = infoOf(await record(market, `page ${page} of ${names.join('.')}`, query, options));
    }
  }

  const downloads = [];
  async function download(market, url) {
    const response = await fetch(new URL(url, api.url), {
      headers: { authorization: `Bearer ${keys.write}` },
    });
    if (!response.ok) throw new Error(`${url}: ${response.status}`);
    downloads.push({ market, url, content: parseFile(url, await response.text()) });
  }

  try {
    const ids = {};
    for (const [name, { file, options }] of Object.entries(MARKETS)) {
      const files = [{ name: file, text: readFileSync(join(FIXTURES, 'markets', file), 'utf8') }];
      const mutation =
        'mutation ($files: [FileInput!]!, $options: ReadOptionsInput) { readMarket(files: $files, options: $options) { id } }';
      ids[name] = { market: (await ask(mutation, { files, options })).readMarket.id };
    }
    const plain = `marketId: "${ids['one-to-one'].market}"`;

    const ended = { cancelled: await start(`solve(${plain}, quota: 1)`) };
    await start(`cancelRun(id: "${ended.cancelled}")`);
    const batches = {
      cancelled: await start(`submitBatch(name: "Called off", items: [{ ${plain}, quotas: [6, 7] }])`),
    };
    await start(`cancelBatch(id: "${batches.cancelled}")`);
    // The job waits for its market until its time is up.
    ended.failed = await start(`solve(${plain}, quota: 8)`);
    const holder = new pg.Client(env.DATABASE_URL);
    await holder.connect();
    await holder.query('BEGIN; LOCK TABLE qstable.market_chunks');
    worker = await startWorkerProcess({ ...env, QSTABLE_MAX_RUN_SECONDS: '1' });
    await allEnded();
    await holder.end();
    await worker.kill();

    worker = await startWorkerProcess(env);
    for (const [name, its] of Object.entries(ids)) {
      const [market, quota] = [`marketId: "${its.market}"`, quotaOf(name)];
      const quick = `${market}, proof: { z3: NEVER }`;
      const claim = (kind) => {
        const matchings = matchingsOf(name, kind).matchings.map(
          ({ pairs }) => `{ pairs: ${pairsInput(pairs)} }`,
        );
        return start(`certifyClaimed(${quick}, quota: ${quota}, matchings: [${matchings}])`);
      };
      its.solve = await start(`solve(${market}, quota: ${quota})`);
      its.walk = await start(`step(${quick}, from: ${quota - 1}, to: ${quota})`);
      its.paper = await start(`step(${quick}, from: ${quota - 1}, to: ${quota}, method: PAPER)`);
      its.pairwise = await start(`listPairwise(${name === 'ineligible' ? quick : market}, quota: 2)`);
      its.ladder = await start(`ladder(${market}, from: 1, to: 5)`);
      its.certified = await claim('all');
      its.refuted = await claim('some');
    }
    ended.unproved = await start(`solve(${plain}, quota: 5, proof: { skip: true })`);
    batches.done = await start(`submitBatch(name: "Spring", proof: { z3: NEVER }, items: [
      { label: "plain", ${plain}, quotas: [1, 2] }, { label: "seats", marketId: "${ids['seats-left'].market}", quotas: [2] },
      { label: "unknown", marketId: "none" }])`);
    await allEnded();
    await worker.kill();

    const waiting = {};
    for (const name of ['one-to-one', 'seats-right'])
      waiting[name] = await start(`solve(marketId: "${ids[name].market}", quota: 4, proof: { z3: NEVER })`);

    const pgDump = join(process.env.QSTABLE_POSTGRES_BIN, 'pg_dump');
    const dump = execFileSync(pgDump, ['--inserts', '--no-owner', env.DATABASE_URL], { maxBuffer: 1e8 });
    writeFileSync(join(FIXTURES, 'database.sql.gz'), gzipSync(dump, { level: 9 }));
    await qstable(['backup', join(FIXTURES, 'database.backup')], env);
    chmodSync(join(FIXTURES, 'database.backup'), 0o644);

    for (const [name, its] of Object.entries(ids)) {
      const quota = quotaOf(name);
      const [market, run] = [`market(id: "${its.market}")`, (kind) => `run(id: "${its[kind]}")`];
      const stable = pairsInput(matchingsOf(name, 'stable'));
      const short = pairsInput(matchingsOf(name, 'short'));
      await record(
        name,
        'the market',
        `{ ${market} { id name quota hash layout createdAt warnings { code message }
        tieBreak { rule seed tiesInLists tiesInMerit } left { name merit people } right { name merit people }
        people { nodes { side id capacity eligible listLength prefers } } } }`,
      );
      const { run: solved } = await record(name, 'the solve', `{ ${run('solve')} { ${RUN} ${STABLE_SET} } }`);
      for (const method of ['walk', 'paper'])
        await record(name, `the step by ${method}`, `{ ${run(method)} { ${RUN} ${stepTo(quota)} } }`);
      await record(name, 'the pairwise list', `{ ${run('pairwise')} { ${RUN} ${PAIRWISE} } }`);
      await record(name, 'the ladder', `{ ${run('ladder')} { ${RUN} ${LADDER} } }`);
      for (const kind of ['certified', 'refuted'])
        await record(name, `the ${kind} list`, `{ ${run(kind)} { ${RUN} } }`);

      const key = solved.stableSet.matchings.nodes.at(-1).key;
      const best = ['BEST_FOR_LEFT', 'BEST_FOR_RIGHT', 'RANK_SUM', 'WORST_RANK'].map(
        (objective) => `${objective}: best(objective: ${objective}) { key rankSum worstRank ${PAIRS} }`,
      );
      await record(
        name,
        'choices from the solve',
        `{ ${run('solve')} { stableSet { ${best.join(' ')}
        leastDisruption(pairs: ${short}) { matching { ${PAIRS} } differences { ${DIFFERENCES} } } } } }`,
      );
      await record(
        name,
        'a key, in its run',
        `{ ${run('solve')} { stableSet { matching(key: "${key}") { ${MATCHING}
        differences { ${DIFFERENCES} } frontier { nodes { left right cell ${CELL} } }
        staircase { from ${CELL} corners ${CELL} cornerCount cellCount } } } } }`,
      );
      await record(
        name,
        'a key, in its market',
        `{ ${market} { matching(key: "${key}") { size ${PAIRS} } } }`,
      );
      await record(
        name,
        'an explanation',
        `{ ${run('solve')} { stableSet { recommended {
        explain(side: LEFT, id: "Bo") { ${EXPLANATION} } } } } }`,
        { stored: false },
      );
      await record(
        name,
        'questions about the market',
        `{ ${market} { acceptablePairs left { agents } right { agents }
        person(side: LEFT, id: "Bo") { meritRank } grid { lefts rights leftIds rightIds sizes thinned }
        cell(left: 2, right: 2) { cell ${CELL} size count countIsExact matchings { nodes { ${PAIRS} } } }
        byKey: check(quota: ${quota}, key: "${key}") { feasible size }
        check(quota: ${quota}, pairs: ${short}) { quota size feasible cutoffStable pairwiseStable summary faults faultCount
          cutoffs ${CELL} blocking { totalCount nodes { notion pair ${CELL} reason } } }
        stable: check(quota: ${quota}, pairs: ${stable}) { cutoffStable explain(side: LEFT, id: "Ana") { ${EXPLANATION} } }
      } }`,
        { stored: false },
      );

      await recordPages(name, [run('solve'), 'stableSet', 'matchings'], `key ${PAIRS}`);
      await recordPages(name, [run('solve'), 'stableSet', 'groups'], GROUP);
      await recordPages(name, [run('solve'), 'stableSet', 'outlook'], 'side id hired', 3);
      await recordPages(name, [run('walk'), 'step', 'gained', 'matchings'], PAIRS);
      await recordPages(name, [run('pairwise'), 'pairwise', 'matchings'], PAIRS, 2);
      if (['one-to-one', 'seats-left'].includes(name)) {
        await recordPages(name, [run('solve'), 'stableSet', 'recommended', 'pairPage'], 'left right');
        await recordPages(name, [run('walk'), 'step', 'outlookChanges'], 'side id from to');
        await recordPages(name, [run('paper'), 'step', 'trace', 'matchings'], 'label');
        await recordPages(name, [run('ladder'), 'ladder', 'rungs'], RUNG, 2);
        await recordPages(name, [run('ladder'), 'ladder', 'people'], 'side id', 3);
        await recordPages(name, [market, 'people'], 'side id', 3);
        await recordPages(name, [market, 'runs'], 'id kind', 3);
      }

      const urls = await ask(`{ ${market} { downloadUrl } walk: ${run('walk')} { step { downloadUrl } }
        ${run('solve')} { bundleUrl stableSet { matchingsUrl groupsUrl outlookUrl
          lines: matchingsUrl(format: NDJSON) recommended { downloadUrl } } } }`);
      const { recommended, ...lists } = urls.run.stableSet;
      for (const url of [
        urls.market.downloadUrl,
        urls.walk.step.downloadUrl,
        recommended.downloadUrl,
        ...Object.values(lists),
      ])
        await download(name, url);
      its.bundleUrl = urls.run.bundleUrl;
    }
    await recordPages(
      'one-to-one',
      [`market(id: "${ids['one-to-one'].market}")`, 'cell(left: 5, right: 5)', 'matchings'],
      PAIRS,
    );

    for (const [name, id] of Object.entries(ended))
      await record(null, `the ${name} run`, `{ run(id: "${id}") { ${RUN} stableSet { count } } }`);
    for (const [name, id] of Object.entries(batches))
      await record(null, `the ${name} batch`, `{ batch(id: "${id}") { ${BATCH} } }`);
    await record(
      null,
      'the lists of markets, runs and batches',
      `{ markets { totalCount nodes { id } }
      runs(first: 100) { totalCount nodes { id kind } } batches { totalCount nodes { id } } }`,
    );
    const { signingKey } = await record(
      null,
      'the signing key',
      '{ signingKey { fingerprint publicKey url } }',
    );
    await recordPages(null, ['markets'], 'id', 3);
    await recordPages(null, ['runs'], 'id', 3);
    await recordPages(null, ['batches'], 'id');
    await recordPages(null, [`batch(id: "${batches.done}")`, 'items'], 'index label');
    const keyList = await listKeys();

    worker = await startWorkerProcess(env);
    await allEnded();
    const queued = [];
    for (const [name, id] of Object.entries(waiting))
      await record(
        name,
        'the run that was queued',
        `{ run(id: "${id}") { status verdict ${STABLE_SET.replaceAll('key ', '')} } }`,
        {
          stored: false,
          into: queued,
        },
      );
    const args = [
      'submit',
      join(FIXTURES, 'markets/one-to-one.json'),
      '--quota',
      '4',
      '--z3',
      'never',
      '--json',
    ];
    const submitted = JSON.parse(
      (await qstable([...args, '--url', api.url], { QSTABLE_API_KEY: keys.write })).stdout,
    );
    for (const result of submitted.results) result.market = 'markets/one-to-one.json';
    return {
      keys,
      keyList,
      publicKey: signingKey.publicKey,
      ids,
      waiting,
      questions,
      pages,
      downloads,
      queued,
      submitted,
    };
  } finally {
    await Promise.all([api.kill(), worker?.kill()]);
    await postgres.stop();
  }
}
