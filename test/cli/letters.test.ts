import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import readXlsxFile from 'read-excel-file/node';
import { describe, expect, it } from 'vitest';
import { EXAMPLE, NO_Z3, ROOT, workbench } from './command.js';

const { inProcess, path, read, write } = workbench();
const verdictOf = async (name) => (await readXlsxFile(path(name))).at(-1).data.flat();

it('prints what docs/letters.md shows', async () => {
  cpSync(join(ROOT, 'examples'), path('examples'), { recursive: true });
  const blocks = [
    ...readFileSync(join(ROOT, 'docs/letters.md'), 'utf8').matchAll(/^```console\n([^]*?)^```/gm),
  ];
  const steps = blocks
    .map((match) => match[1])
    .join('')
    .split('$ qstable ')
    .slice(1);
  expect(steps).toHaveLength(5);
  for (const step of steps) {
    const [command, ...shown] = step.split('\n');
    const { status, stdout } = await inProcess(
      command.split(' '),
      command.startsWith('letters') ? [] : NO_Z3,
    );
    expect({ command, status }).toEqual({ command, status: 0 });
    for (const part of shown.join('\n').split('…')) expect(stdout).toContain(part.trim());
  }
});

describe('letters', () => {
  it("are about a result's chosen matching, as its workbook and bundle are", async () => {
    const { json: solved } = await inProcess(
      'solve',
      EXAMPLE,
      '--objective',
      'best-for-right',
      '--no-certify',
      '--json',
    );
    expect(solved.chosen.pairs).not.toEqual(solved.recommended.pairs);
    const { json } = await inProcess(
      'letters',
      EXAMPLE,
      '--matching',
      write('solved.json', solved),
      '--json',
    );
    const told = json.letters
      .filter(({ side }) => side === 'left')
      .flatMap(({ id, partners }) => partners.map((partner) => [id, partner]));
    expect(told).toEqual(solved.chosen.pairs);
  });

  it('warns of candour on standard error, in every form', async () => {
    for (const form of [[], ['--json'], ['--csv', 'candid.csv']]) {
      expect((await inProcess('letters', EXAMPLE, '--candid', form)).stderr).toContain('Candid letters tell');
    }
    expect(read('candid.csv')).toContain('ranked above you');
  });

  it("takes a template as Notepad saves it, and names the file's line in an error", async () => {
    writeFileSync(path('mail.txt'), Buffer.from('\ufeffChère {name},\r\n{partners}', 'utf16le'));
    const { json } = await inProcess('letters', EXAMPLE, '--template', 'mail.txt', '--json');
    expect(json.letters[0].text).toBe('Chère Amara,\nMateo');
    const { status, stderr } = await inProcess(
      'letters',
      EXAMPLE,
      '--template',
      write('bad.txt', '{result}\n{nmae}'),
    );
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining('bad.txt, line 2: There is no placeholder'),
    ]);
  });
});

describe('solve --workbook', () => {
  it('quotes the hash of the bundle beside it, and of no other', async () => {
    await inProcess(
      'solve',
      EXAMPLE,
      NO_Z3,
      '--objective',
      'worst-rank',
      '--workbook',
      'a.xlsx',
      '--bundle',
      'a.json',
    );
    expect(await verdictOf('a.xlsx')).toEqual(
      expect.arrayContaining(['CERTIFIED', JSON.parse(read('a.json')).hash]),
    );
    expect((await inProcess('verify', 'a.json', '--matching', 'a.xlsx', NO_Z3)).status).toBe(0);
    await inProcess('solve', EXAMPLE, '--no-certify', '--workbook', 'b.xlsx');
    expect(await verdictOf('b.xlsx')).toEqual(
      expect.arrayContaining(['NOT CERTIFIED', 'None was made with this workbook.']),
    );
    expect((await inProcess('verify', 'a.json', '--matching', 'b.xlsx', NO_Z3)).status).toBe(1);
  });

  it('says of a matching that is not stable that it is not, with no bundle', async () => {
    const own = write('own.json', [['Amara', 'Mateo']]);
    const { status } = await inProcess(
      'solve',
      EXAMPLE,
      '--matching',
      own,
      '--workbook',
      'c.xlsx',
      '--bundle',
      'c.json',
    );
    expect([status, (await verdictOf('c.xlsx'))[1], existsSync(path('c.json'))]).toEqual([
      1,
      'NOT STABLE',
      false,
    ]);
  });
});

describe("an output's name", () => {
  it.for([
    ['solve', '--csv', 'out.xlsx'],
    ['solve', '--matchings-csv', 'out.XLS'],
    ['solve', '--outlook-csv', 'out.ods'],
    ['solve', '--bundle', 'out.xlsx'],
    ['solve', '--workbook', 'out.csv'],
    ['letters', '--csv', 'out.docx'],
    ['convert', '--out', 'out.xlsx'],
  ])('is refused where it promises another kind of document: %s %s %s', async ([command, flag, name]) => {
    const { status, stderr } = await inProcess(command, EXAMPLE, flag, name);
    expect([status, existsSync(path(name))]).toEqual([2, false]);
    expect(stderr).toMatch(new RegExp(`${flag}: This writes .*End the name in`));
  });

  it('draws a warning where it promises other text', async () => {
    const { status, stderr } = await inProcess('convert', EXAMPLE, '--out', 'market.csv');
    expect([status, stderr]).toEqual([0, expect.stringContaining('Warning: --out: This writes JSON')]);
  });
});
