// The algorithm alone, in this process, on markets that are already in memory.
import { indexMarket } from '../dist/market/market.js';
import { cellSizes } from '../dist/solver/cell.js';
import { generateMarket } from '../dist/market/generate/index.js';
import { listMatchings } from '../dist/solver/listing.js';
import { outlookOf } from '../dist/solver/outlook.js';
import { solve } from '../dist/solver/stable-set.js';
import { walkFull, walkUnderFilled } from '../dist/solver/walk.js';
import { deferredAcceptance, solveEveryCell } from './baselines.js';
import { duration, printTable, ratio, timeOf, timesInTurn } from './measure.js';

const marketOf = (options) => indexMarket(generateMarket(options));
const whole = (n) => n.toLocaleString('en');
const nameOf = ({ kind = 'uniform', left, right = left, listLength }) =>
  `${kind} ${whole(left)} × ${whole(right)}, ${listLength ? `lists of ${listLength}` : 'complete'}`;

function groupsAndOutlook(market, quota) {
  const walks = [walkFull(market, quota, quota), walkUnderFilled(market, quota)];
  outlookOf(market, walks);
  return walks[0].sizes.length + walks[1].sizes.length;
}

printTable(
  'All groups and the hiring outlook, at q = n / 2',
  [
    [{ left: 100_000, listLength: 20 }, 5],
    [{ left: 1_000_000, listLength: 10 }, 5],
    [{ kind: 'correlated', left: 100_000, listLength: 20 }],
    [{ kind: 'popular-merit', left: 100_000, listLength: 20 }],
    [{ left: 100_000, right: 200_000, listLength: 20 }],
  ].map(([options, target]) => {
    const market = marketOf(options);
    const runs = options.left > 100_000 ? 5 : 15;
    let groups;
    const [baseline, walk] = timesInTurn(
      [() => deferredAcceptance(market), () => (groups = groupsAndOutlook(market, options.left / 2))],
      runs,
    );
    return {
      Market: nameOf(options),
      Groups: whole(groups),
      Time: duration(walk),
      'One deferred acceptance': duration(baseline),
      Ratio: ratio(walk / baseline, target),
    };
  }),
);

printTable(
  'The whole solve against one deferred acceptance in every cell, at q = n / 2',
  [{ left: 100 }, { left: 300 }].map((options) => {
    const market = marketOf(options);
    const [ours, plain] = [
      timeOf(() => solve(market, options.left / 2)),
      timeOf(() => solveEveryCell(market), 1),
    ];
    return {
      Market: nameOf(options),
      Solve: duration(ours),
      'Every cell': duration(plain),
      Faster: ratio(plain / ours),
    };
  }),
);

printTable(
  'A page of 20 matchings',
  [
    [{ left: 100_000, listLength: 20 }, 50_000],
    [{ kind: 'doubling', left: 32 }, 32],
  ].map(([options, quota]) => {
    const market = marketOf(options);
    const { groups } = solve(market, quota);
    const cursorAt = (share) => {
      if (groups.length > 1)
        return listMatchings(market, groups.slice(share * groups.length), { first: 1 }).items[0].cursor;
      // Any prefix of the rotations is a closed set.
      const [{ cursor }] = listMatchings(market, groups, { first: 1 }).items;
      return cursor.replace(/0+$/, (zeros) => 'f'.repeat(share * zeros.length).padEnd(zeros.length, '0'));
    };
    const pages = [null, ...[0.25, 0.5, 0.75, 0.99].map(cursorAt)].map(
      (after) => () => listMatchings(market, groups, { first: 20, after }),
    );
    const [first, ...deeper] = timesInTurn(pages, groups.length > 1 ? 15 : 201);
    const deep = Math.max(...deeper);
    return {
      Market: nameOf(options),
      First: duration(first),
      'Slowest deep': duration(deep),
      Ratio: ratio(deep / first, 2),
    };
  }),
);

const size = (market) => cellSizes(market, [market.left.size], [market.right.size])[0][0];
const sparse = (n) => ({ left: n, listLength: 20 });
const corners = {
  'q = 1': [sparse, () => 1],
  "q = the whole market's size": [sparse, size],
  'q = n': [sparse, (market) => market.left.size],
  'Thin, lists of 1, q = n': [(n) => ({ left: n, listLength: 1 }), (market) => market.left.size],
  'Thin, lists of 2, q = n': [(n) => ({ left: n, listLength: 2 }), (market) => market.left.size],
  'Thin, n × 100 n, lists of 1, q = n': [
    (n) => ({ left: n / 10, right: 10 * n, listLength: 1 }),
    (market) => market.left.size,
  ],
  'Thin, n / 10 × n, lists of 50, q = n': [
    (n) => ({ left: n / 10, right: n, listLength: 50 }),
    (market) => market.right.size,
  ],
  'Thin, n × n / 10, lists of 5, q = n': [
    (n) => ({ left: n, right: n / 10, listLength: 5 }),
    (market) => market.left.size,
  ],
  'The same list of 20, q = 10': [(n) => ({ kind: 'same-list', left: n, listLength: 20 }), () => 10],
  'The same list of 20, q = n': [
    (n) => ({ kind: 'same-list', left: n, listLength: 20 }),
    (market) => market.left.size,
  ],
  'The same complete list, q = n / 2': [
    (n) => ({ kind: 'same-list', left: Math.round(Math.sqrt(20 * n)) }),
    (market) => market.left.size >> 1,
  ],
  '20 × n, complete, q = 10': [(n) => ({ left: 20, right: n }), () => 10],
  '20 × n, complete, q = 21': [(n) => ({ left: 20, right: n }), () => 21],
  'n × 20, complete, q = 10': [(n) => ({ left: n, right: 20 }), () => 10],
  'n / 100 × n, lists of 200, q = n / 200': [
    (n) => ({ left: n / 100, right: n, listLength: 200 }),
    (market) => market.left.size / 2,
  ],
  'n × n / 100, lists of 5, q = n / 200': [
    (n) => ({ left: n, right: n / 100, listLength: 5 }),
    (market) => market.right.size / 2,
  ],
};

printTable(
  'Hard corners: the whole solve as the acceptable pairs grow tenfold (quadratic growth would be 100 ×)',
  Object.entries(corners).map(([corner, [optionsAt, quotaOf]]) => {
    const [small, large] = [10_000, 100_000].map((n) => {
      const market = marketOf(optionsAt(n));
      const quota = quotaOf(market);
      let groups;
      const ms = timeOf(() => ({ groups } = solve(market, quota)), 3);
      return { ms, pairs: market.left.partner.length, groups: groups.length };
    });
    return {
      Corner: corner,
      Pairs: whole(large.pairs),
      Groups: whole(large.groups),
      Time: duration(large.ms),
      Growth: ratio(large.ms / small.ms, 40),
    };
  }),
);
