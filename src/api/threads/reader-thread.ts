import { faultOfId } from '../../market/ids.js';
import { rosterOf } from '../../market/native.js';
import { refuse } from '../../market/problems.js';
import {
  checkReadOptions,
  type InputFile,
  type Preview,
  previewFiles,
  readRoster,
} from '../../market/read/index.js';
import { packMarket } from '../../store/packed-market.js';
import type { PackedMarket } from '../../store/records.js';
import { exampleMarket } from '../example.js';
import type { Upload } from '../http/upload.js';
import type { MarketInput } from '../schema/inputs.js';
import { erasedMarket, erasedResult } from './erasure.js';
import { fileOf, type InlineFile } from './inline-file.js';
import { serveTasks } from './tasks.js';

const withoutNulls = (value: object): object =>
  Object.fromEntries(Object.entries(value).filter(([, each]) => each !== null));

/** GraphQL's null means "not given". */
function native({ left, right, fixed, forbidden, ...rest }: typeof MarketInput.$inferInput): PackedMarket {
  const [leftSide, rightSide] = [left, right].map((side) =>
    side.map(({ details, ...person }) =>
      withoutNulls({
        ...person,
        details: details ? Object.fromEntries(details.map(({ column, value }) => [column, value])) : null,
      }),
    ),
  );
  const pairs = (given: typeof fixed): string[][] | null =>
    given?.map((pair) => [pair.left, pair.right]) ?? null;
  const rules = { fixed: pairs(fixed), forbidden: pairs(forbidden) };
  return packMarket(rosterOf(withoutNulls({ ...rest, ...rules, left: leftSide, right: rightSide })));
}

const stemOf = ({ name }: InputFile): string | undefined =>
  /([^\\/]{1,100}?)\.\w+(\.gz)?$/i.exec(name.slice(-300))?.[1];

/** Only the native layout has a place for a market's name. The others go by the names of their files. */
async function read(files: readonly InputFile[], options: unknown): Promise<PackedMarket> {
  const roster = await readRoster(files, checkReadOptions(options));
  if (roster.name !== null || roster.reading.layout === 'native') return packMarket(roster);
  const name = files.flatMap((file) => stemOf(file) ?? []).join(', ');
  return packMarket({ ...roster, name: name && faultOfId(name) === null ? name : null });
}

async function inline(files: readonly InlineFile[], options: unknown): Promise<PackedMarket> {
  return read(
    files.map((file, i) => fileOf(file, `files[${i}]`)),
    options,
  );
}

function parseOptions(json: string): object {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    refuse('options', 'This is not JSON.');
  }
  return checkReadOptions(value);
}

/** Each field is one option, and a list if repeated. The field `options` holds any number of them as JSON. */
function optionsOf(fields: Upload['fields']): object {
  const entries = fields.flatMap(([name, value]): [string, unknown][] => {
    if (name === 'options') return Object.entries(parseOptions(value));
    const values = fields.filter(([other]) => other === name).map(([, each]) => each);
    return [[name, values.length > 1 ? values : value]];
  });
  return Object.fromEntries(entries);
}

/** Splicing lets go of the pieces, so that a large file is not held twice while it is read. */
const filesOf = ({ files }: Upload): InputFile[] =>
  files.map(({ name, pieces }) => ({ name, bytes: Buffer.concat(pieces.splice(0)) }));

const uploaded = (upload: Upload): Promise<PackedMarket> => read(filesOf(upload), optionsOf(upload.fields));

const previewUpload = (upload: Upload): Promise<Preview> =>
  previewFiles(filesOf(upload), optionsOf(upload.fields));

const previewInline = (files: readonly InlineFile[], options: unknown): Promise<Preview> =>
  previewFiles(
    files.map((file, i) => fileOf(file, `files[${i}]`)),
    checkReadOptions(options),
  );

const readers = {
  erasedMarket,
  erasedResult,
  native,
  inline,
  uploaded,
  previewUpload,
  previewInline,
  example: exampleMarket,
};

export type Readers = typeof readers;

export default serveTasks(readers);
