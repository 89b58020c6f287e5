import { expect, it } from 'vitest';
import { matchingOf } from '../../../src/market/lookup.js';
import { readClaimed, readPairs } from '../../../src/market/read/index.js';
import { marketOf } from '../../markets.js';
import { file, refusal, workbookOf } from '../files.js';

const pairs = [
  ['Ana', 'Xi'],
  ['Bo', '7'],
];
const sides = { left: 'coaches', right: 'players' };

it.each([
  ['m.json', '[["Ana", "Xi"], ["Bo", 7]]'],
  ['m.json', '{"pairs": [{"left": "Ana", "right": "Xi"}, {"left": "Bo", "right": "7"}]}'],
  ['m.json', JSON.stringify({ recommended: { pairs }, matchings: [] })],
  ['m.csv', 'Ana,Xi\nBo,7'],
  ['m.csv', 'left,right\nAna,Xi\nCem,\nBo,7'],
  ['m.csv', 'Tutor;Pupil\r\nAna;Xi\r\nBo;7'],
  ['m.csv', 'Our pairs\n\nnote,players,coaches\nfine,Xi,Ana\n,7,Bo'],
  ['m.csv', 'Player,Coach\nXi,Ana\n7,Bo'],
  [
    'm.xlsx',
    workbookOf({
      Pairs: [
        ['Ana', 'Xi'],
        ['Bo', 7],
      ],
    }),
  ],
])('reads a matching from %s, case %#', async (name, content) => {
  expect(await readPairs(file(name, content), { sides })).toEqual(pairs);
});

it('does not take a pair for a header', async () => {
  const numbered = [
    ['Mentor 1', 'Mentee 1'],
    ['Mentor 2', 'Mentee 2'],
  ];
  const options = { sides: { left: 'mentor', right: 'mentee' } };
  expect(await readPairs(file('m.csv', numbered.join('\n')), options)).toEqual(numbered);
  expect(await readPairs(file('m.csv', '1,0\n0,1'), { sides: { left: '0', right: '1' } })).toEqual([
    ['1', '0'],
    ['0', '1'],
  ]);
});

it.each([
  ['r.json', JSON.stringify({ matchings: [{ pairs }, { pairs: [pairs[0]] }] })],
  ['r.csv', 'matching,left,right\nA,Ana,Xi\nB,Ana,Xi\nA,Bo,7'],
  ['r.csv', '1,Ana,Xi\n1,Bo,7\n2,Ana,Xi'],
])('reads a list of matchings from %s, case %#', async (name, content) => {
  expect(await readClaimed(file(name, content))).toEqual([pairs, [pairs[0]]]);
});

it('names the row and column of an unknown name', async () => {
  const market = marketOf({ left: [{ id: 'Ana', prefers: [] }], right: [{ id: 'Yan', prefers: [] }] });
  const read = await readPairs(file('m.csv', 'right,left\n\nYann,Ana'));
  expect(await refusal(() => matchingOf(market, read, 'm'))).toMatch(/^m.csv, row 3, column A: "Yann"/);
});

it.each([
  ['m.json', '[["Ana"], 3]', 'm.json, [1]: This must be a pair of ids'],
  ['m.json', '{}', 'm.json, pairs: This must be a list of pairs'],
  ['m.csv', 'Ana,Xi,Yan', 'two columns'],
  ['m.csv', '1,Ana,Xi\n2,Bo,Xi', 'One matching is needed, but the file has 2.'],
])('refuses %s holding %j', async (name, content, message) => {
  expect(await refusal(readPairs(file(name, content)))).toContain(message);
});
