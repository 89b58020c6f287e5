/** The sheet that holds the matching in a workbook of several, such as the one that qstable writes. */
export const PAIRS_SHEET = 'Pairs';
