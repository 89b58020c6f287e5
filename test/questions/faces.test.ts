import { readFileSync } from 'node:fs';
import readXlsxFile from 'read-excel-file/node';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as library from '../../dist/index.js';
import { cellOf, clientOf, inputOf, PAIRS, pairsOf } from '../api/client.js';
import { EXAMPLE, NO_Z3, workbench } from '../cli/command.js';
import { hasShared, sharedPath } from '../markets.js';
import { startServe } from '../service/harness.js';

const { inProcess, read, write } = workbench();
const z3 = 'never';
const PROOF = 'proof: { z3: NEVER }';
const CELL = '{ left right }';
const MATCHING = `{ ${PAIRS} cutoffs ${CELL} maximalPairs ${CELL} meritSum rankSum }`;

/** A GraphQL matching, as the other two give it. */
const matchingOf = ({ pairs, cutoffs, maximalPairs, ...sums }) => ({
  pairs: pairsOf(pairs),
  cutoffs: cellOf(cutoffs),
  maximalPairs: maximalPairs.map(cellOf),
  ...sums,
});

/** GraphQL's text for a value, whose keys have no quotes. */
const literal = (value) => JSON.stringify(value).replace(/"(\w+)":/g, '$1:');

/** Claims say how long they took. */
const untimed = (result) =>
  JSON.parse(JSON.stringify(result, (key, value) => (key === 'milliseconds' ? undefined : value)));

let server, api;
beforeAll(async () => {
  server = await startServe();
  api = clientOf(server.url);
});
afterAll(() => server?.stop());

describe.for([
  { name: 'the example', file: EXAMPLE, quota: 6, count: '7', isHere: true },
  {
    name: 'wave 9',
    file: sharedPath('cases/real/wave-9.market.json'),
    quota: 8,
    count: '6',
    isHere: hasShared,
  },
])('the library, the command line and GraphQL, on $name', ({ file, quota, count, isHere }) => {
  const test = it.skipIf(!isHere);
  const next = quota + 1;
  let market, id, runId, solved, pairs, given;
  beforeAll(async () => {
    if (!isHere) return;
    market = await library.read(file);
    const upload = 'mutation ($files: [FileInput!]!) { readMarket(files: $files) { id } }';
    const files = [{ name: 'market.json', text: readFileSync(file, 'utf8') }];
    id = (await api.data(upload, { files })).readMarket.id;
    runId = await api.solve(id, quota);
    solved = await library.solve(market, { quota, objective: 'worst-rank', z3 });
    pairs = solved.recommended.pairs;
    given = ['--matching', write('pairs.json', pairs)];
  });

  async function expectPrinted(result, command, ...flags) {
    expect(untimed((await inProcess(command, file, ...flags, '--json')).json)).toEqual(untimed(result));
  }
  const asked = async (mutation, fields) => api.run(await api.finish(mutation), fields);

  test('solve alike', async () => {
    expect([solved.count, solved.certificate.verdict]).toEqual([count, 'CERTIFIED']);
    await expectPrinted(solved, 'solve', '-q', quota, '--objective', 'worst-rank', NO_Z3);
    const { verdict, stableSet } = await api.run(
      runId,
      `verdict stableSet { count recommended ${MATCHING} best(objective: WORST_RANK) ${MATCHING}
        matchings { nodes ${MATCHING} } }`,
    );
    expect([stableSet.count, verdict]).toEqual([count, 'CERTIFIED']);
    expect([stableSet.recommended, stableSet.best, ...stableSet.matchings.nodes].map(matchingOf)).toEqual([
      solved.recommended,
      solved.chosen,
      ...solved.matchings,
    ]);
  });

  test('list the pairwise notion alike', async () => {
    const result = await library.solve(market, { quota: 1, notion: 'pairwise', certify: false });
    await expectPrinted(result, 'solve', '-q', 1, '--notion', 'pairwise', '--no-certify');
    const { pairwise } = await asked(
      `listPairwise(marketId: "${id}", quota: 1, proof: { skip: true })`,
      `pairwise { count matchings { nodes { ${PAIRS} } } }`,
    );
    expect(pairwise.count).toBe(result.count);
    expect(pairwise.matchings.nodes.map((each) => ({ pairs: pairsOf(each.pairs) }))).toEqual(
      result.matchings,
    );
  });

  test('step alike', async () => {
    const result = await library.step(market, { from: quota, to: next, z3 });
    await expectPrinted(result, 'step', '--from', quota, '--to', next, NO_Z3);
    const part = `{ count matchings { nodes ${MATCHING} } }`;
    const { verdict, step } = await asked(
      `step(marketId: "${id}", from: ${quota}, to: ${next}, ${PROOF})`,
      `verdict step { kept ${part} lost ${part} gained ${part} }`,
    );
    expect([verdict, result.certificate.verdict]).toEqual(['CERTIFIED', 'CERTIFIED']);
    for (const [name, { count, matchings }] of Object.entries(step))
      expect(result[name]).toMatchObject({ count, matchings: matchings.nodes.map(matchingOf) });
  });

  test('check alike', async () => {
    const result = await library.check(market, pairs, { quota: next });
    await expectPrinted(result, 'check', '-q', next, given);
    const { check } = await api.market(
      id,
      `check(quota: ${next}, pairs: ${literal(inputOf(pairs))}) { size feasible cutoffStable pairwiseStable summary }`,
    );
    expect(result).toMatchObject({ ...check, cutoffStable: false });
  });

  test.for([false, true])('explain alike, with discreet %s', async (discreet) => {
    const hired = new Set(pairs.map(([left]) => left));
    const person = market.toJSON().left.find((each) => !hired.has(each.id) && each.prefers.length > 0).id;
    const result = await library.explain(market, { quota, person, side: 'left', discreet });
    expect(await library.explain(market, { quota, person, side: 'left', discreet, matching: pairs })).toEqual(
      result,
    );
    await expectPrinted(
      result,
      'explain',
      '-q',
      quota,
      '--person',
      person,
      '--side',
      'left',
      discreet ? '--discreet' : [],
    );
    const { stableSet } = await api.run(
      runId,
      `stableSet { recommended { explain(side: LEFT, id: ${literal(person)}, discreet: ${discreet}) {
        summary meritRank cutoff choices(first: 100) { nodes { id rank sentence: reason } } } } }`,
    );
    const { choices, ...rest } = stableSet.recommended.explain;
    expect(choices.nodes).not.toEqual([]);
    expect(result).toMatchObject({ ...rest, choices: choices.nodes });
  });

  test.for([false, true])('write letters alike, with candid %s', async (candid) => {
    const template = 'Chère {name} & co,\n{result}\n{reasons}';
    const result = await library.letters(market, { quota, candid, template });
    const flags = ['-q', quota, '--template', write('template.txt', template), candid ? '--candid' : []];
    await expectPrinted(result, 'letters', ...flags, '--csv', 'letters.csv');
    const wording = `candid: ${candid}, template: ${JSON.stringify(template)}`;
    const letters = `letters(${wording}, first: 50, after: "3") { totalCount nodes { id: personId partners text } }`;
    const { recommended } = (
      await api.run(
        runId,
        `stableSet { recommended { ${letters} lettersUrl(${wording}) letterWarnings(candid: ${candid}) { code message } } }`,
      )
    ).stableSet;
    const { check } = await api.market(
      id,
      `check(quota: ${quota}, pairs: ${literal(inputOf(pairs))}) { ${letters} }`,
    );
    expect(check.letters).toEqual(recommended.letters);
    expect(recommended.letters.totalCount).toBe(result.letters.length);
    expect(result.letters.slice(3)).toMatchObject(recommended.letters.nodes);
    expect(result.warnings).toMatchObject(recommended.letterWarnings);
    const download = await api.send(recommended.lettersUrl);
    expect(download.headers.get('content-disposition')).toContain(
      candid ? '"candid-letters.csv"' : '"letters.csv"',
    );
    expect(Buffer.from(await download.arrayBuffer()).toString()).toBe(read('letters.csv'));
  });

  test('sum up alike', async () => {
    const counts = '{ byPlace unlisted fixed nobody absent }';
    const { stableSet } = await api.run(
      runId,
      `stableSet { recommended { summary { size seatedSide left ${counts} right ${counts} fullness { nodes { personId } } } } }`,
    );
    const { fullness, ...summary } = stableSet.recommended.summary;
    expect({ ...summary, fullness: fullness.nodes }).toEqual(await library.summary(market, pairs));
  });

  test('write the same workbook, each with the hash of its own bundle', async () => {
    const bytesAt = async (url) => Buffer.from(await (await api.send(url)).arrayBuffer());
    const sheetsOf = async (bytes) => (await readXlsxFile(Buffer.from(bytes))).map(({ data }) => data);
    const urls = '{ key workbookUrl bundleUrl }';
    const { stableSet } = await api.run(
      runId,
      `stableSet { recommended ${urls} best(objective: WORST_RANK) ${urls} }`,
    );
    for (const [objective, { workbookUrl, bundleUrl }] of [
      [undefined, stableSet.recommended],
      ['worst-rank', stableSet.best],
    ]) {
      const ours = await library.workbook(market, { quota, objective, z3 });
      const served = { bytes: await bytesAt(workbookUrl), bundle: String(await bytesAt(bundleUrl)) };
      const books = [];
      for (const { bytes, bundle } of [ours, served]) {
        const sheets = await sheetsOf(bytes);
        expect(sheets.pop().flat()).toEqual(expect.arrayContaining(['CERTIFIED', JSON.parse(bundle).hash]));
        books.push(sheets);
      }
      expect(books[1]).toEqual(books[0]);
    }
    const { matching } = await api.market(id, `matching(key: "${stableSet.recommended.key}") ${urls}`);
    expect((await sheetsOf(await bytesAt(matching.workbookUrl))).pop()[0][1]).toBe('NOT CERTIFIED');
  });

  test('climb a ladder alike', async () => {
    const result = await library.ladder(market, { from: 2, to: next });
    await expectPrinted(result, 'ladder', '--from', 2, '--to', next);
    await expectPrinted(await library.ladder(market), 'ladder');
    const { ladder } = await asked(
      `ladder(marketId: "${id}", from: 2, to: ${next})`,
      'ladder { saturatesAt rungs { nodes { quota groups count countIsExact size meritSum rankSum } } }',
    );
    expect(result).toMatchObject({ ...ladder, rungs: ladder.rungs.nodes });
  });

  test('show the grid alike', async () => {
    const result = await library.grid(market);
    await expectPrinted(result, 'grid');
    await expectPrinted(await library.grid(market, { matching: pairs }), 'grid', given);
    const inCell = await library.grid(market, { cell: [5, 6] });
    await expectPrinted(inCell, 'grid', '--cell', '5,6');
    const { grid, cell } = await api.market(
      id,
      `grid(maxSide: 16) { lefts rights leftIds rightIds sizes thinned }
       cell(left: 5, right: 6) { count matchings { nodes ${MATCHING} } }`,
    );
    expect(result).toMatchObject(grid);
    expect(inCell).toMatchObject({ count: cell.count, matchings: cell.matchings.nodes.map(matchingOf) });
  });

  test('find the least disruption alike', async () => {
    const result = await library.leastDisruption(market, pairs, { quota: next, z3 });
    await expectPrinted(result, 'least-disruption', '-q', next, given, NO_Z3);
    const { stableSet } = await api.run(
      await api.solve(id, next),
      `stableSet { leastDisruption(pairs: ${literal(inputOf(pairs))}) {
        matching ${MATCHING} differences { kept moves(first: 100) { nodes { id from to } } } } }`,
    );
    const { matching, differences } = stableSet.leastDisruption;
    expect(result).toMatchObject({
      matching: matchingOf(matching),
      kept: differences.kept,
      moves: differences.moves.nodes,
    });
  });

  test.for([
    [0, 'CERTIFIED'],
    [1, 'REFUTED'],
  ])('judge a list that lacks %i matchings alike', async ([lacking, verdict]) => {
    const matchings = solved.matchings.slice(lacking).map(({ pairs }) => ({ pairs }));
    const result = await library.certify(market, { matchings }, { quota, z3 });
    const claimed = write('claimed.json', { matchings });
    const { json } = await inProcess('certify', file, '-q', quota, '--claimed', claimed, NO_Z3, '--json');
    expect(json).toMatchObject(untimed(result));
    const list = literal(matchings.map(({ pairs }) => ({ pairs: inputOf(pairs) })));
    const run = await asked(
      `certifyClaimed(marketId: "${id}", quota: ${quota}, matchings: ${list}, ${PROOF})`,
      'verdict',
    );
    expect([result.verdict, run.verdict]).toEqual([verdict, verdict]);
  });

  test('bundle the same answer, and verify it alike', async () => {
    await inProcess('solve', file, '-q', quota, '--bundle', 'bundle.json', NO_Z3);
    const downloaded = await api.send((await api.run(runId, 'bundleUrl')).bundleUrl);
    const texts = [await library.bundle(market, { quota, z3 }), read('bundle.json'), await downloaded.text()];
    const [ours, ...others] = texts.map((text) => {
      const { marketHash, result, witnesses } = JSON.parse(text);
      return { marketHash, result, witnesses };
    });
    expect(others).toEqual([ours, ours]);
    for (const text of texts) {
      const result = await library.verify(text, { z3 });
      const { json } = await inProcess('verify', write('audited.json', text), NO_Z3, '--json');
      expect([result.verdict, untimed(json)]).toEqual(['CERTIFIED', untimed(result)]);
    }
  });
});
