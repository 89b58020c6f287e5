import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { bundle, read as readInLibrary } from '../../../src/index.js';
import { nativeOf } from '../../../src/market/native.js';
import { commandLineOf, previewFiles, withRemedy } from '../../../src/market/read/index.js';
import { codesOf, file, read, refusal, workbookOf, written } from '../files.js';

const lines = (...rows) => rows.join('\n');
const MENTEES = lines('Name,1st,2nd', 'Xi,Ana,Bo', 'Yan,Ana');
const MARKET = 'Ana: Yan Xi, Bo: Xi | Xi: Ana Bo, Yan: Ana';
const mentors = (...rows) => ({ 'mentors.csv': lines(...rows), 'mentees.csv': MENTEES });
const PLAIN = mentors('Name,1st,2nd', 'Ana,Yan,Xi', 'Bo,Xi');
const PLACES = lines('Workshop,Capacity', 'Kiln,2', 'Loom,0', 'Press,');
const filesOf = (files) => Object.entries(files).map(([name, content]) => file(name, content));

describe('a remedy leads to the market that its label promises', () => {
  const misspelt = mentors('Name,1st,2nd', 'Ana,Yann,Xi', 'Bo,Xi');
  const twice = mentors(
    'Timestamp,Name,1st,2nd',
    '3/2/2026 1:10 PM,Ana,Yan,Xi',
    '3/2/2026 9:10 AM,Ana,Xi',
    '3/2/2026 2:00 PM,Bo,Xi',
  );
  const pairs = { ...PLAIN, 'p.csv': 'mentor,mentee\nBo,Yan' };
  const matrices = { 'a.csv': ',Xi,Yan\nAna,5,9\nBo,4,', 'b.csv': ',Ana,Bo\nXi,8,4' };

  it.each([
    ['Did you mean Yan?', misspelt, MARKET],
    ['Leave them out', misspelt, 'Ana: Xi, Bo: Xi | Xi: Ana Bo, Yan: Ana'],
    ['Add them with an empty list', misspelt, 'Ana: Yann Xi, Bo: Xi | Xi: Ana Bo, Yan: Ana, Yann:'],
    ['Leave them out', matrices, 'Ana: Xi, Bo: Xi | Xi: Ana Bo'],
    ['Add them with an empty list', matrices, 'Ana: Yan Xi, Bo: Xi | Xi: Ana Bo, Yan:'],
    ['Use the later answer', twice, MARKET],
    ['Use the earlier answer', twice, 'Ana: Xi, Bo: Xi | Xi: Ana Bo, Yan: Ana'],
    ['Use the later answer', { 'd.txt': '2 1\n1\n1 1\n1 1' }, '1: 1 | 1: 1'],
    [
      'Use the later answer',
      { 'r.csv': 'side,from,to,score\nm,A,X,9\nm,A,Y,5\nm,A,X,2\ne,X,A,5\ne,Y,A,5' },
      'A: Y X | X: A, Y: A',
    ],
    [
      'Read them as choices from left to right',
      mentors('Name,Alpha,Email,Beta', 'Ana,Yan,a@x,Xi', 'Bo,Xi,b@x'),
      MARKET,
    ],
    [
      '"Backup" is no choice',
      mentors('Name,Backup,Favourite', 'Ana,Yan,Xi', 'Bo,Yan,Xi'),
      'Ana: Xi, Bo: Xi | Xi: Ana Bo, Yan: Ana',
    ],
    [
      'They are turned down',
      mentors('Name,1st,2nd,Least preferred', 'Ana,Yan,Xi', 'Bo,Xi,,Yan'),
      MARKET.replace('Bo: Xi', 'Bo: Xi -Yan'),
    ],
    [
      'Read "n" as capacities',
      mentors('Name,n,1st,2nd', 'Ana,2,Yan,Xi', 'Bo,1,Xi'),
      MARKET.replace('Ana', 'Ana*2'),
    ],
    [
      'Read "Status" as who takes part',
      mentors('Name,Status,1st,2nd', 'Ana,withdrew,Yan,Xi', 'Bo,active,Xi'),
      `!${MARKET}`,
    ],
    ['These pairs are fixed', pairs, `${MARKET} | fixed Bo,Yan`],
    ['These pairs are forbidden', pairs, `${MARKET} | forbidden Bo,Yan`],
    [
      'Read Potery as Pottery',
      { 's.csv': 'Name,1st\nA,Pottery\nB,Potery\nC,Pottery' },
      'A: Pottery, B: Pottery, C: Pottery | Pottery:',
    ],
    [
      'Best first: Great, Fair, Never',
      { 's.csv': 'Name,Keen? [K],Keen? [L]\nA,Fair,Great\nB,Great,Never' },
      'A: L K, B: K | K:, L:',
    ],
    [
      'Its numbers are the ids of choices',
      { 's.csv': 'Student,Project 1,Project 2\nA,7,4\nB,4,7' },
      'A: 7 4, B: 4 7 | 7:, 4:',
    ],
    [
      "Each row is a person's number, then their list",
      { 'a.csv': '1,2,1\n2,1', 'b.csv': '1,1,2\n2,1' },
      '1: 2 1, 2: 1 | 1: 1 2, 2: 1',
    ],
    [
      'They are capacities',
      { 'n.txt': '4 3\n1 1\n2 2\n3 3\n4 3\n1 2 1\n2 1 2\n3 2 3 4' },
      '1: 1, 2: 2, 3: 3, 4: 3 | 1*2: 1, 2: 2, 3*2: 3 4',
    ],
    [
      'The rater gave "student rank", and the partner "school rank"',
      {
        'e.csv': lines('student,school,student rank,school rank', 'A,K,1,2', 'A,L,2,1', 'B,L,1,2', 'B,K,2,1'),
      },
      'A: K L, B: L K | K: B A, L: A B',
    ],
  ])('%s', async (label, files, market) => {
    const { problems, warnings, tables } = await previewFiles(filesOf(files));
    const remedy = [...problems, ...warnings]
      .flatMap(({ remedies = [] }) => remedies)
      .find((each) => each.label === label);
    expect(remedy, JSON.stringify([problems, warnings, tables])).toBeDefined();
    expect(written(await read(files, withRemedy({}, remedy)))).toBe(market);
  });
});

describe('settlements', () => {
  it('are each reported, in any layout', async () => {
    const json = '{"m": {"Ana": ["Yann", "Zed"], "Bo": [], "Bo": []}, "e": {"Yan": ["Ana"]}}';
    const { warnings } = await read(
      { 'd.json': json },
      { rename: ['yann=Yan', 'Old=New'], unknown: 'drop', duplicates: 'last' },
    );
    expect(
      Object.fromEntries(warnings.map(({ code, message }) => [code, /"(\w+)"/.exec(message)[1]])),
    ).toEqual({
      RENAMED: 'yann',
      NOT_RENAMED: 'Old',
      DUPLICATE_SETTLED: 'Bo',
      UNKNOWN_DROPPED: 'Zed',
    });
  });

  it('lists every unknown name, however often the first is given', async () => {
    const rows = Array.from({ length: 200 }, (_, k) => `P${k},${k < 199 ? 'Absent' : 'Elsewhere'}`);
    expect(await refusal(read({ 's.csv': lines('Name,1st', ...rows, 'Q,Kiln'), 'p.csv': PLACES }))).toContain(
      '"Elsewhere"',
    );
  });

  it('goes by the timestamp, and asks where day and month decide', async () => {
    const answers = (first, second) =>
      mentors('Timestamp,Name,1st,2nd', `${first},Ana,Yan,Xi`, `${second},Ana,Xi`, '1/1/2026 9:00,Bo,Xi');
    for (const times of [
      ['14/03/2026 9:00', '02/03/2026 9:00'],
      ['03/14/2026 9:00', '03/02/2026 9:00'],
      ['2026-03-02T10:00:00Z', '2026-03-02T09:59:00Z'],
    ])
      expect(written(await read(answers(...times), { duplicates: 'last' }))).toBe(MARKET);
    expect(
      await refusal(read(answers('02/03/2026 9:00', '03/02/2026 9:00'), { duplicates: 'last' })),
    ).toContain('do not show which');
  });

  it('keeps a rater who did not answer out, or refuses them, on request', async () => {
    const files = { 'r.csv': 'side,from,to,score\nm,A,X,9\nm,A,Zed,5\ne,X,A,5' };
    expect(written(await read(files, { unknown: 'drop' }))).toBe('A: X | X: A');
    expect(await refusal(read(files, { unknown: 'refuse' }))).toContain('"Zed" is unknown');
  });

  it.each([
    ['a table of places', { 's.csv': 'Name,1st\nA,Kiln', 'p.csv': PLACES }],
    ['numbered lines', { 'n.txt': '1 3\n1: 1\n1: 2: 1\n2: 0:\n3:' }],
    [
      'dictionaries',
      { 'd.json': '{"m": {"A": []}, "e": {"X": [], "Y": [], "Z": []}, "capacities": {"X": 2, "Y": 0}}' },
    ],
    [
      'native JSON',
      {
        'm.json': JSON.stringify({
          left: [],
          right: [2, 0, undefined].map((capacity, k) => ({ id: `p${k}`, prefers: [], capacity })),
        }),
      },
    ],
  ])('gives --capacity only to those without one, 0 included, in %s', async (_, files) => {
    expect([...(await read(files, { capacity: 5 })).right.capacity]).toEqual([2, 0, 5]);
  });

  it("takes the library's fixed pairs as pairs, beside files or a native market", async () => {
    const market = await readInLibrary(filesOf(PLAIN), { fixed: [['Bo', 'Yan']] });
    const again = await readInLibrary(market.toJSON(), { forbidden: file('no.csv', 'Ana,Xi') });
    expect(again.toJSON()).toMatchObject({ fixed: [['Bo', 'Yan']], forbidden: [['Ana', 'Xi']] });
  });
});

describe('columns', () => {
  const full = {
    'mentors.csv': lines(
      "Timestamp,Name,Email,Rank,Last year's mentee,Never match with,1st,2nd,",
      '2026/03/02 9:10,Ana,ana@example.org,1,Xi,,Yan,Xi,',
      '2026/03/02 9:20,Bo,,2,Yan,Yan,Xi,,',
    ),
    'mentees.csv': lines('Name,Rank them [Ana],Rank them [Bo]', 'Xi,1,2', 'Yan,1,'),
  };

  it('are each used, carried along or ignored', async () => {
    const roster = await read(full);
    expect(
      roster.reading.columns.map(
        ({ file, column, header, role, use }) => `${file[4]} ${column} ${header}: ${role}, ${use}`,
      ),
    ).toEqual([
      'o A Timestamp: ignore, ignored',
      'o B Name: name, used',
      'o C Email: detail, carried',
      'o D Rank: rank, used',
      "o E Last year's mentee: detail, carried",
      'o F Never match with: refuses, used',
      'o G 1st: choice, used',
      'o H 2nd: choice, used',
      'e A Name: name, used',
      'e B:C Rank them: rating, used',
    ]);
    expect(codesOf(roster)).toEqual(['REFUSALS_ASSUMED', 'UNREAD_COLUMN']);
    expect(nativeOf(roster).left.map(({ details }) => details)).toEqual([
      { Email: 'ana@example.org', "Last year's mentee": 'Xi' },
      { "Last year's mentee": 'Yan' },
    ]);
  });

  it('put nothing about a person into the reading, and neither they nor details go into a bundle', async () => {
    const market = await readInLibrary(filesOf(full));
    expect(JSON.stringify(market.reading)).not.toMatch(/Ana|Bo|Xi|Yan|example/);
    expect(await bundle(market, { quota: 1, z3: 'never' })).not.toMatch(
      /example\.org|"columns"|"remedies"|Email/,
    );
  });

  it('take any role through the reference that a preview gives, even after a refusal', async () => {
    const rows = (...all) => all.map((row) => row.split(','));
    const book = {
      'all.xlsx': workbookOf({
        Mentors: rows('Name,Rank,1st,2nd', 'Ana,Dr,Yan,Xi', 'Bo,Prof,Xi'),
        Mentees: rows(...MENTEES.split('\n')),
      }),
    };
    const { tables, problems } = await previewFiles(filesOf(book));
    expect(problems).toHaveLength(1);
    expect(tables[0]).toMatchObject({
      sheet: 'Mentors',
      kind: 'roster',
      headerRow: 1,
      rowCount: 2,
      rows: [{ number: 2, cells: ['Ana', 'Dr', 'Yan', 'Xi'] }, {}],
    });
    expect(tables[0].columns.map(({ role }) => role)).toEqual(['name', 'rank', 'choice', 'choice']);
    const [, rank, first] = tables[0].columns.map(({ reference }) => reference);
    expect(written(await read(book, { column: [`${rank}=detail`, `${first}=refuses`] }))).toBe(
      'Ana: Xi -Yan, Bo: -Xi | Xi: Ana Bo, Yan: Ana',
    );
    expect(await refusal(read(book, { column: ['Rank=colour'] }))).toContain('The roles are');
    expect(await refusal(read(book, { column: ['Other!B=detail'] }))).toContain('There is no column');
  });

  it.each([
    ['Anyone you would rather not work with?', 'Bo: Xi -Yan'],
    ['Wen auf keinen Fall?', 'Bo: Xi -Yan'],
    ['Avoid: first choice', 'Bo: Xi -Yan'],
    ['Previous mentee', 'Bo: Xi'],
    ['First choice last year', 'Bo: Xi'],
    ['Would not mind', 'Bo: Xi Yan'],
    ['If those are not available', 'Bo: Xi Yan'],
    ['Backup choice 1', 'Bo: Xi Yan'],
  ])('of names are read as "%s" says', async (header, list) => {
    const roster = await read(mentors(`Name,1st,2nd,${header}`, 'Ana,Yan,Xi', 'Bo,Xi,,Yan'));
    expect(written(roster)).toBe(MARKET.replace('Bo: Xi', list));
    expect(JSON.stringify(roster.warnings)).toContain(header);
  });
});

describe('what the model cannot express is named, and no typo is blamed', () => {
  const students = 'Name,1st\nAl,Kiln\nBo,Loom';
  const projects = 'Project,Supervisor,Capacity\nKiln,Hale,2\nLoom,Hale,1';

  it.each([
    [
      'roommates',
      { 't.csv': lines('Name,Gender,1st,2nd', 'Al,m,Bo,Cy', 'Bo,m,Cy,Di', 'Cy,f,Di,Bo', 'Di,f,Al,Cy') },
    ],
    ['roommates', { 't.txt': '4\n1 2 3 4\n2 3 1 4\n3 1 2 4\n4 1 2 3' }],
    ['roommates', { 't.csv': ',Al,Bo,Cy\nAl,,5,9\nBo,7,,3\nCy,4,8,' }],
    ['roommates', { 't.json': '{"Al": ["Bo", "Cy"], "Bo": ["Cy"], "Cy": ["Al"]}' }],
    [
      'supervisor',
      { 's.csv': students, 'p.csv': projects, 'v.csv': 'Supervisor,Capacity,1st,2nd\nHale,2,Al,Bo' },
    ],
    ['supervisor', { 's.csv': students, 'p.csv': projects, 'v.csv': 'Lecturer,Max load\nHale,2' }],
    ['fractions of a seat', { 's.csv': students, 'p.csv': 'Project,Capacity\nKiln,1.5\nLoom,1' }],
    ['Both sides have capacities', { 's.csv': 'Name,Seats,1st\nAl,2,Kiln', 'p.csv': PLACES }],
  ])('%s', async (words, files) => {
    const message = await refusal(read(files));
    expect(message).toContain(words);
    expect(message).not.toMatch(/unknown|Did you mean/);
  });

  it.each([
    [
      'SHARED_LIMIT_NOT_KEPT',
      {
        's.csv': students,
        'p.csv': 'Project,Supervisor,Capacity,Supervisor capacity\nKiln,Hale,2,2\nLoom,Hale,1,2',
      },
    ],
    ['MINIMUM_NOT_KEPT', { 's.csv': students, 'p.csv': 'Kurs,Untergrenze,Capacity\nKiln,1,2\nLoom,1,1' }],
    ['MINIMUM_NOT_KEPT', { 'n.txt': '2 2\n1 1\n2 1 2\n1 1 2 1 2\n2 0 1 2' }],
  ])('%s', async (code, files) => {
    const roster = await read(files);
    expect([codesOf(roster), [...roster.right.capacity]]).toEqual([expect.arrayContaining([code]), [2, 1]]);
  });
});

it.each([
  [
    'headings, ties and seats',
    {
      'l.txt': lines(
        'Men:',
        'Al Li: Xi Ho, Yan',
        'Bo:',
        '',
        'Women:',
        'Xi Ho: (Al Li, Bo)',
        'Yan (2): Al Li',
      ),
    },
    'Al Li: Xi Ho Yan, Bo: | Xi Ho: (Al Li = Bo), Yan*2: Al Li',
  ],
  ['arrows', { 'l.txt': lines('Ana -> Yan > Xi', 'Bo -> Xi', 'Xi -> Ana > Bo', 'Yan -> Ana') }, MARKET],
  [
    'a count and the names',
    { 'l.txt': lines('2', 'Ana Bo', 'Xi Yan', 'Ana Yan Xi', 'Bo Xi', 'Xi Ana Bo', 'Yan Ana') },
    MARKET,
  ],
  ['columns with no index', { 'a.csv': 'Ana,Bo\nYan,Xi\nXi,', 'b.csv': 'Xi,Yan\nAna,Ana\nBo,' }, MARKET],
  [
    'remarks under a grid',
    {
      's.csv': lines('ID,Name,Rank them,,', ',Response,Kiln,Press,Remarks', '7,Al,2,1,late'),
      'p.csv': PLACES,
    },
    'Al: Press Kiln | Kiln*2:, Loom*0:, Press:',
  ],
  [
    'rows under comments',
    { 'a.csv': '# Exported: May\nAna,Yan,Xi\nBo,Xi', 'b.csv': 'Xi,Ana,Bo\nYan,Ana' },
    MARKET,
  ],
  [
    'a first choice that nobody has second',
    { 's.csv': 'Name,Favourite,Choice 2\nAl,Kiln,Loom\nBo,Kiln,Press' },
    'Al: Kiln Loom, Bo: Kiln Press | Kiln:, Loom:, Press:',
  ],
  [
    'rows in order',
    { 's.csv': lines('student,choice', 'Al,K', 'Al,L', 'Bo,L', 'Bo,K') },
    'Al: K L, Bo: L K | K:, L:',
  ],
  [
    'rules with no header, either way round',
    { ...PLAIN, 'r.csv': 'Xi,Ana,must\nBo,Yan,NEVER' },
    `${MARKET} | fixed Ana,Xi | forbidden Bo,Yan`,
  ],
  [
    "PrefLib's ties",
    { 'a.toi': lines('# NUMBER ALTERNATIVES: 3', '2: {1,2},3') },
    '1: (1 = 2) 3, 2: (1 = 2) 3 | 1:, 2:, 3:',
  ],
  [
    "PrefLib's older form",
    { 'a.soc': lines('2', '1,K', '2,L', '3,3,2', '2,1,2', '1,2,1') },
    '1: K L, 2: K L, 3: L K | K:, L:',
  ],
])('reads %s', async (_, files, market) => expect(written(await read(files))).toBe(market));

it.skipIf(process.platform === 'win32')('gives a command line that a shell passes on unchanged', () => {
  const rename = `O'Hara $(x) "a"=B;!`;
  const line = commandLineOf(['-a.csv', 'my file.csv', 'keep.csv'], {
    fixed: 'keep.csv',
    capacity: 2,
    rename: [rename],
    seed: '-1',
  });
  const words = execFileSync('sh', ['-c', `printf '%s\\n' ${line}`], { encoding: 'utf8' })
    .trimEnd()
    .split('\n');
  expect(words).toEqual([
    'qstable',
    'solve',
    './-a.csv',
    'my file.csv',
    '--seed=-1',
    '--fixed',
    'keep.csv',
    '--capacity',
    '2',
    '--rename',
    rename,
  ]);
});
