/** The most that is read. docs/limits.md states each of these. */
export const LIMITS = {
  /** All of a market's files together, after gzip is undone. Node's longest string is just above this. */
  bytes: 500_000_000,
  files: 16,
  /** People on each side, and also the seats of one person. */
  agents: 2_000_000,
  /** In all of one side's lists, and also the acceptable pairs. */
  entries: 30_000_000,
  /** Each side's refusals, the forbidden pairs, and the fixed pairs. */
  rules: 2_000_000,
  idLength: 256,
  nesting: 16,
  /** Objects and arrays, and values of any kind, in one JSON file. */
  jsonContainers: 10_000_000,
  jsonValues: 70_000_000,
  /** In all of a market's tables together. */
  rows: 5_000_000,
  cells: 50_000_000,
  columns: 20_000,
  rowBytes: 4_000_000,
  /** One workbook's sheets and shared text, unpacked. */
  workbookBytes: 250_000_000,
  workbookParts: 1_000,
  /** Reading stops at this many problems. */
  problems: 100,
} as const;

/** A number with its thousands marked. */
export function figure(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function overLimit(limit: number, what: string): string {
  return `This is past the limit of ${figure(limit)} ${what}.`;
}
