import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as library from '../../dist/index.js';
import { clientOf, PAIRS, pairsOf } from '../api/client.js';
import { NO_Z3, workbench } from '../cli/command.js';
import { hasShared, peopleAtQuota, peopleCases, readShared, sharedPath } from '../markets.js';
import { startServe } from '../service/harness.js';

const { inProcess, read, write } = workbench();
const z3 = 'never';
const ORDINARY = { notion: 'ordinary', z3 };
const setOf = (matchings) => matchings.map((pairs) => pairs.map(String).sort().join(';')).sort();
const codes = (notes) => notes.map(({ code }) => code);

/** Made up. Bo has two seats and a tie, Ana and Xi are fixed, and nobody lists Cy. */
const COMMITTEE = {
  sides: { left: 'mentor', right: 'mentee' },
  fixed: [['Ana', 'Xi']],
  forbidden: [['Bo', 'Zoe']],
  left: [
    { id: 'Ana', prefers: ['Yan'], details: { Email: 'ana@example.org' } },
    { id: 'Bo', prefers: [['Xi', 'Yan'], 'Zoe'], capacity: 2 },
    { id: 'Cy', prefers: ['Wu'] },
  ],
  right: [
    { id: 'Xi', prefers: [] },
    { id: 'Yan', prefers: ['Bo'], refuses: ['Ana'] },
    { id: 'Zoe', prefers: [] },
    { id: 'Wu', prefers: [] },
  ],
};
const REMEDIES = [
  { acceptable: 'left', size: 3 },
  { acceptable: 'either', size: 3 },
  { acceptable: 'any', size: 4 },
];

describe('the command line', () => {
  it.for(peopleCases)('gives the answers of $name', async ({ name, market, ordinary, quotas }) => {
    const file = write(`${name}.json`, market);
    const solve = async (...flags) =>
      (await inProcess('solve', file, ...flags, '--limit', 1000, NO_Z3, '--json')).json;
    const all = await solve();
    expect(all).toMatchObject({ quota: null, notion: 'ordinary', certificate: { verdict: 'CERTIFIED' } });
    expect(setOf(all.matchings.map(({ pairs }) => pairs))).toEqual(setOf(ordinary));
    for (const { quota, count, groups, alwaysHired, neverHired, recommended, matchings } of quotas) {
      const result = await solve('-q', quota);
      expect(result).toMatchObject({
        count,
        groups,
        alwaysHired,
        neverHired,
        certificate: { verdict: 'CERTIFIED' },
      });
      expect({ ...result.recommended, size: result.recommended.pairs.length }).toMatchObject(recommended);
      expect(setOf(result.matchings.map(({ pairs }) => pairs))).toEqual(
        setOf(matchings.map(({ pairs }) => pairs)),
      );
    }
  });

  it('shows rules, ties, fixed pairs and empty places, and reads its own table back', async () => {
    const file = write('committee.json', COMMITTEE);
    const { stdout } = await inProcess('solve', file, '--csv', 'pairs.csv', NO_Z3);
    expect(stdout).toContain('1 refusal, 1 forbidden pair, 1 fixed pair (outside the claim of stability)');
    expect(stdout).toMatch(/Ana +1 +not listed +Xi +1 +not listed +fixed\n +Bo +2 +joint 1 +Yan +2 +1\n/);
    expect(stdout).toMatch(/2 places stay empty\n[^]*--acceptable any +gives 4 pairs/);
    const unproved = await inProcess('solve', file, '--no-certify');
    for (const text of [stdout, unproved.stdout]) {
      expect(text.match(/^Note: .*this tie-break/gm)).toHaveLength(1);
      expect(text.match(/^Note: .*outside the claim of stability/gm)).toHaveLength(1);
    }
    expect(read('pairs.csv').split('\r\n').slice(1, 3)).toEqual([
      'Ana,Xi,1,1,2,1,fixed pair / not listed by mentor / not listed by mentee,ana@example.org',
      'Bo,Yan,2,2,1,1,in a tie for mentor,',
    ]);
    const given = ['--matching', 'pairs.csv', '--json'];
    expect((await inProcess('check', file, given)).json).toMatchObject({ quota: null, ordinaryStable: true });
    expect((await inProcess('least-disruption', file, given, NO_Z3)).json).toMatchObject({
      notion: 'ordinary',
      kept: 2,
      matching: { fixed: [['Ana', 'Xi']] },
    });
    const short = await inProcess('check', file, '--matching', write('short.json', [['Ana', 'Xi']]));
    expect([short.status, short.stdout]).toEqual([
      1,
      expect.stringContaining('1 pair blocks ordinary stability'),
    ]);
    await inProcess('solve', file, '--matchings-csv', 'all.csv', '--no-certify');
    const certified = await inProcess('certify', file, '--claimed', 'all.csv', NO_Z3, '--json');
    expect(certified.json).toMatchObject({ notion: 'ordinary', verdict: 'CERTIFIED' });
  });

  it("sets a market's own quota aside for the ordinary notion, and refuses a notion that does not fit", async () => {
    const file = write('own.json', { ...COMMITTEE, quota: 1 });
    expect(
      (await inProcess('solve', file, '--notion', 'ordinary', '--no-certify', '--json')).json.quota,
    ).toBe(null);
    const both = await inProcess('solve', file, '--notion', 'ordinary', '-q', 2);
    expect([both.status, both.stderr]).toEqual([2, expect.stringContaining('has no quota')]);
    const none = await inProcess('solve', write('none.json', COMMITTEE), '--notion', 'cutoff');
    expect([none.status, none.stderr]).toEqual([2, expect.stringContaining('needs a quota')]);
  });

  it('warns when the order of the rows decides, and only then', async () => {
    const sheet = (top) =>
      `Name,Role,Choice 1,Choice 2\nAna,mentor,Xi,Yan\nBo,mentor,Xi,\nXi,mentee,${top}\nYan,mentee,Ana,\n`;
    const warns = async (top, ...flags) => {
      const { json } = await inProcess(
        'solve',
        write('sheet.csv', sheet(top)),
        flags,
        '--no-certify',
        '--json',
      );
      return codes(json.warnings).includes('MERIT_NOT_CHOSEN');
    };
    expect(await warns('Ana,Bo', '-q', 1)).toBe(true);
    expect(await warns('Ana,Bo', '-q', 1, '--merit', 'lottery', '--seed', 'spring')).toBe(false);
    expect(await warns('Ana,Bo')).toBe(false);
    expect(await warns('Ana;Bo,')).toBe(true);
  });
});

describe('the library', () => {
  it('uses the ordinary notion in solve only when asked', async () => {
    await expect(library.solve(COMMITTEE)).rejects.toThrow('ordinary');
    const { quota, recommended, unfilled, notes } = await library.solve(COMMITTEE, ORDINARY);
    expect([quota, recommended.fixed, codes(notes)]).toEqual([
      null,
      [['Ana', 'Xi']],
      ['FIXED_PAIRS', 'THIS_TIE_BREAK'],
    ]);
    expect(unfilled).toMatchObject({ places: 2, remedies: REMEDIES });
    const { verdict, decision } = await library.verify(await library.bundle(COMMITTEE, ORDINARY), { z3 });
    expect([verdict, decision.pairs]).toEqual(['CERTIFIED', recommended.pairs]);
  });

  it('counts seats and fixed pairs against a large quota', async () => {
    const at = (quota) => library.solve(COMMITTEE, { quota, certify: false });
    expect(codes((await at(4)).warnings)).not.toContain('QUOTA_ABOVE_MARKET');
    expect(codes((await at(5)).warnings)).toContain('QUOTA_ABOVE_MARKET');
    expect(codes((await at(2)).notes)).not.toContain('ROOM_FOR_EVERYBODY');
    expect(codes((await at(4)).notes)).toContain('ROOM_FOR_EVERYBODY');
  });

  it('offers exactly the looser rules that fill more places, with the size that solving gives', async () => {
    const looser = { mutual: ['left', 'right', 'either', 'any'], either: ['any'], any: [] };
    const property = fc.asyncProperty(peopleAtQuota(), fc.boolean(), async ([market, quota], isOrdinary) => {
      const options = { ...(isOrdinary ? ORDINARY : { quota }), certify: false, limit: 0 };
      const { recommended, unfilled } = await library.solve(market, options);
      const remedies = [];
      for (const acceptable of looser[market.acceptable ?? 'mutual'] ?? ['either', 'any']) {
        const size = (await library.solve({ ...market, acceptable }, options)).recommended.pairs.length;
        if (size > recommended.pairs.length) remedies.push({ acceptable, size });
      }
      expect(unfilled?.remedies ?? []).toEqual(remedies);
      if (!isOrdinary) expect(unfilled?.places ?? 0).toBe(quota - recommended.pairs.length);
    });
    await fc.assert(property, { numRuns: 150 });
  });

  it('leaves out a rule that makes too many pairs, and says so', async () => {
    const side = (own, other, step) =>
      Array.from({ length: 800 }, (_, k) => ({ id: own + k, prefers: [other + ((k + step) % 800)] }));
    const market = { left: side('L', 'R', 0), right: side('R', 'L', 1) };
    const { unfilled } = await library.solve(market, { quota: 10, certify: false });
    expect(unfilled).toMatchObject({
      places: 10,
      untried: ['any'],
      reason: expect.stringContaining('640,000'),
    });
    expect(unfilled.remedies.map(({ size }) => size)).toEqual([10, 10, 10]);
  });

  it.skipIf(!hasShared)('gives the answers of the project centres', async () => {
    const market = await library.read(sharedPath('cases/real/project-centres.market.json'));
    for (const { quota, count, groups, recommended } of readShared(
      'cases/real/project-centres.expected.json',
    )) {
      const result = await library.solve(market, { quota, limit: 0, certify: false });
      expect(result).toMatchObject({ count, groups });
      expect({ ...result.recommended, size: result.recommended.pairs.length }).toMatchObject(recommended);
    }
  });

  it.skipIf(!hasShared).for(['2017-2018', '2018-2019', '2019-2020'])(
    'solves the year %s as published',
    async (year) => {
      const files = ['student_preference', 'project_preference', 'project_capacity'];
      const market = await library.read(
        files.map((name) => join(sharedPath('data/wpi'), year, `${name}.csv`)),
      );
      const centres = market.toJSON().right.length;
      for (const options of [ORDINARY, { quota: 600, z3 }]) {
        const { recommended, certificate } = await library.solve(market, { ...options, limit: 0 });
        expect(certificate.verdict).toBe('CERTIFIED');
        expect(recommended.pairs.length).toBeGreaterThanOrEqual(600);
        expect(recommended.cutoffs[1]).toBeLessThanOrEqual(centres);
      }
    },
  );
});

describe('GraphQL', () => {
  let server, api, id;
  beforeAll(async () => {
    server = await startServe();
    api = clientOf(server.url);
    const upload = 'mutation ($files: [FileInput!]!) { readMarket(files: $files) { id } }';
    id = (await api.data(upload, { files: [{ name: 'market.json', text: JSON.stringify(COMMITTEE) }] }))
      .readMarket.id;
  });
  afterAll(() => server?.stop());

  it('gives a market as it was written, counted in people', async () => {
    const fields = `acceptable mostPairs acceptablePairs left { people agents seats detailColumns }
      fixed { nodes { left right } } forbidden { totalCount }
      ana: person(side: LEFT, id: "Ana") { details { column value } }
      cy: person(side: LEFT, id: "Cy") { meritRank }
      bo: person(side: LEFT, id: "Bo") { tiers top: tiers(first: 1) } yan: person(side: RIGHT, id: "Yan") { refuses }`;
    expect(await api.market(id, fields)).toEqual({
      acceptable: 'MUTUAL',
      mostPairs: 2,
      acceptablePairs: 1,
      left: { people: 3, agents: 3, seats: 4, detailColumns: ['Email'] },
      fixed: { nodes: [{ left: 'Ana', right: 'Xi' }] },
      forbidden: { totalCount: 1 },
      ana: { details: [{ column: 'Email', value: 'ana@example.org' }] },
      cy: { meritRank: 3 },
      bo: { tiers: [['Xi', 'Yan'], ['Zoe']], top: [['Xi', 'Yan']] },
      yan: { refuses: ['Ana'] },
    });
  });

  it('takes rules and details in createMarket', async () => {
    const { createMarket } = await api.data(`mutation { createMarket(input: {
      acceptable: ANY, fixed: [{ left: "A", right: "X" }], forbidden: [{ left: "B", right: "Y" }],
      left: [{ id: "A", prefers: [], details: [{ column: "Room", value: "4" }] }, { id: "B", prefers: [] }],
      right: [{ id: "X", prefers: [] }, { id: "Y", prefers: [] }, { id: "Z", prefers: [], refuses: ["B"] }, { id: "W", prefers: [] }]
    }) { acceptable acceptablePairs mostPairs left { detailColumns } } }`);
    expect(createMarket).toEqual({
      acceptable: 'ANY',
      acceptablePairs: 1,
      mostPairs: 2,
      left: { detailColumns: ['Room'] },
    });
  });

  it('solves, checks and certifies with no quota', async () => {
    const runId = await api.finish(`solve(marketId: "${id}", notion: ORDINARY, proof: { z3: NEVER })`);
    const { stableSet, bundleUrl, ...run } = await api.run(
      runId,
      `quota notion verdict corrections { code } bundleUrl stableSet { quota notion notes { code }
        unfilled { places remedies { acceptable size } } groups { nodes { matchings { nodes { key } } } }
        recommended { key pairs { left right isFixed leftRank leftListing rightListing }
          explain(side: LEFT, id: "Cy") { hired } } }`,
    );
    expect(run).toEqual({ quota: null, notion: 'ORDINARY', verdict: 'CERTIFIED', corrections: [] });
    const { key, pairs } = stableSet.recommended;
    expect(stableSet).toMatchObject({
      quota: 2,
      notion: 'ORDINARY',
      groups: { nodes: [{ matchings: { nodes: [{ key }] } }] },
      unfilled: {
        places: 2,
        remedies: REMEDIES.map((each) => ({ ...each, acceptable: each.acceptable.toUpperCase() })),
      },
    });
    expect(pairs).toEqual([
      {
        left: 'Ana',
        right: 'Xi',
        isFixed: true,
        leftRank: 2,
        leftListing: 'UNLISTED',
        rightListing: 'UNLISTED',
      },
      { left: 'Bo', right: 'Yan', isFixed: false, leftRank: 1, leftListing: 'TIED', rightListing: 'ALONE' },
    ]);
    const found = await api.run(runId, `stableSet { matching(key: "${key}") { key ${PAIRS} } }`);
    expect([found.stableSet.matching.key, pairsOf(found.stableSet.matching.pairs)]).toEqual([
      key,
      pairsOf(pairs),
    ]);
    expect((await library.verify(await (await api.send(bundleUrl)).text(), { z3 })).verdict).toBe(
      'CERTIFIED',
    );

    const asked = await api.market(
      id,
      `runs(ordinary: true) { nodes { id } }
       check(notion: ORDINARY, pairs: [{ left: "Ana", right: "Xi" }]) { quota notion ordinaryStable blocking { totalCount } }`,
    );
    expect(asked).toEqual({
      runs: { nodes: [{ id: runId }] },
      check: { quota: 1, notion: 'ORDINARY', ordinaryStable: false, blocking: { totalCount: 1 } },
    });
    const list = '[{ pairs: [{ left: "Ana", right: "Xi" }] }]';
    const claim = await api.finish(
      `certifyClaimed(marketId: "${id}", notion: ORDINARY, matchings: ${list}, proof: { z3: NEVER })`,
    );
    expect(await api.run(claim, 'verdict')).toEqual({ verdict: 'REFUTED' });
  });

  it.for(['', ', notion: ORDINARY, quota: 2', ', notion: PAIRWISE, quota: 2'])(
    'refuses solve(marketId%s)',
    async (args) => {
      const { errors } = await server.graphql(`mutation { solve(marketId: "${id}"${args}) { id } }`);
      expect(errors[0].extensions.code).toBe('BAD_USER_INPUT');
    },
  );
});
