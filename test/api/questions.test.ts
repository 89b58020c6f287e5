import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { caseNamed, doubling } from '../markets.js';
import * as oracle from '../oracle.js';
import { startServe } from '../service/harness.js';
import { ANA_AND_BO, cellOf, clientOf, inputOf, PAIRS, pairsOf } from './client.js';

const { market: example, sizes, quotas } = caseNamed('paper-example-14');
const rich = doubling(4);
const CELL = '{ left right }';

let server, api, exampleId, richId, richRun;
beforeAll(async () => {
  server = await startServe();
  api = clientOf(server.url);
  [exampleId, richId] = [await api.create(example), await api.create(rich)];
  richRun = await api.solve(richId, 3);
});
afterAll(() => server?.stop());

const richSet = async (fields) => (await api.run(richRun, `stableSet { ${fields} }`)).stableSet;
const richExpected = oracle.expectedAt(rich, 3);

/** Reads a whole connection of the rich stable set, three items at a time. */
async function allPages(field, fields) {
  const nodes = [];
  for (let after = null; ;) {
    const { page } = await richSet(`page: ${field}(first: 3, after: ${JSON.stringify(after)}) {
      pageInfo { hasNextPage hasPreviousPage endCursor } nodes { ${fields} } }`);
    expect(page.pageInfo.hasPreviousPage).toBe(after !== null);
    nodes.push(...page.nodes);
    if (!page.pageInfo.hasNextPage) return nodes;
    after = page.pageInfo.endCursor;
  }
}

describe('a market', () => {
  test('says what was understood, and its people are paged and searched', async () => {
    const id = await api.create({
      name: null,
      left: [
        { id: 'Out', prefers: ['Zoë'], eligible: false },
        { id: 'Centre', prefers: ['Zoë', '__proto__'], capacity: 2 },
        { id: 'Last', prefers: ['Zoë'], capacity: null },
      ],
      right: [
        { id: 'Zoë', prefers: ['Centre'] },
        { id: '__proto__', prefers: ['Centre'] },
      ],
    });
    expect(
      await api.market(
        id,
        `left { people agents } acceptablePairs warnings { code } tieBreak { rule }
        people(first: 2, after: "2") { totalCount nodes { side id meritRank } }
        found: people(search: "ZOE") { nodes { id } }
        out: person(side: LEFT, id: "Out") { eligible meritRank }
        person(side: LEFT, id: "Centre") { capacity listLength prefers(first: 1) }`,
      ),
    ).toEqual({
      left: { people: 3, agents: 2 },
      acceptablePairs: 2,
      warnings: expect.arrayContaining([{ code: 'ONE_SIDED' }]),
      tieBreak: null,
      people: {
        totalCount: 5,
        nodes: [
          { side: 'LEFT', id: 'Last', meritRank: 2 },
          { side: 'RIGHT', id: 'Zoë', meritRank: 1 },
        ],
      },
      found: { nodes: [{ id: 'Zoë' }] },
      out: { eligible: false, meritRank: null },
      person: { capacity: 2, listLength: 2, prefers: ['Zoë'] },
    });

    const { stableSet } = await api.run(
      await api.solve(id, 5),
      'stableSet { warnings { code } recommended { pairs { right leftRank rightRank } } }',
    );
    expect(stableSet.warnings).toContainEqual({ code: 'QUOTA_ABOVE_MARKET' });
    // The second seat of a first choice is still a first choice.
    expect(stableSet.recommended.pairs[1]).toEqual({ right: '__proto__', leftRank: 2, rightRank: 1 });
  });

  test('is listed with its runs, newest first', async () => {
    const id = await api.create(ANA_AND_BO);
    expect((await api.data('{ markets(first: 1) { nodes { id } } }')).markets.nodes).toEqual([{ id }]);
    expect(
      (await api.market(richId, 'runs(kind: SOLVE, quota: 3) { nodes { id market { id } } }')).runs.nodes,
    ).toEqual([{ id: richRun, market: { id: richId } }]);
  });

  test('is refused with all its problems at once', async () => {
    const input = { left: [{ id: 'a', prefers: ['x'] }], right: [{ id: 'b', prefers: ['y'] }] };
    const { code, problems } = await api.refusal(
      'mutation ($input: MarketInput!) { createMarket(input: $input) { id } }',
      { input },
    );
    expect([code, ...problems.map(({ place }) => place)]).toEqual([
      'BAD_USER_INPUT',
      'left[0].prefers[0]',
      'right[0].prefers[0]',
    ]);
  });
});

describe('a stable set', () => {
  test("pages to the oracle's groups, matchings and outlook", async () => {
    const groups = await allPages('groups', `cutoffs ${CELL} size count`);
    expect(groups.map((group) => ({ ...group, cutoffs: cellOf(group.cutoffs) }))).toEqual(
      richExpected.groups,
    );

    const matchings = (
      await allPages('matchings', `${PAIRS} cutoffs ${CELL} maximalPairs ${CELL} meritSum rankSum`)
    ).map((each) => ({
      ...each,
      pairs: pairsOf(each.pairs),
      cutoffs: cellOf(each.cutoffs),
      maximalPairs: each.maximalPairs.map(cellOf),
    }));
    expect(matchings).toHaveLength(richExpected.matchings.length);
    expect(matchings).toEqual(expect.arrayContaining(richExpected.matchings));

    const people = await allPages('outlook', 'id hired');
    const { left, right } = richExpected.alwaysHired;
    expect(people.filter(({ hired }) => hired === 'ALWAYS').map(({ id }) => id)).toEqual([...left, ...right]);
    expect(
      await richSet(
        'outlookCounts(side: LEFT) { always } outlook(side: LEFT, hired: ALWAYS) { totalCount } outlookOf(side: RIGHT, id: "e4")',
      ),
    ).toEqual({
      outlookCounts: { always: left.length },
      outlook: { totalCount: left.length },
      outlookOf: people.at(-1).hired,
    });
  });

  test('a matching has one key, however it is reached', async () => {
    const keys = new Map((await allPages('matchings', `key ${PAIRS}`)).map(({ key, pairs }) => [key, pairs]));
    const found = Object.values(
      await richSet(`recommended { key ${PAIRS} } best(objective: BEST_FOR_RIGHT) { key ${PAIRS} }`),
    );
    for (const { key, pairs } of found) {
      expect(keys.get(key)).toEqual(pairs);
      expect(await richSet(`matching(key: "${key}") { ${PAIRS} }`)).toEqual({ matching: { pairs } });
    }

    // The cell (1, 3) is not tight: its matching has the cutoffs (1, 1).
    const { cell } = await api.market(exampleId, 'cell(left: 1, right: 3) { matchings { nodes { key } } }');
    const { matching } = await api.market(
      exampleId,
      `matching(key: "${cell.matchings.nodes[0].key}") { key cutoffs ${CELL} }`,
    );
    expect(matching).toEqual({ key: expect.stringMatching(/^1-1-/), cutoffs: { left: 1, right: 1 } });
  });

  test('objectives and ranks agree with the oracle', async () => {
    const all = await allPages('matchings', 'rankSum worstRank pairs { left right leftRank rightRank }');
    for (const { pairs, rankSum, worstRank } of all) {
      const placeIn = (side, id, other) => side.find((agent) => agent.id === id).prefers.indexOf(other) + 1;
      const ranks = pairs.flatMap(({ left, right }) => [
        placeIn(rich.left, left, right),
        placeIn(rich.right, right, left),
      ]);
      expect(pairs.flatMap(({ leftRank, rightRank }) => [leftRank, rightRank])).toEqual(ranks);
      expect([rankSum, worstRank]).toEqual([oracle.rankSumOf(rich, pairsOf(pairs)), Math.max(...ranks)]);
    }
    const leftSum = ({ pairs }) => pairs.reduce((sum, { leftRank }) => sum + leftRank, 0);
    const { worst, left } = await richSet(
      'worst: best(objective: WORST_RANK) { worstRank } left: best(objective: BEST_FOR_LEFT) { pairs { leftRank } }',
    );
    expect(worst.worstRank).toBe(Math.min(...all.map(({ worstRank }) => worstRank)));
    expect(leftSum(left)).toBe(Math.min(...all.map(leftSum)));
  });

  test('differences are from the recommended matching, and pairs are searched', async () => {
    const { recommended } = await richSet(`recommended { ${PAIRS} }`);
    const without = (these, those) =>
      these.filter((a) => !those.some((b) => a.left === b.left && a.right === b.right));
    const fields = `${PAIRS} pairPage(search: "E2") { nodes ${CELL} } differences { kept joins added { nodes ${CELL} } removed { nodes ${CELL} } moves(kind: JOINS) { totalCount } }`;
    for (const { pairs, pairPage, differences } of await allPages('matchings', fields)) {
      const joins = ['left', 'right'].flatMap((side) =>
        pairs.filter((a) => !recommended.pairs.some((b) => a[side] === b[side])),
      ).length;
      expect(differences).toEqual({
        kept: 3 - without(pairs, recommended.pairs).length,
        joins,
        added: { nodes: without(pairs, recommended.pairs) },
        removed: { nodes: without(recommended.pairs, pairs) },
        moves: { totalCount: joins },
      });
      expect(pairPage.nodes).toEqual(pairs.filter(({ right }) => right === 'e2'));
    }
  });

  test('the counts of moves are those of the moves listed', async () => {
    const kinds = ['joins', 'leaves', 'changes'];
    const nodes = await allPages(
      'matchings',
      `differences { ${kinds} moves(first: 100) { nodes { kind } } }`,
    );
    for (const { differences } of nodes) {
      const listed = (kind) => differences.moves.nodes.filter((move) => move.kind === kind.toUpperCase());
      for (const kind of kinds) expect(listed(kind)).toHaveLength(differences[kind]);
    }
    for (const kind of kinds) expect(nodes.some(({ differences }) => differences[kind] > 0)).toBe(true);
  });

  test('least disruption keeps as many pairs as any stable matching does', async () => {
    const { cell } = await api.market(
      richId,
      `cell(left: 4, right: 4) { count matchings { nodes { key ${PAIRS} } } }`,
    );
    expect(cell.count).toBe('10');
    for (const { key, pairs } of cell.matchings.nodes) {
      const kept = richExpected.matchings.map(
        (each) => each.pairs.filter((pair) => pairsOf(pairs).map(String).includes(String(pair))).length,
      );
      const { leastDisruption } = await richSet(
        `leastDisruption(key: "${key}") { matching { size } differences { kept } }`,
      );
      expect(leastDisruption).toEqual({ matching: { size: 3 }, differences: { kept: Math.max(...kept) } });
    }
  });
});

test('a matching may hold somebody who is no longer eligible', async () => {
  const [ana, bo] = ANA_AND_BO.left;
  const id = await api.create({ ...ANA_AND_BO, left: [ana, { ...bo, eligible: false }] });
  const pairs = 'pairs: [{ left: "Bo", right: "Xi" }, { left: "Ana", right: "Yan" }]';
  const { check } = await api.market(
    id,
    `check(quota: 2, ${pairs}) { size feasible faults pairs { nodes { left right } } }`,
  );
  expect(check).toMatchObject({ size: 2, feasible: false, faults: [expect.stringMatching(/Bo.*eligible/)] });
  expect(pairsOf(check.pairs.nodes).map(String)).toEqual(['Ana,Yan', 'Bo,Xi']);
  const { stableSet } = await api.run(
    await api.solve(id, 2),
    `stableSet { leastDisruption(${pairs}) { differences { kept leaves removed { nodes { left right } } } } }`,
  );
  expect(stableSet.leastDisruption.differences).toEqual({
    kept: 1,
    leaves: 2,
    removed: { nodes: [{ left: 'Bo', right: 'Xi' }] },
  });
});

describe("the paper's Example 14", () => {
  test('has its grid, and a matching has its staircase, frontier and explanation', async () => {
    const { grid, window, cell } = await api.market(
      exampleId,
      `grid { sizes leftIds } window: grid(window: { from: { left: 2, right: 2 } }, maxSide: 2) { lefts rights thinned }
      cell(left: 1, right: 1) { matchings { nodes {
        staircase { corners ${CELL} cellCount } frontier { nodes ${CELL} }
        explain(side: LEFT, id: "d1") { hired partners choices { totalCount nodes { id kind } } } } } }`,
    );
    expect(grid).toEqual({ sizes, leftIds: ['d1', 'd2', 'd3'] });
    expect(window).toEqual({ lefts: [2, 3], rights: [2, 4], thinned: true });
    const [{ staircase, frontier, explain }] = cell.matchings.nodes;
    expect([String(staircase.corners.map(cellOf)), staircase.cellCount]).toEqual(['1,3,2,2,3,1', '6']);
    expect(pairsOf(frontier.nodes).map(String)).toEqual(['d1,e4', 'd2,e3', 'd3,e2']);
    expect(explain).toEqual({
      hired: true,
      partners: ['e1'],
      choices: { totalCount: 1, nodes: [{ id: 'e4', kind: 'OUTSIDE_CUTOFF' }] },
    });
  });

  test('any matching is checked as the oracle does', async () => {
    const query = `query ($pairs: [PairInput!]) { market(id: "${exampleId}") { check(quota: 2, pairs: $pairs) {
      feasible cutoffStable pairwiseStable pairs { nodes ${CELL} } blocking { nodes { notion pair ${CELL} } } } } }`;
    for (const pairs of oracle.feasibleMatchings(example)) {
      const { check } = (await api.data(query, { pairs: inputOf(pairs) })).market;
      expect([check.feasible, pairsOf(check.pairs.nodes)]).toEqual([pairs.length <= 2, pairs]);
      for (const notion of check.feasible ? ['cutoff', 'pairwise'] : []) {
        expect(check[`${notion}Stable`]).toBe(oracle.isStable(example, 2, pairs, notion));
        const blocking = check.blocking.nodes.filter((each) => each.notion === notion.toUpperCase());
        expect(oracle.keyOf(pairsOf(blocking.map(({ pair }) => pair)))).toBe(
          oracle.keyOf(oracle.blockingPairs(example, 2, pairs, notion)),
        );
      }
    }
  });

  test.for(['WALK', 'PAPER'])('steps from 1 to 2 by the method %s', async (method) => {
    const id = await api.finish(`step(marketId: "${exampleId}", from: 1, to: 2, method: ${method})`);
    const part = `{ count matchings { nodes { ${PAIRS} lossReason(quota: 2) { kind } } } }`;
    const { step, verdict } = await api.run(
      id,
      `verdict step { kept ${part} lost ${part} gained ${part} outlookChanges(change: LEAVES_NEVER) { nodes { id from } }
        trace { steps { nodes { gained rounds { name moves { totalCount } } } } } }`,
    );
    const keysIn = ({ matchings }) => oracle.keysOf(matchings.nodes.map(({ pairs }) => pairsOf(pairs)));
    const [before, after] = quotas.map(({ matchings }) => oracle.keysOf(matchings.map(({ pairs }) => pairs)));
    expect([verdict, keysIn(step.kept), keysIn(step.lost), keysIn(step.gained)]).toEqual([
      'CERTIFIED',
      [],
      before,
      after,
    ]);
    expect(step.lost.matchings.nodes[0].lossReason).toEqual({ kind: 'FREE_PAIR' });
    expect(step.gained.matchings.nodes[0].lossReason).toBeNull();
    expect(step.outlookChanges.nodes).toEqual(['d2', 'd3', 'e2', 'e3'].map((id) => ({ id, from: 'NEVER' })));
    expect(step.trace?.steps.nodes[0].gained).toBe(method === 'PAPER' ? 3 : undefined);
  });

  test('has its ladder', async () => {
    const id = await api.finish(`ladder(marketId: "${exampleId}", from: 1, to: 3)`);
    const { ladder } = await api.run(
      id,
      'ladder { rungs { nodes { count } } people(search: "d1") { nodes { always { from to } } } }',
    );
    expect(ladder.rungs.nodes).toEqual(
      [1, 2, 3].map((quota) => ({ count: oracle.expectedAt(example, quota).count })),
    );
    expect(ladder.people.nodes).toEqual([{ always: [{ from: 1, to: 3 }] }]);
  });

  test('has more pairwise-stable matchings, with a witness', async () => {
    const id = await api.finish(`listPairwise(marketId: "${exampleId}", quota: 1)`);
    const { pairwise, verdict } = await api.run(
      id,
      `verdict pairwise { count matchings { nodes { ${PAIRS} } } comparison { differ witness { ${PAIRS} } } }`,
    );
    expect(oracle.keysOf(pairwise.matchings.nodes.map(({ pairs }) => pairsOf(pairs)))).toEqual(
      oracle.keysOf(quotas[0].pairwise),
    );
    expect([verdict, pairwise.count, pairwise.comparison.differ]).toEqual(['CERTIFIED', '4', true]);
    expect(oracle.isStable(example, 1, pairsOf(pairwise.comparison.witness.pairs))).toBe(false);
  });

  test('refutes a claimed list that misses a matching, and shows it', async () => {
    const id = await api.finish(
      `certifyClaimed(marketId: "${exampleId}", quota: 1, matchings: [{ pairs: [{ left: "d1", right: "e1" }] }])`,
    );
    const { certificate } = await api.run(
      id,
      `certificate { verdict claims { status counterexample { ${PAIRS} } } }`,
    );
    expect(certificate.verdict).toBe('REFUTED');
    expect(certificate.claims).toContainEqual({
      status: 'REFUTED',
      counterexample: { pairs: [{ left: 'd1', right: 'e4' }] },
    });
  });
});

test.for([
  ['mutation { solve(marketId: $M, quota: 0) { id } }', 'quota'],
  ['mutation { solve(marketId: $M, quota: 1.5) { id } }', 'line 1'],
  ['mutation ($q: Int!) { solve(marketId: $M, quota: $q) { id } }', '$q'],
  ['mutation { solve(marketId: $M, quota: 1, proof: { seconds: 0 }) { id } }', 'proof.seconds'],
  ['mutation { ladder(marketId: $M, from: 3, to: 2) { id } }', 'to'],
  ['mutation { listPairwise(marketId: $M, quota: 1, limit: 0) { id } }', 'limit'],
  ['mutation { certifyClaimed(marketId: $M, quota: 1) { id } }', 'matchings, file'],
  ['mutation { submitBatch(items: []) { id } }', 'items'],
  ['{ market(id: $M) { cell(left: 5, right: 1) { size } } }', 'cell'],
  ['{ market(id: $M) { person(side: LEFT, id: "e1") { id } } }', 'id'],
  ['{ market(id: $M) { matching(key: "9-9-") { size } } }', 'key'],
  ['{ market(id: $M) { matching(key: "nonsense") { size } } }', 'key'],
  ['{ market(id: $M) { people(first: -1) { totalCount } } }', 'first'],
  ['{ market(id: $M) { people(after: "x") { totalCount } } }', 'after'],
  [
    '{ market(id: $M) { check(quota: 2, pairs: [{ left: "d1", right: "e1" }, { left: "d1", right: "e2" }]) { size } } }',
    'pairs',
  ],
  ['{ market(id: $M) { check(quota: 1, file: { name: "a", base64: "?" }) { size } } }', 'file.base64'],
  ['{ market(id: $M) { matching(key: "1-1-") { differences { kept } } } }', 'from'],
  ['{ run(id: $R) { stableSet { matching(key: "1-1-") { size } } } }', 'key'],
  ['{ run(id: $R) { stableSet { matchings(after: "1") { nodes { size } } } } }', 'after'],
])('%s is bad input', async ([query, place]) => {
  const { code, problems } = await api.refusal(
    query.replace('$M', `"${richId}"`).replace('$R', `"${richRun}"`),
    { q: 'many' },
  );
  expect([code, problems[0].place]).toEqual(['BAD_USER_INPUT', expect.stringContaining(place)]);
});

test('an unknown id is null in a query, and NOT_FOUND elsewhere', async () => {
  expect(await api.data('{ market(id: "x") { id } run(id: "\\u0000") { id } }')).toEqual({
    market: null,
    run: null,
  });
  for (const field of [
    'solve(marketId: "x", quota: 1) { id }',
    'cancelRun(id: "x") { id }',
    'deleteMarket(id: "x")',
  ]) {
    expect((await api.refusal(`mutation { ${field} }`)).code).toBe('NOT_FOUND');
  }
  const [{ errors }] = await api.allEvents('subscription { run(id: "x") { id } }');
  expect(errors[0].extensions.code).toBe('NOT_FOUND');
});
