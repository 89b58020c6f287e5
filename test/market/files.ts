import { readFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { nativeOf } from '../../src/market/native.js';
import { InputError } from '../../src/market/problems.js';
import { readRoster } from '../../src/market/read/index.js';
import { columnLetters } from '../../src/market/read/tables/table.js';

export const file = (name, content) => ({ name, bytes: Buffer.from(content) });
export const fixture = (path) =>
  file(path.split('/').at(-1), readFileSync(new URL(`../fixtures/inputs/${path}`, import.meta.url)));

/** Reads files given as an object of names and contents. */
export const read = (files, options?) =>
  readRoster(
    Object.entries(files).map(([name, content]) => file(name, content)),
    options,
  );

export function agentsOf(roster) {
  const { left, right } = nativeOf(roster, { details: false });
  return { left, right };
}

/** A market in one line: "Ana: Xi Yan, Bo: Xi | Xi: Bo, Yan:". */
export function sketch(roster) {
  const agent = ({ id, prefers, capacity, eligible }) =>
    [`${eligible === false ? '!' : ''}${id}${capacity ? `*${capacity}` : ''}:`, ...prefers].join(' ');
  return Object.values(agentsOf(roster))
    .map((side) => side.map(agent).join(', '))
    .join(' | ');
}

export const codesOf = (roster) => roster.warnings.map(({ code }) => code);

/** The lines of the InputError that some work must end in. */
export async function refusal(work) {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('The input was accepted.');
}

export function csvOf(rows, delimiter = ',', lineEnd = '\n') {
  const field = (cell) => (/[",;\t|\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return rows.map((row) => row.map((cell) => field(String(cell))).join(delimiter) + lineEnd).join('');
}

const escape = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
const SCHEMAS = 'http://schemas.openxmlformats.org';
/** As Excel and Google Sheets open every sheet. */
const NAMESPACES = `xmlns="${SCHEMAS}/spreadsheetml/2006/main" xmlns:r="${SCHEMAS}/officeDocument/2006/relationships"`;

/** The parts of a workbook. A sheet is rows of cells, or the XML inside its `sheetData`. */
export function workbookParts(sheets, { hidden = [], merged = [] } = {}) {
  const shared = [];
  const cell = (value, address) => {
    if (typeof value === 'number') return `<c r="${address}"><v>${value}</v></c>`;
    if (typeof value === 'boolean') return `<c r="${address}" t="b"><v>${Number(value)}</v></c>`;
    if (value.error) return `<c r="${address}" t="e"><v>${value.error}</v></c>`;
    if (value.formula) return `<c r="${address}"><f>${value.formula}</f><v>${value.result ?? ''}</v></c>`;
    return value === '' ? '' : `<c r="${address}" t="s"><v>${shared.push(value) - 1}</v></c>`;
  };
  const row = (cells, k) =>
    `<row r="${k + 1}">${cells.map((value, column) => cell(value, columnLetters(column) + (k + 1))).join('')}</row>`;
  const relation = (id, type, target) =>
    `<Relationship Id="${id}" Type="${SCHEMAS}/officeDocument/2006/relationships/${type}" Target="${target}"/>`;
  const merges = `<mergeCells>${merged.map((range) => `<mergeCell ref="${range}"/>`).join('')}</mergeCells>`;
  const names = Object.keys(sheets);
  const parts = Object.fromEntries(
    Object.values(sheets).map((rows, k) => [
      `xl/worksheets/sheet${k}.xml`,
      `<worksheet ${NAMESPACES}><sheetData>${Array.isArray(rows) ? rows.map(row).join('') : rows}</sheetData>${merges}</worksheet>`,
    ]),
  );
  const listed = names.map(
    (name, k) =>
      `<sheet name="${escape(name)}" sheetId="${k + 1}" state="${hidden.includes(name) ? 'hidden' : 'visible'}" r:id="s${k}"/>`,
  );
  const related = names.map((_, k) => relation(`s${k}`, 'worksheet', `worksheets/sheet${k}.xml`));
  return {
    ...parts,
    'xl/sharedStrings.xml': `<sst>${shared.map((text) => `<si><t>${escape(text)}</t></si>`).join('')}</sst>`,
    'xl/workbook.xml': `<workbook><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${related.join('')}${relation('t', 'sharedStrings', 'sharedStrings.xml')}</Relationships>`,
  };
}

export const zipOf = (parts) =>
  Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]))));

export const workbookOf = (sheets, marks?) => zipOf(workbookParts(sheets, marks));

/** As `sketch`, with ties, refusals and rules: "Ana: (Xi = Yan) -Zoe | Xi: | fixed Ana,Xi". */
export function written(roster) {
  const { left, right, fixed, forbidden } = nativeOf(roster, { keepTies: true });
  const tier = (names) => (Array.isArray(names) ? `(${names.join(' = ')})` : names);
  const agent = ({ id, prefers, capacity, eligible, refuses = [] }) =>
    [
      `${eligible === false ? '!' : ''}${id}${capacity === undefined ? '' : `*${capacity}`}:`,
      ...prefers.map(tier),
      ...refuses.map((name) => `-${name}`),
    ].join(' ');
  const rules = Object.entries({ fixed, forbidden }).flatMap(([rule, pairs]) =>
    pairs ? `${rule} ${pairs.join(' ')}` : [],
  );
  return [...[left, right].map((side) => side.map(agent).join(', ')), ...rules].join(' | ');
}
