/** What a table's column can be for. `--column` takes these, and this file imports nothing. */
export const COLUMN_ROLES = {
  name: 'the name of the person whom the row is about',
  side: "that person's side",
  choice: 'one of their choices, or several',
  rating: 'the rank or score that they give to the person in the header',
  refuses: 'those whom they will not be paired with',
  rank: 'merit, where lower is better',
  merit: 'merit, where higher is better',
  eligible: 'whether they take part',
  ineligible: 'whether they are left out',
  capacity: 'how many partners they take',
  partner: 'in a row a rating, the person who is rated',
  score: 'in a row a rating, the rating',
  returned: 'in a row a rating, the rating that the partner gives back',
  accept: 'in a row a rating, whether that partner is acceptable',
  rule: 'in a table of pairs, whether the pair is fixed or forbidden',
  timestamp: 'when the answer was given',
  detail: 'carried along to tables and letters',
  ignore: 'left out',
} as const;
export type ColumnRole = keyof typeof COLUMN_ROLES;

/** What became of one column. It holds nothing about any person, so neighbouring ratings share one entry. */
export interface ColumnReading {
  readonly file: string;
  /** Null outside a workbook. */
  readonly sheet: string | null;
  /** A letter, such as "C", or a range, such as "D:H". */
  readonly column: string;
  /** Null if there is none. Of a column that is headed by a person's name, this is the question alone. */
  readonly header: string | null;
  readonly role: ColumnRole;
  readonly use: 'used' | 'carried' | 'ignored';
}
