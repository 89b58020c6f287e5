import { expect, it } from 'vitest';
import { previewFiles } from '../../../src/market/read/index.js';
import { file } from '../files.js';

const filesWith = (mentees) => [
  file('mentors.csv', 'name,choice 1,choice 2\nAna,Xi,Sunny\nBo,Sunny,Xi\n'),
  file('mentees.csv', `name,choice 1\n${mentees.map((name) => `${name},Ana\n`).join('')}`),
];

it('gives an unknown name once, with the message of its problems and who could be meant', async () => {
  const { problems, unknownNames } = await previewFiles(filesWith(['Xi', 'Yan']));
  expect(problems).toHaveLength(2);
  expect(unknownNames).toEqual([{ name: 'Sunny', message: problems[1].message, candidates: ['Xi', 'Yan'] }]);
});

it('gives no candidates, rather than some, on a large side', async () => {
  const many = Array.from({ length: 1000 }, (_, at) => `Mentee ${at}`);
  expect((await previewFiles(filesWith(['Xi', ...many]))).unknownNames[0].candidates).toEqual([]);
});

it('counts the people that a settlement adds', async () => {
  expect((await previewFiles(filesWith(['Xi', 'Yan']), { unknown: 'add' })).sides).toEqual([
    { name: 'mentors', people: 2 },
    { name: 'mentees', people: 3 },
  ]);
});
