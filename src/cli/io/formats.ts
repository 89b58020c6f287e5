/** A file's name is a promise about what is in it, and qstable chooses no format by the name. */
import { extname } from 'node:path';
import type { Line } from '../text/line.js';

const FORMATS = {
  csv: { name: 'CSV', extensions: ['.csv'] },
  json: { name: 'JSON', extensions: ['.json', '.ndjson', '.jsonl'] },
  smt: { name: 'SMT-LIB', extensions: ['.smt2'] },
  workbook: { name: 'an .xlsx workbook', extensions: ['.xlsx'] },
};
type Format = (typeof FORMATS)[keyof typeof FORMATS];

/** The programs that open these refuse anything else, so such a file would be of no use. */
const DOCUMENTS = ['.xlsx', '.xls', '.xlsm', '.xlsb', '.ods', '.numbers', '.doc', '.docx', '.odt', '.pdf'];
const OTHERS = [
  '.tsv',
  '.gz',
  '.zip',
  '.xml',
  '.html',
  ...Object.values(FORMATS).flatMap(({ extensions }) => extensions),
];

function formatOf(flag: string): Format | undefined {
  if (flag.endsWith('csv')) return FORMATS.csv;
  return {
    '--workbook': FORMATS.workbook,
    '--smtlib': FORMATS.smt,
    '--bundle': FORMATS.json,
    '--out': FORMATS.json,
  }[flag];
}

function mismatch(flag: string, path: string, among: (format: Format) => string[]): string | undefined {
  const [format, extension] = [formatOf(flag), extname(path).toLowerCase()];
  if (!format || format.extensions.includes(extension) || !among(format).includes(extension))
    return undefined;
  const workbook = extension === '.xlsx' ? ' For a workbook, use solve --workbook.' : '';
  return `This writes ${format.name}, but ${path} is named as something else. End the name in ${format.extensions[0]}.${workbook}`;
}

/** Why an output must not have this name. */
export const formatFault = (flag: string, path: string): string | undefined =>
  mismatch(flag, path, (format) => (format === FORMATS.workbook ? [...DOCUMENTS, ...OTHERS] : DOCUMENTS));

/** Text under the name of other text can still be opened, and scripts may rely on that, so it only gets a warning. */
export function formatDoubt(flag: string, path: string): Line[] {
  const message = mismatch(flag, path, () => OTHERS);
  return message ? [{ tone: 'doubtful', text: `Warning: ${flag}: ${message}` }] : [];
}
