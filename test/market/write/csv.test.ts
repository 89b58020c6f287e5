import { expect, it } from 'vitest';
import { namePairs } from '../../../src/market/names.js';
import { readClaimed, readPairs } from '../../../src/market/read/index.js';
import { csvLines, matchingCsv, matchingsCsv, outlookCsv, stepCsv } from '../../../src/market/write/csv.js';
import { marketOf } from '../../markets.js';
import { file } from '../files.js';

const sides = { left: 'mentor', right: 'mentee' };
const market = marketOf({
  sides,
  left: [
    { id: 'Out', prefers: [], eligible: false },
    { id: '=Ana', prefers: ['Omar, "O"', "'+Xi"], capacity: 2 },
    { id: 'Bo', prefers: ["'+Xi"] },
  ],
  right: [
    { id: "'+Xi", prefers: ['=Ana', 'Bo'] },
    { id: 'Omar, "O"', prefers: ['=Ana'] },
  ],
});
const [full, empty] = [Int32Array.of(1, 0), Int32Array.of(-1, -1)];
const text = (lines) => [...lines].join('');
const HEADER =
  'mentor,mentee,mentor merit rank,mentee merit rank,rank given by mentor,rank given by mentee\r\n';

it('writes a matching for Excel, with ranks that count people and not seats', () => {
  expect(text(matchingCsv(market, full))).toBe(
    `\ufeff${HEADER}'=Ana,"Omar, ""O""",1,2,1,1\r\nBo,''+Xi,2,1,1,2\r\n`,
  );
});

it('lets no cell start a formula', () => {
  const cells = ['=1', '+1', '-1', '@a', '\t=1', ' =1', '＝1', 'a;=1', 'a-b', -1, null];
  expect([...csvLines(['h'], [cells])][1]).toBe(`'=1,'+1,'-1,'@a,"'\t=1",' =1,'＝1,"a;=1",a-b,-1,\r\n`);
});

it('writes the outlook by people', () => {
  const outlook = { left: Uint8Array.of(2, 1), right: Uint8Array.of(1, 0) };
  expect([...outlookCsv(market, outlook)].slice(1, 5)).toEqual([
    'mentor,Out,,never\r\n',
    "mentor,'=Ana,1,always\r\n",
    'mentor,Bo,2,sometimes\r\n',
    "mentee,''+Xi,1,sometimes\r\n",
  ]);
});

it('writes a step', () => {
  expect(text(stepCsv(market, { kept: [], lost: [empty], gained: [Int32Array.of(1, -1)] }))).toBe(
    `\ufeffchange,matching,${HEADER}lost,1,,,,,,\r\ngained,1,Bo,''+Xi,2,1,1,2\r\n`,
  );
});

it('writes what reads back the same', async () => {
  const pairs = namePairs(market, full);
  expect(await readPairs(file('m.csv', text(matchingCsv(market, full))), { sides })).toEqual(pairs);
  expect(await readPairs(file('m.csv', text(matchingCsv(market, empty))), { sides })).toEqual([]);
  expect(await readClaimed(file('m.csv', text(matchingsCsv(market, [full, empty]))), { sides })).toEqual([
    pairs,
    [],
  ]);
});
