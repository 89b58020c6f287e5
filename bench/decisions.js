// What each decision costs beside a solve. Usage: node bench/decisions.js [MARKET.json QUOTA]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { asGiven } from '../dist/market/lookup.js';
import { indexMarket } from '../dist/market/market.js';
import { namePairs } from '../dist/market/names.js';
import { rosterOf } from '../dist/market/native.js';
import { checkMatching } from '../dist/solver/check.js';
import { answerExplain } from '../dist/questions/explain.js';
import { OBJECTIVES } from '../dist/market/objectives.js';
import { choose, leastDisruption } from '../dist/solver/choose.js';
import { ladder } from '../dist/solver/ladder.js';
import { solve } from '../dist/solver/stable-set.js';
import { splitStep } from '../dist/solver/step.js';
import {
  duration,
  median,
  memory,
  printTable,
  processOf,
  QSTABLE,
  ratio,
  scratchFolder,
  timeOf,
} from './measure.js';

const PROJECT_SEATS = fileURLToPath(
  new URL('../../shared/cases/real/project-seats.market.json', import.meta.url),
);
const ROUNDS = 21;

const file = process.argv[2] ?? PROJECT_SEATS;
const quota = Number(process.argv[3] ?? 600);
if (file === PROJECT_SEATS && !existsSync(file)) {
  console.log(
    '\nDecisions: skipped, since the public data is absent. Name a native market and a quota to run it.',
  );
  process.exit();
}

const market = indexMarket(rosterOf(JSON.parse(readFileSync(file, 'utf8'))));
const inForce = solve(market, quota).recommended.matching;
const matchingFile = join(scratchFolder(), 'in-force.json');
writeFileSync(matchingFile, JSON.stringify(namePairs(market, inForce)));
// The last in merit is the likeliest to be owed a reason for every choice.
const person = market.roster.left.ids.length - 1;

const at = (q) => ['--quota', String(q)];
const stepTo = (to) => ({
  name: `step to ${to}`,
  args: ['step', '--from', String(quota), '--to', String(to), '--no-certify'],
  work: () => splitStep(solve(market, quota), solve(market, to)),
  target: 3,
});
const questions = [
  { name: 'solve', args: ['solve', ...at(quota), '--no-certify'], work: () => solve(market, quota) },
  stepTo(quota + 1),
  stepTo(Math.ceil(quota / 2)),
  {
    name: `least disruption at ${quota + 1}`,
    args: ['least-disruption', '--matching', matchingFile, ...at(quota + 1), '--no-certify'],
    work: () => leastDisruption(market, solve(market, quota + 1), asGiven(inForce)),
    target: 3,
  },
  ...OBJECTIVES.filter((objective) => objective !== 'recommended').map((objective) => ({
    name: `objective ${objective}`,
    args: ['solve', ...at(quota), '--objective', objective, '--no-certify'],
    work: () => choose(market, solve(market, quota), objective),
    target: 3,
  })),
  {
    name: 'check',
    args: ['check', '--matching', matchingFile, ...at(quota)],
    work: () => checkMatching(market, quota, inForce),
    target: 1,
  },
  {
    name: 'explain',
    args: [
      'explain',
      '--side',
      'left',
      '--person',
      market.roster.left.ids[person],
      '--matching',
      matchingFile,
      ...at(quota),
    ],
    work: () =>
      answerExplain(market, {
        quota,
        matching: inForce,
        side: 'left',
        person: market.roster.left.ids[person],
      }),
    target: 1,
  },
];

// The commands take turns, so that a slow spell of the machine falls on all alike.
const command = ([name, ...flags]) => processOf([QSTABLE, name, file, ...flags, '--json'], { runs: 1 });
const rounds = Array.from({ length: ROUNDS }, () => questions.map(({ args }) => command(args)));
const whole = (i, measure) => median(rounds.map((round) => round[i][measure]));
const alone = questions.map(({ work }) => timeOf(work, 15));
printTable(
  `Decisions on ${basename(file)} at quota ${quota}, without certifying`,
  questions.map(({ name, target }, i) => ({
    Question: name,
    'Whole command': duration(whole(i, 'ms')),
    'Against solve': ratio(whole(i, 'ms') / whole(0, 'ms'), target),
    'Peak memory': memory(whole(i, 'mib')),
    'Solver alone': duration(alone[i]),
  })),
);

const top = Math.min(market.left.size, market.right.size);
const ranges = [
  [quota, quota + 9],
  [1, top],
];
printTable(
  'The quota ladder against solving each quota in turn',
  ranges.map(([from, to]) => {
    const together = timeOf(() => ladder(market, from, to), 3);
    const inTurn = timeOf(() => {
      for (let q = from; q <= to; q++) solve(market, q);
    }, 1);
    return {
      Quotas: `${from} to ${to}`,
      Ladder: duration(together),
      'Each in turn': duration(inTurn),
      Ratio: ratio(together / inTurn, 1),
      'Whole command': duration(command(['ladder', '--from', String(from), '--to', String(to)]).ms),
    };
  }),
);
