export const LAYOUTS = [
  'native',
  'dictionaries',
  'numbered',
  'roster',
  'ratings',
  'matrices',
  'form',
  'lists',
  'numbered-capacities',
  'preflib',
] as const;
export type Layout = (typeof LAYOUTS)[number];

const BARE_MATRICES = [
  'rows-list',
  'rows-rank',
  'rows-score',
  'columns-list',
  'columns-rank',
  'columns-score',
] as const;

/** How to read files where that cannot be told from them. Plain JSON; `READ_FLAGS` describes each. */
export interface ReadOptions {
  readonly name?: string;
  readonly layout?: Layout;
  readonly ties?: 'merit' | 'lottery';
  readonly seed?: string;
  readonly merit?: 'file-order' | 'mean-score' | 'lottery';
  readonly acceptable?: 'mutual' | 'left' | 'right' | 'either' | 'any';
  /** The name of one of the files, which holds pairs and is no part of the lists. */
  readonly fixed?: string;
  readonly forbidden?: string;
  readonly capacity?: number;
  readonly unknown?: 'refuse' | 'drop' | 'add';
  readonly duplicates?: 'refuse' | 'first' | 'last';
  readonly rename?: readonly string[];
  readonly scale?: string;
  readonly leftSide?: string;
  readonly sideNames?: string;
  readonly encoding?: string;
  readonly delimiter?: string;
  readonly decimal?: 'point' | 'comma';
  readonly sheet?: readonly string[];
  readonly headerRow?: number;
  readonly where?: readonly string[];
  readonly column?: readonly string[];
  readonly sideColumn?: string;
  readonly idColumn?: string;
  readonly choiceColumns?: string;
  readonly rankColumn?: string;
  readonly meritColumn?: string;
  readonly eligibleColumn?: string;
  readonly capacityColumn?: string;
  readonly refusesColumn?: string;
  readonly partnerColumn?: string;
  readonly scoreColumn?: string;
  readonly acceptColumn?: string;
  readonly values?: 'scores' | 'ranks';
  readonly zero?: 'unacceptable' | 'acceptable';
  readonly firstMatrixBy?: 'rows' | 'columns';
  readonly secondMatrix?: 'same' | 'transposed';
  readonly bareMatrix?: (typeof BARE_MATRICES)[number];
}

export interface ReadFlag {
  readonly key: keyof ReadOptions;
  /** The key in kebab case, as messages name it. */
  readonly flag: string;
  /** What its value is called in help. */
  readonly value: string;
  /** A list is a flag that may be given again. */
  readonly kind: 'text' | 'integer' | 'list';
  readonly choices?: readonly string[];
  /** On the command line its value is a path. Elsewhere it is the name of one of the files given. */
  readonly isFile?: boolean;
  readonly description: string;
}

export const flagOf = (key: keyof ReadOptions): string =>
  `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

function option(
  key: keyof ReadOptions,
  value: string,
  description: string,
  more: Partial<Pick<ReadFlag, 'kind' | 'choices' | 'isFile'>> = {},
): ReadFlag {
  return { key, flag: flagOf(key), value, kind: 'text', description, ...more };
}

/** Every option, for the command line, the API and the dashboard to offer. This file imports nothing. */
export const READ_FLAGS: readonly ReadFlag[] = [
  option('name', 'text', 'what to call the market'),
  option('layout', 'layout', 'the layout of the files, if it is not recognised', { choices: LAYOUTS }),
  option('ties', 'rule', 'how ties are broken (default: merit)', { choices: ['merit', 'lottery'] }),
  option('seed', 'text', "the lottery's seed"),
  option(
    'merit',
    'source',
    'take merit from the order in the file, from the mean score received, or, where there is no merit column, from a lottery',
    {
      choices: ['file-order', 'mean-score', 'lottery'],
    },
  ),
  option(
    'acceptable',
    'rule',
    'who must have listed the other for two people to be paired (default: mutual)',
    {
      choices: ['mutual', 'left', 'right', 'either', 'any'],
    },
  ),
  option('fixed', 'file', 'a file of pairs that must be in every matching', { isFile: true }),
  option('forbidden', 'file', 'a file of pairs that may be in none', { isFile: true }),
  option('capacity', 'number', 'the capacity of everybody on the right who has none of their own', {
    kind: 'integer',
  }),
  option(
    'unknown',
    'action',
    'a name with no row of its own: stop, strike it from the lists, or add the person',
    { choices: ['refuse', 'drop', 'add'] },
  ),
  option('duplicates', 'action', 'somebody with several rows: stop, or keep the first or the last answer', {
    choices: ['refuse', 'first', 'last'],
  }),
  option('rename', 'old=new', 'corrects a name everywhere; may be repeated', { kind: 'list' }),
  option('scale', 'words', 'ratings in words, best first, such as "Great,Good,Fair"'),
  option('leftSide', 'side', 'which side is left (default: the first one met)'),
  option('sideNames', 'left,right', 'what to call the two sides in results'),
  option('encoding', 'name', 'the text encoding, such as windows-1250 or macintosh'),
  option('delimiter', 'character', 'what separates cells: one character, or "tab"'),
  option('decimal', 'mark', 'the decimal mark in numbers', { choices: ['point', 'comma'] }),
  option('sheet', 'name', 'a sheet of the workbook to read; may be repeated', { kind: 'list' }),
  option('headerRow', 'number', 'the row that holds the column headers', { kind: 'integer' }),
  option('where', 'column=value', 'read only the rows with this value; may be repeated', { kind: 'list' }),
  option(
    'column',
    'column=role',
    'what a column is for, such as D=capacity or mentors.csv!E=detail; may be repeated',
    { kind: 'list' },
  ),
  option('sideColumn', 'column', "the column with each person's side; a column is a header or a letter"),
  option('idColumn', 'column', 'the column with the name of the person who chooses or rates'),
  option('choiceColumns', 'columns', 'the columns with choices, best first, such as "Top,Next" or D:H'),
  option('rankColumn', 'column', 'the column with merit as a rank: lower is better'),
  option('meritColumn', 'column', 'the column with merit as a score: higher is better'),
  option('eligibleColumn', 'column', 'the column that says who may be hired'),
  option('capacityColumn', 'column', 'the column with the number of partners that a person takes'),
  option('refusesColumn', 'column', 'the column with those whom a person will not be paired with'),
  option('partnerColumn', 'column', 'in ratings, the column with the person who is rated'),
  option('scoreColumn', 'column', 'in ratings, the column with the rating'),
  option('acceptColumn', 'column', 'in ratings, a yes/no column: a no makes that partner unacceptable'),
  option('values', 'kind', 'whether ratings, matrices and grids hold scores (higher is better) or ranks', {
    choices: ['scores', 'ranks'],
  }),
  option('zero', 'meaning', 'whether a score of 0 or below turns a partner down (default: unacceptable)', {
    choices: ['unacceptable', 'acceptable'],
  }),
  option('firstMatrixBy', 'axis', 'who gave the numbers in the first matrix', {
    choices: ['rows', 'columns'],
  }),
  option('secondMatrix', 'way', 'whether the second matrix has the same rows as the first', {
    choices: ['same', 'transposed'],
  }),
  option(
    'bareMatrix',
    'meaning',
    'in unlabelled matrices, where the choosers are and what their numbers do',
    {
      choices: BARE_MATRICES,
    },
  ),
];
