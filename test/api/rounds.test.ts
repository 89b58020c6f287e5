import { readFileSync } from 'node:fs';
import readXlsxFile from 'read-excel-file/node';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { verifyBundle } from '../../src/certificate/verify.js';
import { readPairs } from '../../src/market/read/index.js';
import { startServe } from '../service/harness.js';
import { clientOf, codeOf, PAIRS, pairsOf } from './client.js';

let server, api;
beforeAll(async () => {
  server = await startServe();
  api = clientOf(server.url);
});
afterAll(() => server?.stop());

const programme = (name) => ({
  name,
  left: [
    {
      id: 'Ana',
      prefers: ['Xi', 'Yan', 'Zoe'],
      capacity: 2,
      details: [{ column: 'Email', value: 'ana@example.org' }],
    },
    { id: 'Bo', prefers: ['Xi', 'Zoe'] },
    { id: 'Cy', prefers: ['Yan', 'Xi'] },
  ],
  right: [
    { id: 'Xi', prefers: ['Ana', 'Bo', 'Cy'] },
    { id: 'Yan', prefers: ['Ana'] },
    { id: 'Zoe', prefers: ['Bo', 'Ana'] },
  ],
});

const reviseQuery = (id, changes, fields = 'id') =>
  `mutation { market: reviseMarket(marketId: "${id}", changes: [${changes}]) { ${fields} } }`;
const revise = async (id, changes) => (await api.data(reviseQuery(id, changes))).market.id;
const adoptQuery = (id, how) =>
  `mutation { adopt(marketId: "${id}", ${how}, proof: { z3: NEVER }) { id run { id } } }`;
const decision = async (id, fields) => (await api.data(`{ decision(id: "${id}") { ${fields} } }`)).decision;
const NODES = 'nodes { left right }';

async function adopt(id, how) {
  const { adopt } = await api.data(adoptQuery(id, how));
  if (adopt.run) await api.ended(adopt.run.id);
  return adopt.id;
}

/** The claims that the decision's bundle proves when it is checked again, and its pairs. */
async function audited(id) {
  const { bundleUrl } = await decision(id, 'bundleUrl');
  const verification = await verifyBundle(await (await api.send(bundleUrl)).text(), { z3: 'never' });
  expect(verification).toMatchObject({ verdict: 'CERTIFIED', signature: { status: 'signed' } });
  return { ...verification.decision, claims: verification.claims.map(({ name }) => name) };
}

async function verdictSheet(url) {
  const sheets = await readXlsxFile(Buffer.from(await (await api.send(url)).arrayBuffer()));
  return sheets.at(-1).data.flat().join('\n');
}

test('revisions form a line, and a round is listed and deleted whole', async () => {
  const first = await api.create(programme('line'));
  const fix = '{ kind: FIX, left: "bo", right: "Zoe" }';
  const second = await revise(first, fix);
  expect(await revise(first, fix)).toBe(second);
  // It holds what the upload holds, and is still a revision of its own.
  const third = await revise(second, '{ kind: RELEASE, left: "Bo", right: "Zoe" }');
  const fourth = await revise(
    third,
    '{ kind: ADD, side: RIGHT, id: "Wu", prefers: [["Ana", "Bo"], ["Cy"]], meritRank: 1 }, { kind: QUOTA, quota: 2 }',
  );
  expect(await api.create(programme('line'))).toBe(first);
  const { revisions, latest, parent } = await api.market(
    second,
    'revisions { id revision changes quota hash } latest { id } parent { id parent { id } }',
  );
  expect(revisions).toMatchObject([
    { id: first, revision: 1, changes: [] },
    { id: second, revision: 2, changes: ['Bo and Zoe are a fixed pair.'] },
    { id: third, revision: 3, hash: revisions[0].hash },
    { id: fourth, revision: 4, quota: 2, changes: ['Wu joined the right side.', 'The quota is now 2.'] },
  ]);
  expect([latest, parent]).toEqual([{ id: fourth }, { id: first, parent: null }]);
  expect((await api.refusal(reviseQuery(first, fix))).message).toContain('has moved on to revision 4');
  expect(
    (await api.refusal(reviseQuery(fourth, `${fix}, { kind: WITHDRAW, side: LEFT, id: "Anna" }`))).problems,
  ).toMatchObject([{ place: 'changes[1].id' }]);
  expect((await api.refusal(reviseQuery(fourth, '{ kind: LIST, side: LEFT, id: "Ana" }'))).code).toBe(
    'BAD_USER_INPUT',
  );

  const listed = async (args) =>
    (await api.data(`{ markets(${args}) { nodes { id name } } }`)).markets.nodes
      .filter(({ name }) => name === 'line')
      .map(({ id }) => id);
  expect(await listed('latestOnly: true')).toEqual([fourth]);
  expect(await listed('first: 20')).toEqual([fourth, third, second, first]);
  const adopted = await adopt(third, 'objective: RECOMMENDED');
  await api.data(`mutation { deleteMarket(id: "${second}") }`);
  expect(await listed('first: 20')).toEqual([]);
  expect(await decision(adopted, 'id')).toBeNull();
});

test('a decision is proved for its own basis, and its files are all about it', async () => {
  const market = await api.create({
    left: [
      { id: 'a', prefers: ['x', 'y'] },
      { id: 'b', prefers: ['y', 'x'] },
    ],
    right: [
      { id: 'x', prefers: ['b', 'a'] },
      { id: 'y', prefers: ['a', 'b'] },
    ],
  });
  const { stableSet } = await api.run(
    await api.solve(market, 2),
    `stableSet { recommended { key } matchings { nodes { key ${PAIRS} } } }`,
  );
  const other = stableSet.matchings.nodes.find(({ key }) => key !== stableSet.recommended.key);
  const pairs = pairsOf(other.pairs);
  const objective = pairs[0][1] === 'x' ? 'BEST_FOR_LEFT' : 'BEST_FOR_RIGHT';

  const id = await adopt(market, `quota: 2, objective: ${objective}`);
  const shown = await decision(
    id,
    `basis objective notion isStable adoptedBy { keyId } matching { key } certificate { verdict } run { kind } changedPairs { ${NODES} } pairsUrl workbookUrl lettersUrl(template: "{name} & {partners}")`,
  );
  expect(shown).toMatchObject({
    basis: 'OBJECTIVE',
    objective,
    notion: 'CUTOFF',
    isStable: true,
    adoptedBy: null,
    matching: { key: other.key },
    certificate: { verdict: 'CERTIFIED' },
    run: { kind: 'DECISION' },
    changedPairs: { nodes: other.pairs },
  });
  expect(await audited(id)).toMatchObject({
    pairs,
    claims: expect.arrayContaining(['decision', 'objective']),
  });
  for (const url of [shown.pairsUrl, shown.workbookUrl]) {
    const bytes = new Uint8Array(await (await api.send(url)).arrayBuffer());
    expect(
      await readPairs({ name: url.split('/').at(-1), bytes }, { sides: { left: 'left', right: 'right' } }),
    ).toEqual(pairs);
  }
  expect(await (await api.send(shown.lettersUrl)).text()).toContain(`a & ${pairs[0][1]}`);

  const { hash } = await (await api.send(`/api/decisions/${id}/bundle.json`)).json();
  expect(await verdictSheet(shown.workbookUrl)).toMatch(new RegExp(`CERTIFIED[^]*${hash}`));

  const picked = await adopt(market, `quota: 2, key: "${other.key}"`);
  expect((await audited(picked)).claims).not.toContain('objective');
  await adopt(market, `quota: 2, key: "${stableSet.recommended.key}"`);
  expect(await api.market(market, 'decision { basis } decisions { nodes { basis } }')).toEqual({
    decision: { basis: 'RECOMMENDED' },
    decisions: { nodes: ['RECOMMENDED', 'ALTERNATIVE', 'OBJECTIVE'].map((basis) => ({ basis })) },
  });
});

test('an unstable matching can be adopted, and is never certified', async () => {
  const input = programme('own');
  input.left[2].eligible = false;
  const market = await api.create(input);
  const id = await adopt(market, 'pairs: [{ left: "Bo", right: "Xi" }, { left: "Cy", right: "Yan" }]');
  const shown = await decision(
    id,
    `basis quota size isStable run { id } certificate { verdict } bundleUrl matching { key } check { feasible } pairs { nodes { left leftMerit } } pairsUrl workbookUrl`,
  );
  expect(shown).toMatchObject({
    basis: 'OWN',
    quota: null,
    size: 2,
    isStable: false,
    run: null,
    certificate: null,
    bundleUrl: null,
    matching: null,
    check: { feasible: false },
    pairs: {
      nodes: [
        { left: 'Bo', leftMerit: 2 },
        { left: 'Cy', leftMerit: 0 },
      ],
    },
  });
  expect(await (await api.send(shown.pairsUrl)).text()).toContain('Cy,Yan');
  expect(await verdictSheet(shown.workbookUrl)).toMatch(/^Verdict\nNOT STABLE/);
  expect(await codeOf(await api.send(`/api/decisions/${id}/bundle.json`))).toEqual([404, 'NOT_FOUND']);
});

test('after a withdrawal, each way on is adopted just as it was shown', async () => {
  const first = await api.create(programme('withdrawal'));
  const before = await adopt(first, 'objective: RECOMMENDED');
  const second = await revise(
    first,
    '{ kind: ADD, side: LEFT, id: "Di", prefers: [["Zoe"]], meritRank: 1 }, { kind: LIST, side: RIGHT, id: "Zoe", prefers: [["Di"], ["Bo"]] }, { kind: WITHDRAW, side: LEFT, id: "Ana" }',
  );
  const WAY = `pairs { ${NODES} } differences { kept leaves moves(side: RIGHT) { nodes { personId from to } } } dropped { nodes { reason } } check { ordinaryStable }`;
  const { waysOn } = await api.market(
    second,
    `waysOn { whyNot keepPairs { ${WAY} } leastDisruption { ${WAY} } }`,
  );
  const { keepPairs, leastDisruption } = waysOn;
  expect(pairsOf(keepPairs.pairs.nodes)).toEqual([
    ['Bo', 'Zoe'],
    ['Cy', 'Xi'],
  ]);
  expect(keepPairs).toMatchObject({
    differences: {
      kept: 1,
      leaves: 3,
      moves: {
        nodes: [
          { personId: 'Xi', from: 'Ana', to: 'Cy' },
          { personId: 'Yan', from: 'Ana', to: null },
        ],
      },
    },
    dropped: { nodes: Array(2).fill({ reason: 'Ana has withdrawn, or takes nobody.' }) },
    check: { ordinaryStable: false },
  });
  expect(pairsOf(leastDisruption.pairs.nodes)).toEqual([
    ['Di', 'Zoe'],
    ['Bo', 'Xi'],
  ]);
  expect(leastDisruption).toMatchObject({ differences: { kept: 0 }, check: { ordinaryStable: true } });

  const least = await audited(await adopt(second, `leastDisruptionFrom: "${before}"`));
  expect(least).toMatchObject({
    pairs: pairsOf(leastDisruption.pairs.nodes),
    claims: expect.arrayContaining(['least-disruption']),
  });
  const filled = await adopt(second, `fillGapsFrom: "${before}"`);
  expect((await audited(filled)).pairs).toEqual(pairsOf(keepPairs.pairs.nodes));
  const { market, ...shown } = await decision(
    filled,
    'basis pairs { nodes { isFixed } } market { id revision changes }',
  );
  expect(shown).toEqual({ basis: 'FILLED_GAPS', pairs: { nodes: [{ isFixed: true }, { isFixed: false }] } });
  expect(market).toMatchObject({
    revision: 3,
    changes: ['To fill the gaps, 1 pair of the decision became fixed.'],
  });
  expect((await audited(before)).pairs).toHaveLength(3);

  const fixed = await revise(market.id, '{ kind: FIX, left: "Cy", right: "Xi" }');
  expect((await api.market(fixed, 'waysOn(quota: 1) { whyNot keepPairs { size } }')).waysOn).toEqual({
    whyNot: expect.stringContaining('2 fixed pairs'),
    keepPairs: null,
  });
  expect((await api.refusal(adoptQuery(first, `fillGapsFrom: "${filled}"`))).message).toContain(
    'later than revision 1',
  );
  const elsewhere = await api.create(programme('elsewhere'));
  expect((await api.refusal(adoptQuery(elsewhere, `fillGapsFrom: "${filled}"`))).message).toContain(
    'another round',
  );
  const { auditTrail } = await api.data(`{ auditTrail(marketId: "${market.id}") { nodes { action file } } }`);
  expect(auditTrail.nodes).toEqual([
    { action: 'DOWNLOAD', file: 'bundle.json' },
    { action: 'ADOPT', file: null },
    { action: 'REVISE', file: null },
  ]);
});

test('the operations of docs/rounds.md run, one after another', async () => {
  const text = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
  let market = await api.create({ ...JSON.parse(text('examples/mentoring.json')), sides: undefined });
  let last;
  for (const [, operation] of text('docs/rounds.md').matchAll(/^```graphql\n([^]*?)^```/gm)) {
    last = await api.data(operation.replace('MARKET', market));
    market = last.reviseMarket?.id ?? market;
  }
  expect(last.erasePerson.pseudonym).toBe('Erased person 1');
});
