import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { nativeOf } from '../../../src/market/native.js';
import { READ_FLAGS, readRoster } from '../../../src/market/read/index.js';
import { read, solve } from '../../../src/index.js';
import { csvOf, file, fixture, refusal, workbookOf } from '../files.js';

const KINDS = JSON.parse(
  readFileSync(new URL('../../fixtures/inputs/programmes/expected.json', import.meta.url), 'utf8'),
);

function optionsOf(args) {
  const given = READ_FLAGS.filter(({ flag }) => args.includes(flag));
  return Object.fromEntries(given.map(({ key, flag }) => [key, args[args.indexOf(flag) + 1]]));
}

/** What a market's author meant, whatever the letter case and the order inside a tie. */
function meaning({ left, right, acceptable = 'mutual', fixed = [], forbidden = [] }) {
  const agent = ({ id, prefers, capacity = 1, refuses = [] }) => ({
    id,
    prefers: prefers.map((tier) => [tier].flat().sort()),
    capacity,
    refuses,
  });
  const market = { left: left.map(agent), right: right.map(agent), acceptable, fixed, forbidden };
  return JSON.parse(JSON.stringify(market).toLowerCase());
}

const asText = (change) => (name, text) => file(name, change(text));
const asRows = (change) => (name, text) =>
  file(name, name.endsWith('.csv') ? change(parse(text, { relax_column_count: true })) : text);
const typed = (rows) => rows.map((row) => row.map((cell) => (/^\d+$/.test(cell) ? Number(cell) : cell)));

const SAVED = {
  'as it is': asText((text) => text),
  'with CRLF and a byte-order mark': asText((text) => `\ufeff${text.replaceAll('\n', '\r\n')}`),
  'in UTF-16': asText((text) => iconv.encode(text, 'utf-16le', { addBOM: true })),
  'in Windows-1252': asText((text) => iconv.encode(text, 'windows-1252')),
  'in capitals': asText((text) => text.toUpperCase()),
  'in small letters': asText((text) => text.toLowerCase()),
  'with semicolons': asRows((rows) => csvOf(rows, ';')),
  'with tabs': asRows((rows) => csvOf(rows, '\t')),
  'with empty rows': asRows((rows) => csvOf([[], ...rows.flatMap((row) => [row, ['', '']])])),
  'with one empty row': asRows((rows) => csvOf(rows.toSpliced(-1, 0, []))),
  'with an empty column first': asRows((rows) => csvOf(rows.map((row) => ['', ...row]))),
  'under a title': asRows((rows) => csvOf([['Spring round, 2026'], [], ...rows])),
  'straight under a title': asRows((rows) => csvOf([['Answers for the spring round'], ...rows])),
  'under export details': asRows((rows) =>
    csvOf([['Spring round'], ['Exported by', 'the office'], [], ...rows]),
  ),
  'in a workbook': asRows((rows) => workbookOf({ Sheet1: typed(rows) })),
};

describe.each(Object.entries(SAVED))("a programme's files %s", (_, save) => {
  it.each(KINDS.map((kind) => [kind.name, kind]))(
    '%s',
    async (name, { files, args, market, anyAnswer, mentions = [] }) => {
      const saved = files.map((each) => save(each, fixture(`programmes/${name}/${each}`).bytes.toString()));
      const reading = readRoster(saved, optionsOf(args));
      let said;
      if (market || anyAnswer) {
        const roster = await reading;
        if (market) expect(meaning(nativeOf(roster, { keepTies: true }))).toEqual(meaning(market));
        said = JSON.stringify(roster.warnings);
      } else said = await refusal(reading);
      for (const word of mentions) expect(said.toLowerCase()).toContain(word.toLowerCase());
    },
  );
});

it.each(KINDS.filter(({ matchings }) => matchings).map((kind) => [kind.name, kind]))(
  '%s has the stable set that its author expects',
  async (name, { files, args, matchings }) => {
    const market = await read(
      files.map((each) => fixture(`programmes/${name}/${each}`)),
      optionsOf(args),
    );
    const question = args.includes('--quota')
      ? { quota: Number(args[args.indexOf('--quota') + 1]) }
      : { notion: 'ordinary' };
    const result = await solve(market, { ...question, certify: false });
    const sorted = (all) => all.map(({ pairs }) => pairs.map(String).sort().join(' ')).sort();
    expect(sorted(result.matchings)).toEqual(sorted(matchings));
  },
);
