import { describe, expect, it } from 'vitest';
import { codesOf, read, refusal, sketch } from '../files.js';

/** Most cases hold this market. */
const MARKET = 'A: Y X, B: X | X: A B, Y: A';
const table = (...rows) => ({ 't.csv': rows.join('\n') });
const roster = (header) => table(header, 'm,A,Y,X', 'm,B,X', 'e,X,A,B', 'e,Y,A');

function reads(cases) {
  it.each(
    cases.map(([what, files, options = {}, market = MARKET, codes = []]) => [
      what,
      files,
      options,
      market,
      codes,
    ]),
  )('reads %s', async (_, files, options, market, codes) => {
    const found = await read(files, options);
    expect([sketch(found), codesOf(found)]).toEqual([market, codes]);
  });
}

function refuses(cases) {
  it.each(cases.map(([what, files, message, options = {}]) => [what, files, message, options]))(
    'refuses %s',
    async (_, files, message, options) => expect(await refusal(read(files, options))).toMatch(message),
  );
}

describe('a roster', () => {
  reads([
    ...[
      'Role,Name,First choice,Second choice',
      'I am a,Your full name,Preference 1,Preference 2',
      'Type,Participant,Pick #1,Pick #2',
      'SIDE,ID,choice_1,choice_2',
      'Mentor or mentee?,What is your name?,Who is your 1st choice?,Who is your 2nd choice?',
      'Role,Name,Rank them [First choice],Rank them [Second choice]',
      'Rolle,Wer,Rank 1,Rank 2',
      'role,name,1st,2nd',
      'role,name,1,2',
      'role,name,choices',
    ].map((header) => [`the header ${header}`, roster(header)]),
    [
      'columns named by options',
      roster('Seite,Wer,Erst,Dann'),
      { sideColumn: 'seite', idColumn: 'B', choiceColumns: 'Erst:D' },
    ],
    [
      'choices by their numbers',
      table('choice 10,name,side,choice 2', 'X,A,m,Y', ',B,m,X', 'B,X,e,A', 'n/a,Y,e,A'),
    ],
    ['whole lists in a cell', table('side,name,preferences', 'm,A,Y; X;', 'm,B,X', 'e,X,"A, B"', 'e,Y,A')],
    [
      "a form's branches",
      table(
        'role,name,Mentee choice 1,Mentee choice 2,Mentor choice 1,Mentor choice 2',
        'm,A,Y,X',
        'm,B,X',
        'e,X,,,A,B',
        'e,Y,,,A',
      ),
    ],
    [
      'the column of names that the choices use',
      table(
        'ID,Email,Name,Role,Why first choice,choice 1,choice 2',
        '1,a@,A,m,so,Y,X',
        '2,b@,B,m,,X',
        '3,x@,X,e,,A,B',
        '4,y@,Y,e,,A',
      ),
    ],
    [
      'sides that only the choices show',
      table('name,gender,choice 1,choice 2', 'A,f,Y,X', 'X,f,A,B', 'B,m,X', 'Y,m,A'),
    ],
    ['ties in a cell', table('side,name,choice 1', 'm,A,Y = X', 'e,X,A', 'e,Y,A'), {}, 'A: X Y | X: A, Y: A'],
    [
      'merit scores, eligibility and capacity',
      table(
        'side,name,merit score,eligible,capacity,choice 1',
        'm,B,71.5,Yes,2,X',
        'm,C,,no,,X',
        'm,A,88,TRUE,1,X',
        'e,X,,,,A = B',
      ),
      {},
      'A: X, B*2: X, !C: X | X: A B',
    ],
    [
      'a named rank column',
      table('side,name,score,place,choice 1', 'm,B,9,2', 'm,A,1,1', 'e,X'),
      { rankColumn: 'place' },
      'A:, B: | X:',
    ],
    [
      'merit that may be ranks',
      table('side,name,merit,choice 1', 'm,B,1', 'm,A,2', 'e,X'),
      {},
      'A:, B: | X:',
      ['MAY_BE_RANKS'],
    ],
    [
      'a choice under a misspelt header',
      roster('side,name,choice 1,chioce 2'),
      {},
      MARKET,
      ['CHOICE_ASSUMED'],
    ],
    ['unknown headers', roster('Seite,Wer,Erst,Dann'), {}, MARKET, ['CHOICE_ASSUMED']],
    [
      'one side alone',
      table('name,choice 1', 'A,X', 'B,X'),
      {},
      'A: X, B: X | X:',
      ['SIDE_FROM_CHOICES', 'ONE_SIDE_RANKS'],
    ],
    [
      'the other side as left',
      roster('side,name,choice 1,choice 2'),
      { leftSide: 'E' },
      'X: A B, Y: A | A: Y X, B: X',
    ],
    ['sides called right and left', table('side,name,choice 1', 'right,X,A', 'left,A,X'), {}, 'A: X | X: A'],
    [
      'names that look like headers',
      table('side,name,choice 1', 'mentor,Mentor 1,Name', 'mentee,Name,Mentor 1'),
      {},
      'Mentor 1: Name | Name: Mentor 1',
    ],
    [
      'a table of people beside it',
      { ...roster('side,name,choice 1,choice 2'), 'p.csv': 'name,rank,capacity\nB,1,3\nA,2,' },
      {},
      'B*3: X, A: Y X | X: A B, Y: A',
    ],
  ]);

  refuses([
    ['a table with no choices', table('Name,Ort', 'A,Rom', 'B,Ulm'), /"Name", "Ort".*--choice-columns/],
    [
      'a column that is not there',
      roster('side,name,choice 1'),
      /^--rank-column: There is no column "gpa"/,
      { rankColumn: 'gpa' },
    ],
    [
      'a third side',
      table('side,name,choice 1', 'm,A', 'm,B', 'e,X', 'e,Y', 'mm,C'),
      /row 6, column A: The side must be "m" or "e"/,
    ],
    [
      'two columns for one choice',
      roster('side,name,choice 1,first choice'),
      /row 2, column D: .*--choice-columns/,
    ],
    ['two columns of ranks', table('side,name,rank,ranking,choice 1', 'm,A,1,2', 'e,X,1,2'), /--rank-column/],
    [
      'every bad cell at once',
      table('side,name,rank,eligible,capacity,choice 1', 'm,A,top!,maybe,1.5,Z', 'm,B,,,-1', 'e,X,1'),
      /^(.*column [CDEF].*\n){5}.*row 3, column E.*$/,
    ],
    ['capacities on both sides', table('side,name,capacity,choice 1', 'm,A,2', 'e,X,2'), /one side only/],
    [
      'an option for another layout',
      roster('side,name,choice 1,choice 2'),
      /^--values: This does not apply/,
      { values: 'ranks' },
    ],
    ['an unknown option', roster('side,name,choice 1'), /^options: /, { colour: 'red' }],
    ['a bad option', roster('side,name,choice 1'), /^--layout: This must be one of/, { layout: 'wide' }],
  ]);

  it('says where merit came from, and records its ties', async () => {
    const files = table('side,name,rank,choice 1', ...[...'ABCDEF'].map((id) => `m,${id},1`), 'e,X');
    const { left, reading } = await read(files, { sideNames: 'coach, player' });
    expect(left.ids.join('')).toBe('ABCDEF');
    expect(reading).toMatchObject({
      layout: 'roster',
      sides: { left: 'coach', right: 'player' },
      merit: { left: 'the column "rank" (lower is better)', right: 'the order in the file' },
      tieBreak: { rule: 'merit', seed: null, tiesInLists: 0, tiesInMerit: 1 },
      unchosenMerit: ['right'],
    });
    const drawn = await read(files, { ties: 'lottery', seed: '1' });
    expect(drawn.left.ids.join('')).not.toBe('ABCDEF');
    expect(drawn.reading.tieBreak).toMatchObject({ rule: 'lottery', seed: '1' });
    expect(await read(files, { ties: 'lottery', seed: '1' })).toEqual(drawn);
  });
});

describe('ratings', () => {
  const ratings = (...more) =>
    table('side,from,to,score', 'm,A,X,5', 'm,A,Y,9', 'm,B,X,5', 'e,X,A,8', 'e,X,B,4', 'e,Y,A,5', ...more);

  reads([
    ['ranks', table('side,from,to,rank', 'm,A,X,2', 'm,A,Y,1', 'm,B,X,1', 'e,X,A,1', 'e,X,B,2', 'e,Y,A,1')],
    ['rows with no side', table('rater,rated,rating', 'A,X,5', 'A,Y,9', 'B,X,5', 'X,A,8', 'X,B,4', 'Y,A,5')],
    [
      'a file a side',
      { 'm.csv': 'from,to,score\nA,X,5\nA,Y,9\nB,X,5', 'e.csv': 'from,to,score\nX,A,8\nX,B,4\nY,A,5' },
    ],
    ['0 and blank as unacceptable', ratings('m,B,Y,0', 'e,Y,B,'), {}, MARKET, ['ZERO_RATING']],
    [
      '0 as a score, on request',
      ratings('m,B,Y,0', 'e,Y,B,-1'),
      { zero: 'acceptable' },
      'A: Y X, B: X Y | X: A B, Y: A B',
    ],
    ['a rater in another case', ratings('m,b,Y,'), {}, MARKET, ['RESPELT_NAME']],
    [
      'somebody who gave no ratings',
      ratings('m,B,Zed,1'),
      {},
      'A: Y X, B: X Zed | X: A B, Y: A, Zed:',
      ['NO_ANSWERS', 'ONE_SIDED'],
    ],
    ['merit from mean scores', ratings(), { merit: 'mean-score' }, 'A: Y X, B: X | Y: A, X: A B'],
    [
      'some rows only',
      table('year,side,from,to,score', '1,m,A,X,3', '2,m,A,X,4', '2,e,X,A,4'),
      { where: ['year=2'] },
      'A: X | X: A',
    ],
  ]);

  refuses([
    ['a slip in a name', ratings('e,Yanis,A,1', 'm,B,Yannis,1'), /row 9, column C: .*Did you mean "Yanis"/],
    ['two ratings of one person', ratings('m,A,X,6'), /row 8, column D: .*row 2/],
    ['negative scores with no word on 0', ratings('m,B,Y,-1'), /--zero/],
    ['a filter that leaves nothing', ratings(), /^--where: No row/, { where: ['side=q'] }],
  ]);
});

describe('matrices', () => {
  const [byRows, byColumns] = [',X,Y\nA,5,9\nB,5,0', ',Y,X\nB,,4\nA,5,8'];
  const square = { 'a.csv': ',1,2\n1,9,5\n2,9,0', 'b.csv': ',1,2\n1,5,9\n2,9,0' };

  reads([
    ['one matrix alone', { 'a.csv': byRows }, {}, 'A: Y X, B: X | X:, Y:', ['ONE_MATRIX', 'ONE_SIDE_RANKS']],
    ['a transposed second file', { 'a.csv': byRows, 'b.csv': ',A,B\nX,8,4\nY,5,0' }],
    [
      'labels in another order',
      { 'a.csv': byRows, 'b.csv': byColumns },
      {},
      MARKET,
      ['MATRIX_ORDER_ASSUMED'],
    ],
    [
      "the columns' file first, on request",
      { 'b.csv': ',X,Y\nA,8,5\nB,4,', 'a.csv': byRows },
      { firstMatrixBy: 'columns' },
    ],
    ['ranks', { 'ranks-a.csv': ',X,Y\nA,2,1\nB,1,', 'b.csv': ',A,B\nX,1st,2nd\nY,1st,' }],
    [
      'numbers that may be ranks',
      { 'a.csv': ',X,Y\nA,1,2\nB,1,', 'b.csv': ',A,B\nX,8,4\nY,5,' },
      {},
      MARKET,
      ['VALUES_MAY_BE_RANKS'],
    ],
    [
      'a column of capacities',
      { 'a.csv': 'name,X,Y,capacity\nA,5,9,2\nB,5,0,1', 'b.csv': ',A,B\nX,8,4\nY,5,0' },
      {},
      'A*2: Y X, B: X | X: A B, Y: A',
    ],
    [
      'labels such as "Project 1"',
      { 'a.csv': 'Student,Project 1,Project 2\nA,5,9', 'b.csv': 'Project,A\nProject 1,4\nProject 2,4' },
      {},
      'A: Project 2 Project 1 | Project 1: A, Project 2: A',
    ],
    [
      'the same ids on both sides, on request',
      square,
      { secondMatrix: 'transposed' },
      '1: 1 2, 2: 1 | 1: 2 1, 2: 1',
    ],
    ...[
      ['rows-list', '2,1\n1,0', '1,2\n1'],
      ['columns-list', '2,1\n1,', '1,1\n2,'],
      ['rows-rank', '2,1\n1,', '1,2\n1,'],
      ['columns-rank', '2,1\n1,', '1,1\n2,'],
      ['rows-score', '5,9\n5,0', '8,4\n5,0'],
      ['columns-score', '5,5\n9,0', '8,5\n4,0'],
    ].map(([bareMatrix, a, b]) => [
      `no labels, as ${bareMatrix}`,
      { 'a.csv': a, 'b.csv': b },
      { bareMatrix },
      '1: 2 1, 2: 1 | 1: 1 2, 2: 1',
    ]),
    [
      'no labels, from 0, in one file',
      table('1,0', '0', '', '0,1', '0'),
      { bareMatrix: 'rows-list' },
      '0: 1 0, 1: 0 | 0: 0 1, 1: 0',
    ],
  ]);

  refuses([
    ['one matrix that may hold ranks', { 'a.csv': ',X,Y\nA,2,1\nB,1,2' }, /--values ranks/],
    ['an orientation that the labels leave open', square, /--second-matrix same/],
    [
      'somebody missing from one',
      { 'a.csv': byRows, 'b.csv': ',X,Y\nA,8,5' },
      /row 3, column A: "B" is missing from b.csv/,
    ],
    [
      'a label twice',
      { 'a.csv': ',X,X\nA,1,2', 'b.csv': ',X\nA,1' },
      /row 1, column C: "X" is defined twice/,
    ],
  ]);

  it('asks whose capacities a table has when its ids fit both sides', async () => {
    const files = { ...square, 'c.csv': 'id,capacity\n1,2\n2,1' };
    expect(await refusal(read(files, { secondMatrix: 'same' }))).toContain('fit both sides');
    const { right } = await read({ ...square, 'c.csv': 'b,capacity\n1,2\n2,1' }, { secondMatrix: 'same' });
    expect([...right.capacity]).toEqual([2, 1]);
  });
});

describe('a form', () => {
  const form = (question, ...more) =>
    table(
      `Name,Role,${[...'XYAB'].map((id) => `${question} [${id}]`)},Free on [Monday]`,
      'A,m,2,1,,,yes',
      'B,m,1',
      'X,e,,,1,2',
      ...more,
    );

  reads([
    ['plain ranks beside another grid', form('Rank them', 'Y,e,,,1')],
    ['scores', form('Rate them', 'Y,e,,,1'), {}, 'A: X Y, B: X | X: B A, Y: A'],
    ['ranks, on request', form('Whom?', 'Y,e,,,1'), { values: 'ranks' }],
    [
      'somebody who did not answer',
      form('Rank them'),
      {},
      'A: Y X, B: X | X: A B, Y:',
      ['NO_ANSWERS', 'ONE_SIDED'],
    ],
  ]);

  refuses([
    ['numbers that could run either way', form('Whom?', 'Y,e,,,1'), /--values ranks/],
    [
      'somebody who answered twice',
      form('Rank them', 'Y,e,,,1', 'Y,e,,,,1'),
      /row 6, column A: "Y" is defined twice/,
    ],
  ]);
});

describe('dictionaries', () => {
  const [left, right] = ['{"A": ["Y", "X"], "B": ["X"]}', '{"X": ["A", "B"], "Y": ["A"]}'];

  reads([
    ['a file a side', { 'm.json': left, 'e.json': right }],
    [
      'capacities',
      { 'd.json': `{"m": ${left}, "e": ${right}, "capacities": {"X": 2}}` },
      {},
      'A: Y X, B: X | X*2: A B, Y: A',
    ],
    [
      '__proto__ as a name',
      { 'd.json': '{"m": {"__proto__": [[1, 0]]}, "e": {"0": ["__proto__"], "1": ["__proto__"]}}' },
      {},
      '__proto__: 0 1 | 0: __proto__, 1: __proto__',
    ],
  ]);

  refuses([
    [
      'a key twice, which JSON.parse would hide',
      { 'd.json': '{"m": {"A": [],\n"A": []}, "e": {}}' },
      /line 2, "A": "A" is defined twice/,
    ],
    ['a list that is none', { 'd.json': '{"m": {"A": "X"}, "e": {}}' }, /must be a list/],
    ['an object with no lists', { 'd.json': '{"m": {"A": 1}}' }, /Objects found: "m"/],
  ]);
});

describe('the numbered layout', () => {
  const numbered = '1: 2 1, 2: 1 | 1: 1 2, 2: 1';

  reads([
    [
      'colons, comments and sizes on two lines',
      { 'n.txt': '# mine\n2\n2\n1: 2 1\n2: 1 # short\n\n1: (2 1)\n2: 1' },
      {},
      numbered,
    ],
    [
      'no line break at the end',
      { 'n.txt': '2 2\n1 2 1\n2 1\n1 1 2\n2 2' },
      {},
      '1: 2 1, 2: 1 | 1: 1 2, 2: 2',
      ['ONE_SIDED'],
    ],
    ['capacities', { 'n.txt': '1 1\n1: 1\n1: 3: 1' }, {}, '1: 1 | 1*3: 1'],
    ['tabs', { 'n.tsv': '2\t2\n1\t2\t1\n2\t1\n1\t1\t2\n2\t1' }, {}, numbered],
    ['commas', table('2,2,', '1,2,1', '2,1,', '1,1,2', '2,1,'), {}, numbered],
  ]);

  refuses([
    ['too few lines', { 'n.txt': '2 2\n1 1\n1 1' }, /line 1: The sizes 2 and 2 call for 4 lines/],
    [
      'an open tie and an unknown agent',
      { 'n.txt': '1 1\n1 (1\n1 7' },
      /line 2: A tie is opened.*\n.*line 3: "7" is unknown/,
    ],
  ]);
});
