import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import { describe, expect, it } from 'vitest';
import { givenMatchingOf } from '../../src/market/lookup.js';
import { readPairs } from '../../src/market/read/index.js';
import { xlsxBytes } from '../../src/market/write/xlsx.js';
import { checkWorkbookFits, workbookBytes } from '../../src/questions/workbook.js';
import { anyResult, pairsIn, resultOf, withSides } from './any-result.js';

async function sheetsOf(bytes) {
  const sheets = await readXlsxFile(Buffer.from(bytes), { trim: false });
  return Object.fromEntries(sheets.map(({ sheet, data }) => [sheet, data]));
}

async function readBack(market, bytes) {
  const pairs = await readPairs({ name: 'round.xlsx', bytes }, { sides: market.roster.reading.sides });
  return givenMatchingOf(market, pairs, 'round.xlsx');
}

/** Made up. */
const ROUND = {
  fixed: [['Bo', 'Zoe']],
  left: [
    { id: 'Ana', prefers: [['Yan', 'Xi'], 'Wen'], capacity: 2, details: { Email: 'ana@example.org' } },
    { id: 'Bo', prefers: [] },
    { id: 'Cy', prefers: ['Wen'], eligible: false },
  ],
  right: [
    { id: 'Xi', prefers: ['Ana'] },
    { id: 'Yan', prefers: ['Ana'] },
    { id: 'Zoe', prefers: ['Bo'] },
    { id: 'Wen', prefers: ['Cy', 'Ana', 'Bo'], details: { Email: 'wen@example.org' } },
  ],
};
const STABLE = 'Ana-Xi Ana-Yan Bo-Zoe';
const CERTIFIED = { certificate: { verdict: 'CERTIFIED', claims: [], notes: [] }, bundleHash: 'sha256:abc' };

function roundSheets(text, proof) {
  const { market, question } = resultOf(ROUND, 3, pairsIn(text));
  return workbookBytes(withSides(market, 'mentor', 'mentee'), { ...question, ...proof }).then(sheetsOf);
}

describe('the workbook', () => {
  it('has the pairs, those left out, the summary, what was read and the verdict', async () => {
    const sheets = await roundSheets(STABLE, CERTIFIED);
    expect(Object.keys(sheets)).toEqual(['Pairs', 'Left out', 'Summary', 'What was read', 'Verdict']);
    expect(sheets.Pairs.slice(1)).toEqual([
      ['Ana', 'Xi', null, 1, 1, 'in a tie for mentor', 1, 1, 'ana@example.org', null],
      ['Ana', 'Yan', null, 1, 1, 'in a tie for mentor', 1, 2, 'ana@example.org', null],
      ['Bo', 'Zoe', 'fixed', null, 1, 'not listed by mentor', 2, 3, null, null],
    ]);
    expect(sheets['Left out'].slice(1)).toEqual([
      ['mentor', 'Cy', null, 'Not eligible.', null],
      [
        'mentee',
        'Wen',
        4,
        'Outside the merit cutoff, which is rank 2. Their choices: 1 not eligible; 1 preferred others; 1 taken up by fixed pairs.',
        'wen@example.org',
      ],
    ]);
    expect(sheets.Summary).toContainEqual(['1st choice', 2, 3, null]);
    expect(sheets.Summary).toContainEqual(['Ana', 2, 2, 0]);
    expect(sheets['What was read']).toContainEqual(['Quota', 'At most 3 pairs.']);
    expect(sheets.Verdict.flat()).toEqual(expect.arrayContaining(['CERTIFIED', 'sha256:abc']));
  });

  it.for([
    [STABLE, {}, 'NOT CERTIFIED'],
    [STABLE, { certificate: { ...CERTIFIED.certificate, verdict: 'PARTIAL' } }, 'PARTIAL'],
    ['Ana-Xi Ana-Wen Bo-Zoe', CERTIFIED, 'NOT STABLE'],
    ['Ana-Xi Ana-Yan Cy-Wen', CERTIFIED, 'NOT STABLE'],
  ])('never calls %s certified without grounds (%#)', async ([text, proof, verdict]) => {
    const { Verdict } = await roundSheets(text, proof);
    expect(Verdict[0][1]).toBe(verdict);
    expect(Verdict.flat()).not.toContain('sha256:abc');
  });

  it('reads back as any matching that it was written from', async () => {
    const property = fc.asyncProperty(anyResult(), async ({ market, question: { quota, ...given } }) => {
      const back = await readBack(market, await workbookBytes(market, { quota, ...given }));
      expect({ ...back, barred: back.barred.toSorted() }).toEqual({
        ...given,
        barred: given.barred.toSorted(),
      });
    });
    await fc.assert(property, { numRuns: 15 });
  });

  it("keeps users' text as text", async () => {
    const ids = [
      '007',
      '7',
      '=A1',
      "'=A1",
      '+1',
      '1e3',
      '1.5',
      'TRUE',
      '3/4',
      'constructor',
      '__proto__',
      '_x0041_',
      'a<b>&"',
      'a\u0007b',
      '😀',
      'left',
    ];
    const side = ids.map((id) => ({ id, prefers: ids, details: { Note: id } }));
    const pairs = ids.map((id, at) => [id, ids.at(at - 1)]);
    const { market, question } = resultOf({ left: side, right: side }, null, pairs);
    const bytes = await workbookBytes(market, question);
    const { Pairs } = await sheetsOf(bytes);
    expect(Pairs.slice(1).map((row) => [...row.slice(0, 2), ...row.slice(-2)])).toEqual(
      pairs.map((pair) => [...pair, ...pair]),
    );
    expect((await readBack(market, bytes)).matching).toEqual(question.matching);
    expect(
      Object.values(unzipSync(bytes))
        .map((part) => strFromU8(part))
        .join(''),
    ).not.toMatch(/<f[ >]/);
  });

  it('reads back once edited: rows changed, sheets reordered, and a number typed for an id', async () => {
    const side = ['007', '008'].map((id) => ({ id, prefers: ['007', '008'] }));
    const { market, question } = resultOf({ left: side, right: side }, null, pairsIn('007-007 008-008'));
    const sheets = await sheetsOf(await workbookBytes(market, question));
    const Pairs = [sheets.Pairs[0], ['008', 7, 'agreed in the meeting'], [], ['007', null]];
    const edited = Object.entries({ ...sheets, Pairs }).map(([name, rows]) => ({ name, rows }));
    expect([...(await readBack(market, await xlsxBytes(edited.reverse()))).matching]).toEqual([-1, 0]);
  });

  it('gives a wrapped paragraph its height, and prints one page wide', async () => {
    const rows = [[{ paragraph: 'Short.' }], [{ paragraph: 'word '.repeat(50) }]];
    const xml = strFromU8(unzipSync(await xlsxBytes([{ name: 'Text', rows }]))['xl/worksheets/sheet1.xml']);
    expect(xml.match(/ ht="\d+"/g)).toEqual([' ht="45"']);
    expect(xml).toMatch(
      /<worksheet[^>]*><sheetPr><pageSetUpPr fitToPage="1"\/>.*<pageSetup fitToHeight="0" /,
    );
  });

  it('cuts a text that no cell can hold, and refuses a market that no workbook can', async () => {
    const { Long } = await sheetsOf(await xlsxBytes([{ name: 'Long', rows: [['x'.repeat(40_000)]] }]));
    expect(Long[0][0]).toMatch(/^x{32765}…$/);
    const { roster } = resultOf(ROUND, 3, []).market;
    const crowded = { ...roster, left: { ...roster.left, ids: { length: 300_000 } } };
    expect(() => checkWorkbookFits(crowded, '--workbook')).toThrow(
      '--workbook: This market is too large for a workbook: it has 300,004 people, and with 10 columns the limit is 200,000.',
    );
  });
});
