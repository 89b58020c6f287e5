import { describe, expect, it } from 'vitest';
import { codesOf, read, refusal, sketch, workbookOf } from '../files.js';

const MARKET = 'Ana: Yan Xi, Bo: Xi | Xi: Ana Bo, Yan: Ana';
const PEOPLE = ['m,Ana,Yan,Xi', 'm,Bo,Xi', 'e,Xi,Ana,Bo', 'e,Yan,Ana'];
const lines = (...rows) => rows.join('\n');

async function expectRead(files, market = MARKET, codes = [], options = {}) {
  const roster = await read(typeof files === 'string' ? { 't.csv': files } : files, options);
  expect([sketch(roster), codesOf(roster)]).toEqual([market, codes]);
}

describe('headers as people write them', () => {
  it.each([
    'Choice A,Choice B',
    'Choice,Choice.1',
    'Partner 1,Partner 2',
    '1. Wahl,2. Wahl',
    'First choice (say why below),"If your first choice is full, who is your second choice?"',
    'Rank your top two [1],Rank your top two [2]',
  ])('finds the choices under %s', (headers) => expectRead(lines(`Role,Name,${headers}`, ...PEOPLE)));

  it('says when it takes choices from left to right, and takes no preferred name for one', async () => {
    await expectRead(lines('Role,Name,Top choice,Backup', ...PEOPLE), MARKET, ['CHOICE_ASSUMED']);
    await expectRead('Role,Name,Preferred name,1st\nm,A,A,X\ne,X,X,A', 'A: X | X: A');
    const slip = lines('Role,Name,Choice A,Choice B', 'm,Ana,Xi,Yann', 'e,Xi,Ana', 'e,Yan,Ana');
    expect(await refusal(read({ 't.csv': slip }))).toContain('Did you mean "Yan"?');
  });

  it('leaves out a choice of something else, but not a column with one misspelt name', async () => {
    const withThird = (header, cell) =>
      lines(`Role,Name,First choice,Second choice,${header}`, `${PEOPLE[0]},${cell}`, ...PEOPLE.slice(1));
    await expectRead(withThird('First choice of day', 'Monday'), MARKET, ['NOT_A_CHOICE']);
    await expectRead(withThird('My mentee last year', 'Xi'), MARKET, ['UNREAD_COLUMN']);
    expect(await refusal(read({ 't.csv': withThird('Third choice', 'Zed') }))).toContain('"Zed" is unknown');
  });

  it.each([
    ['Interview score', '71', '--merit-column'],
    ['Capcity', '2', '--capacity-column'],
    ['Approved', 'no', '--eligible-column'],
  ])('warns that %s was not used', async (header, cell, flag) => {
    const { warnings } = await read({
      't.csv': lines(`Role,Name,choice 1,${header}`, `m,A,X,${cell}`, 'e,X,A'),
    });
    expect(warnings).toMatchObject([{ code: 'UNUSED_COLUMN', message: expect.stringContaining(flag) }]);
  });

  it('names the way out when "Rank" is a job title', async () => {
    const files = { 't.csv': 'Role,Name,Rank,1st\nm,A,Professor,X\ne,X,,A' };
    expect(await refusal(read(files))).toMatch(/^t.csv, row 1, column C: .*--merit file-order\.$/);
    await expectRead(files, 'A: X | X: A', [], { merit: 'file-order' });
  });

  it('finds who rates whom under the names of the sides', () =>
    expectRead({
      'by mentors.csv': 'mentor,mentee,score\nAna,Xi,5\nAna,Yan,9\nBo,Xi,4',
      'by mentees.csv': 'mentor,mentee,score\nAna,Xi,8\nBo,Xi,4\nAna,Yan,5',
    }));
});

describe('a scale that is spelt out', () => {
  it.each([
    ['Score (1 = best)', 'B:, A: | X:'],
    ['Merit (lower is better)', 'B:, A: | X:'],
    ['Rank (10 = best)', 'A:, B: | X:'],
    ['Score out of 10', 'A:, B: | X:'],
  ])('turns merit under %s', (header, market) =>
    expectRead(lines(`side,name,${header},choice 1`, 'm,A,7', 'm,B,3', 'e,X,1'), market),
  );

  it.each([
    ['Rate each (1 = most keen, 5 = least)', '1', '3'],
    ['Rank each from 1 (lowest) to 5 (highest)', '5', '3'],
    ['In order to match you, how keen are you? 5 is most', '5', '3'],
    ['Rank 1 to 5 (best first)', '1', '3'],
    ['Round 1 - Top people: rate each', '5', '3'],
    ['Whom?', '5 (Excellent)', '3 (Fair)'],
    ['Rate each', '1 - Excellent', '3 - Fair'],
    ['Whom?', 'Top choice', '2nd (backup)'],
  ])('turns the lists under %s', (question, best, next) =>
    expectRead(
      lines(
        `Name,Role,${['Xi', 'Yan (Law)', 'Ana', 'Bo'].map((name) => `"${question} [${name}]"`)}`,
        `Ana,m,${next},${best}`,
        `Bo,m,${best}`,
        `Xi,e,,,${best},${next}`,
        `Yan,e,,,${best}`,
      ),
    ),
  );

  it('turns a matrix by its title, and doubts one of tied ranks', async () => {
    const [a, b] = [',Xi,Yan\nAna,3,1\nBo,1,', ',Ana,Bo\nXi,1,3\nYan,1,'];
    await expectRead({ 'a.csv': `1 = best\n${a}`, 'b.csv': `Rankings\n${b}` });
    const tied = await read({ 'a.csv': ',X,Y,Z\nA,1,1,3', 'b.csv': ',A\nX,5\nY,5\nZ,5' });
    expect(codesOf(tied)).toEqual(['VALUES_MAY_BE_RANKS']);
  });
});

describe('tables as people lay them out', () => {
  const [mentors, mentees] = ['Ana,Yan,Xi\nBo,Xi', 'Xi,Ana,Bo\nYan,Ana'];
  const aSide = (header) => ({ 'm.csv': `${header}\n${mentors}`, 'e.csv': `${header}\n${mentees}` });

  it.each([
    [
      'one side under the other',
      lines('Mentors', 'Name,1st,2nd', mentors, '', 'Mentees', 'Name,1st,2nd', mentees),
    ],
    ['one matrix under the other', ',Xi,Yan\nAna,5,9\nBo,4,\n\n,Ana,Bo\nXi,8,4\nYan,5,'],
    ['a header on two rows', lines('Role,Name,Choices', ',,1st,2nd', ...PEOPLE)],
    ['bare numbers over the choices', aSide(',0,1')],
    [
      'a row of ids under the header',
      lines('Role,Name,1st,2nd', '{"ImportId":"Q1"},{"ImportId":"Q2"}', ...PEOPLE),
    ],
    [
      "a form's ranking questions, with a column of names for each branch",
      'Role,Mentor name,Mentee name,Rank the mentees,Rank the mentors\nm,Ana,,Yan;Xi;\nm,Bo,,Xi;\ne,,Xi,,Ana;Bo;\ne,,Yan,,Ana;',
    ],
    [
      'a grid with dashes',
      'Role,Name,Rank - Xi,Rank - Yan,Rank - Ana,Rank - Bo\nm,Ana,2,1\nm,Bo,1\ne,Xi,,,1,2\ne,Yan,,,1',
    ],
    [
      'lists as programs print them',
      `side,name,prefs\nm,Ana,Yan|Xi\nm,Bo,['Xi']\ne,Xi,"['Ana', 'Bo']"\ne,Yan,Ana`,
    ],
    [
      'job titles under "Role"',
      {
        'm.csv': 'Role,Name,1st,2nd\nLead,Ana,Yan,Xi\nChief,Bo,Xi,0',
        'e.csv': 'Role,Name,1st,2nd\nIntern,Xi,Ana,Bo\nTrainee,Yan,Ana,No preference',
      },
    ],
    [
      'a matrix whose labels are not first',
      {
        'a.csv': 'Timestamp,ID,Name,Xi,Yan\nMay,1,Ana,5,9\nMay,2,Bo,4,',
        'b.csv': 'Ana,mentee \\ mentor,Bo\n8,Xi,4\n5,Yan,',
      },
    ],
  ])('reads %s', (_, files) => expectRead(files));

  it('keeps the first person of a file with no header', () =>
    expectRead({ 'm.csv': mentors, 'e.csv': mentees }, MARKET, [], { idColumn: 'A', choiceColumns: 'B:C' }));

  it('joins first and last names', () =>
    expectRead(
      'Role,First name,Surname,1st\nm,Ana,Li,Xi Ho\ne,Xi,Ho,Ana Li',
      'Ana Li: Xi Ho | Xi Ho: Ana Li',
    ));

  it('takes no note, total or capacity for a person', async () => {
    const noted = { ...aSide('Name,1st,2nd'), 'e.csv': `Name,1st,2nd\n${mentees}\nExported on 2 March` };
    await expectRead(noted, MARKET, ['NOTE_IGNORED']);
    const b = ',Ana,Bo\nXi,8,4\nYan,5,';
    const summed = ',Xi,Yan,Total,Mean\nAna,5,9,14,7\nBo,4,,4,4\nTotal,9,9\nMean,4.5,9';
    await expectRead({ 'a.csv': summed, 'b.csv': b }, MARKET, ['TOTALS_IGNORED']);
    expect(await refusal(read({ 'a.csv': ',Xi,Yan\nAna,5,9\nCapacity,2,1', 'b.csv': b }))).toMatch(
      /row 3, column A: .*a table of its own/,
    );
  });

  it('warns of a slip that makes a second rater', async () => {
    const roster = await read({ 't.csv': 'side,from,to,score\nm,Ana,X,5\nm,Anna,X,6\ne,X,Ana,5' });
    expect(codesOf(roster)).toContain('NEAR_NAME');
  });

  it('counts a score once for each seat of its giver, and takes a name', async () => {
    const files = {
      't.csv': 'side,from,to,score\nm,A,X,9\nm,A,Y,5\nm,B,X,4\nm,B,Y,7\ne,X,A,5\ne,Y,A,5',
      'c.csv': 'name,capacity\nB,3',
    };
    const { name, right } = await read(files, { merit: 'mean-score', name: 'Spring' });
    expect([name, right.ids]).toEqual(['Spring', ['Y', 'X']]);
  });
});

describe('workbooks as people keep them', () => {
  const rowsOf = (...rows) => rows.map((row) => row.split(','));
  const All = rowsOf('Role,Name,1st choice,2nd choice', ...PEOPLE);

  it('reads a merged cell in each of its rows', () => {
    const rows = rowsOf('Role,Name,Capacity,1st', 'm,A,2,X', ',B,,X', 'e,X,,A = B');
    const book = workbookOf({ rows }, { merged: ['A2:A3', 'C2:C3'] });
    return expectRead({ 'w.xlsx': book }, 'A*2: X, B*2: X | X: A B');
  });

  it('leaves out sheets that are hidden or about something else', () => {
    const others = { Help: [['Give your first choice']], Rooms: rowsOf('Room,Capacity', 'A1,20'), Old: All };
    const book = workbookOf({ All, ...others }, { hidden: ['Old'] });
    return expectRead({ 'w.xlsx': book }, MARKET, ['SHEET_HIDDEN', 'SHEET_IGNORED']);
  });

  it('reads the value of a formula, and refuses one that has none', async () => {
    const book = (result) => ({
      'w.xlsx': workbookOf({ All: [All[0], ['m', 'A', { formula: 'B3', result }], ['e', 7, 'A']] }),
    });
    await expectRead(book(7), 'A: 7 | 7: A');
    expect(await refusal(read(book(null)))).toMatch(/row 2, column C: "#FORMULA with no value/);
  });
});
