/** What the page calls each option for reading, its values, and a column's roles. */
import { ordinal, type Sides } from '../../wording.js';

export interface OptionWords {
  readonly label: string;
  readonly hint?: string;
  /** By value. The empty value is what happens if nothing is chosen. */
  readonly choices?: Readonly<Record<string, string>>;
}

const AUTOMATIC = { '': 'Work it out from the files' };

/** Options that name a column are missing here: the menus above the columns do their work. */
export const OPTION_WORDS: Readonly<Partial<Record<string, OptionWords>>> = {
  name: { label: 'Name of this round' },
  acceptable: { label: 'Who can be paired' },
  merit: {
    label: 'Merit',
    hint: 'Your own order of each side. It decides who comes first when places are short.',
    choices: {
      '': 'A merit column, or else row order',
      lottery: 'A merit column, or else a lottery',
      'file-order': 'Always the order of the rows',
      'mean-score': 'The average score received',
    },
  },
  ties: {
    label: 'Ties',
    hint: 'Who comes first when two people are ranked equal.',
    choices: { '': 'The one with the better merit', lottery: 'Draw a lottery' },
  },
  seed: { label: 'Seed', hint: 'The same seed always gives the same draw. Keep it in your minutes.' },
  capacity: { label: 'Capacity' },
  sideNames: { label: 'Names of the sides' },
  leftSide: { label: 'First side' },
  fixed: { label: 'File of fixed pairs' },
  forbidden: { label: 'File of forbidden pairs' },
  rename: { label: 'Corrected names' },
  scale: { label: 'Ratings in words', hint: 'Best first, with commas: Great, Good, Fair' },
  unknown: {
    label: 'People who are named but did not answer',
    choices: { ...AUTOMATIC, drop: 'Leave them out', add: 'Add them with an empty list', refuse: 'Ask me' },
  },
  duplicates: {
    label: 'People who answered twice',
    choices: { '': 'Ask me', last: 'Use the later answer', first: 'Use the earlier answer' },
  },
  layout: {
    label: 'Layout',
    choices: {
      ...AUTOMATIC,
      roster: 'A row for each person',
      lists: 'Names and lists, with no header',
      form: 'A survey’s ranking grid',
      ratings: 'A row for each rating',
      matrices: 'Grids of scores or ranks',
      numbered: 'Numbered lists',
      'numbered-capacities': 'Numbered lists with capacities',
      preflib: 'PrefLib',
      dictionaries: 'Two JSON objects of lists',
      native: 'qstable’s own JSON',
    },
  },
  headerRow: { label: 'Row of the headers' },
  sheet: { label: 'Sheets to read', hint: 'One name on each line' },
  where: { label: 'Rows to read', hint: 'A header and a value, such as Year=2026. One on each line.' },
  values: {
    label: 'Numbers in ratings',
    choices: { ...AUTOMATIC, ranks: '1 is best', scores: 'Higher is better' },
  },
  zero: {
    label: 'A score of 0 or below',
    choices: { ...AUTOMATIC, unacceptable: 'Turns a partner down', acceptable: 'Is a score like any other' },
  },
  firstMatrixBy: {
    label: 'Who gave the first grid’s numbers',
    choices: { ...AUTOMATIC, rows: 'The people in its rows', columns: 'The people in its columns' },
  },
  secondMatrix: {
    label: 'The second grid',
    choices: {
      ...AUTOMATIC,
      same: 'Has the same rows as the first',
      transposed: 'Has rows and columns swapped',
    },
  },
  bareMatrix: {
    label: 'A grid with no names',
    choices: {
      ...AUTOMATIC,
      'rows-list': 'Each row is a list',
      'rows-rank': 'Each row gives every partner a rank',
      'rows-score': 'Each row gives every partner a score',
      'columns-list': 'Each column is a list',
      'columns-rank': 'Each column gives every partner a rank',
      'columns-score': 'Each column gives every partner a score',
    },
  },
  delimiter: { label: 'What separates the columns', hint: 'One character, or the word tab' },
  decimal: { label: 'Decimal mark', choices: { ...AUTOMATIC, point: 'A point: 1.5', comma: 'A comma: 1,5' } },
  encoding: { label: 'Text encoding', hint: 'If accents look wrong: windows-1250, macintosh…' },
};

export function acceptableChoices({ LEFT, RIGHT }: Sides): Record<string, string> {
  return {
    ...AUTOMATIC,
    mutual: 'Only if each listed the other',
    either: 'If at least one listed the other',
    left: `If the ${LEFT.one} listed the ${RIGHT.one}`,
    right: `If the ${RIGHT.one} listed the ${LEFT.one}`,
    any: 'Anybody, unless one refuses the other',
  };
}

/** The option that a message means by a flag: `headerRow` for `--header-row`. */
export const keyOfFlag = (flag: string): string =>
  flag.slice(2).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

export const namesAColumn = (key: string): boolean => /[cC]olumns?$/.test(key);

/** In the groups of a column's menu. */
export const ROLE_GROUPS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  'Who they are': { name: 'Name', side: 'Side', timestamp: 'Timestamp' },
  'Whom they want': { choice: 'Choice', rating: 'Their rating', refuses: 'Will not work with' },
  'What you decide': {
    rank: 'Merit, 1 is best',
    merit: 'Merit, high is best',
    capacity: 'Capacity',
    eligible: 'Takes part',
    ineligible: 'Is left out',
  },
  'Where a row is about a pair': {
    partner: 'The partner',
    score: 'The rating',
    returned: 'The rating back',
    accept: 'Acceptable or not',
    rule: 'Fixed or forbidden',
  },
  'Not for matching': { detail: 'Carry along', ignore: 'Ignore' },
};

export function roleWords(role: string): string {
  const [, number] = /^choice ?(\d+)$/.exec(role) ?? [];
  if (number) return `${ordinal(Number(number))} choice`;
  return Object.values(ROLE_GROUPS).find((group) => role in group)?.[role] ?? role;
}
