/** Asks a release's command line and library every question, and keeps its bundles and some forgeries of them. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { argumentsOf, FIXTURES, flagsIn, MARKETS, parseFile, quotaOf } from './fixtures.js';

const COMMANDS =
  `solve step least-disruption ladder check explain grid certify verify keygen convert generate submit
  serve api worker backup restore`
    .split(/\s+/)
    .concat('keys create', 'keys list', 'keys revoke');

const read = (name) => readFileSync(join(FIXTURES, name), 'utf8');
const write = (name, value) => writeFileSync(join(FIXTURES, name), `${JSON.stringify(value)}\n`);

function canonical(value) {
  if (Array.isArray(value)) return `[${value.map(canonical)}]`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`)}}`;
}

function hashAgain(bundle) {
  const content = Object.entries(bundle).filter(([key]) => key !== 'hash' && key !== 'signature');
  bundle.hash = createHash('sha256')
    .update(canonical(Object.fromEntries(content)))
    .digest('hex');
}

function swapPartners({ result: { recommended } }) {
  const [first] = recommended.pairs;
  const other = recommended.pairs.findLast(([, right]) => right !== first[1]);
  [first[1], other[1]] = [other[1], first[1]];
}

function hideGroup({ result }) {
  const at = result.groups.findIndex(({ cutoffs }) => `${cutoffs}` !== `${result.recommended.cutoffs}`);
  const [hidden] = result.groups.splice(at, 1);
  result.count = String(result.count - hidden.count);
  result.matchings = result.matchings.filter(({ cutoffs }) => `${cutoffs}` !== `${hidden.cutoffs}`);
}

function recommendWorse({ result }) {
  result.recommended = result.matchings.find(({ meritSum }) => meritSum > result.recommended.meritSum);
}

/** The forgery's name, the bundle that it starts from, and the edit. All but the first are hashed again. */
const FORGERIES = [
  ['stale-hash', 'one-to-one', (bundle) => (bundle.market.name = 'Another round')],
  ['stale-signature', 'one-to-one.signed', (bundle) => (bundle.market.name = 'Another round')],
  ['partners-swapped', 'one-to-one', swapPartners],
  ['group-hidden', 'one-to-one', hideGroup],
  ['worse-recommended', 'ineligible', recommendWorse],
  ['list-reversed', 'one-to-one', ({ market }) => market.left[0].prefers.reverse()],
  [
    'outlook-changed',
    'ties-by-merit',
    ({ result }) => result.neverHired.left.push(result.alwaysHired.left.pop()),
  ],
  ['count-raised', 'ties-by-lottery', ({ result }) => (result.count = String(Number(result.count) + 1))],
  ['seats-group-hidden', 'seats-left', hideGroup],
  ['seats-partners-swapped', 'seats-right', swapPartners],
];

export function recordCommands(release) {
  const run = (...args) =>
    spawnSync(process.execPath, [join(release, 'dist/cli/main.js'), ...args.flat().map(String)], {
      cwd: FIXTURES,
      encoding: 'utf8',
    });
  const commands = [];
  function record(market, line) {
    const args = line.flat().flatMap((part) => String(part).split(' '));
    const { status, stdout } = run(args);
    const files = {};
    for (const name of args.filter((arg) => arg.startsWith('out-'))) {
      files[name] = parseFile(name, read(name));
      rmSync(join(FIXTURES, name));
    }
    commands.push({ market, args, status, json: JSON.parse(stdout), files });
    return commands.at(-1).json;
  }

  for (const folder of ['bundles', 'matchings']) mkdirSync(join(FIXTURES, folder));
  run('keygen', 'bundles/office.pem');
  run('keygen', 'bundles/stranger.pem');

  for (const name of Object.keys(MARKETS)) {
    const [market, quota] = [argumentsOf(name), quotaOf(name)];
    const ask = (command, ...rest) => record(name, [command, market, ...rest, '--json']);
    const prove = (command, ...rest) => ask(command, `--quota ${quota} --z3 never`, ...rest);

    const solved = prove(
      'solve',
      '--csv out-pairs.csv --matchings-csv out-all.csv --outlook-csv out-outlook.csv',
    );
    const [stable, short, all, some] = ['stable', 'short', 'all', 'some'].map(
      (each) => `matchings/${name}.${each}.json`,
    );
    write(stable, solved.recommended.pairs);
    write(short, solved.recommended.pairs.slice(1));
    const lists = solved.matchings.map(({ pairs }) => ({ pairs }));
    write(all, { matchings: lists });
    write(some, { matchings: lists.slice(1) });

    prove('solve', '--notion pairwise --limit 200');
    prove('solve', '--objective best-for-right');
    prove('certify', '--claimed', all);
    prove('certify', '--claimed', some);
    ask('step', `--from ${quota - 1} --to ${quota} --z3 never --csv out-step.csv`);
    ask('step', `--from ${quota - 1} --to ${quota} --z3 never --method paper`);
    ask('least-disruption', `--quota ${quota + 1} --z3 never --matching`, stable);
    ask('ladder', '--from 1 --to 5');
    for (const matching of [stable, short]) ask('check', `--quota ${quota} --matching`, matching);
    for (const person of ['Ana', 'Bo'])
      ask('explain', `--quota ${quota} --person ${person} --matching`, stable);
    ask('grid');
    ask('grid', '--cell 2,2');
    ask('grid', '--matching', stable);
    record(name, ['convert', market]);

    run('solve', market, '--quota', quota, '--bundle', `bundles/${name}.json`);
    run(
      'solve',
      market,
      '--quota',
      quota,
      '--z3',
      'never',
      '--bundle',
      `bundles/${name}.signed.json`,
      '--key',
      'bundles/office.pem',
    );
  }

  const plain = argumentsOf('one-to-one');
  record('one-to-one', ['solve', plain, '--json']);
  record('one-to-one', ['solve', plain, '--quota 9 --limit 2 --no-certify --json']);
  for (const objective of ['best-for-left', 'rank-sum', 'worst-rank'])
    record('one-to-one', ['solve', plain, `--quota 4 --objective ${objective} --z3 never --json`]);
  record('one-to-one', ['step', plain, '--from 4 --to 2 --z3 never --json']);
  record('one-to-one', ['explain', plain, '--person Eli --discreet --json']);
  record('one-to-one', ['check', plain, '--quota 2 --matching matchings/one-to-one.stable.json --json']);
  record('one-to-one', ['solve', plain, '--quota 0 --json']);
  for (const kind of ['uniform', 'correlated', 'popular-merit', 'same-list', 'doubling'])
    record('one-to-one', [`generate --left 4 --seed spring --kind ${kind}`]);

  const verifications = [];
  const verify = (line) => {
    record(null, [`verify ${line} --json`]);
    verifications.push(commands.pop());
  };
  for (const name of Object.keys(MARKETS)) {
    verify(`bundles/${name}.json --z3 never`);
    verify(
      `bundles/${name}.signed.json --z3 never --key bundles/office.pem.pub --market ${argumentsOf(name).join(' ')}`,
    );
  }
  verify('bundles/two-hired-people-object.json');
  verify('bundles/one-to-one.signed.json --z3 never --key bundles/stranger.pem.pub');
  verify('bundles/one-to-one.json --z3 never --key bundles/office.pem.pub');
  verify('bundles/one-to-one.json --z3 never --market markets/ineligible.json');
  verify('bundles/ties-by-lottery.json --z3 never --market markets/ties.json');
  for (const [name, source, edit] of FORGERIES) {
    const bundle = JSON.parse(read(`bundles/${source}.json`));
    edit(bundle);
    if (name !== 'stale-hash') hashAgain(bundle);
    write(`bundles/forged-${name}.json`, bundle);
    verify(`bundles/forged-${name}.json --z3 never`);
  }
  for (const name of ['office', 'stranger']) rmSync(join(FIXTURES, `bundles/${name}.pem`));

  const flags = Object.fromEntries(
    COMMANDS.map((name) => [name, flagsIn(run(name.split(' '), '--help').stdout)]),
  );
  return { commands, verifications, flags };
}

export async function recordLibrary(release) {
  const library = await import(join(release, 'dist/index.js'));
  const markets = {};
  for (const [name, { file, options }] of Object.entries(MARKETS)) {
    const market = await library.read(join(FIXTURES, 'markets', file), options);
    const [quota, z3] = [quotaOf(name), 'never'];
    const calls = [
      ['solve', { quota, z3, objective: 'rank-sum' }],
      ['solve', { quota: 1, z3, notion: 'pairwise' }],
      ['step', { from: 1, to: 2, z3 }],
      ['check', JSON.parse(read(`matchings/${name}.short.json`)), { quota }],
      ['certify', JSON.parse(read(`matchings/${name}.some.json`)), { quota, z3 }],
    ];
    markets[name] = { market: market.toJSON(), calls: [] };
    for (const [call, ...args] of calls)
      markets[name].calls.push({ call, args, result: await library[call](market, ...args) });
  }
  return { exports: Object.keys(library), markets };
}
