import { fold } from '../ids.js';
import { placed } from '../lookup.js';
import type { NamedPair } from '../names.js';
import { isId, isRecord } from '../native-draft.js';
import { Notes } from '../notes.js';
import { refuse } from '../problems.js';
import type { SideName } from '../roster.js';
import { describe } from '../wording.js';
import type { InputFile } from './bytes.js';
import type { ReadOptions } from './flags.js';
import { checkReadOptions } from './options.js';
import { type JsonSource, parseJson } from './json.js';
import { PAIRS_SHEET } from './pairs-sheet.js';
import { openSources } from './sources.js';
import type { Table } from './tables/table.js';

export interface PairOptions extends Pick<ReadOptions, 'encoding' | 'delimiter'> {
  /** The market's names for its sides, by which a table's headers are understood. */
  readonly sides?: Readonly<Record<SideName, string>>;
  /** Of a result in JSON, takes the matching that was chosen before the recommended one. */
  readonly takesChosen?: boolean;
  /** Called if the recommended matching is taken from a result that chose another. */
  readonly onChosenPassedOver?: (file: string) => void;
  /** Refuses a file in which a reader might see pairs that would be passed over. */
  readonly isPublished?: boolean;
}

/** A matching in JSON: a list of `[left, right]` or of `{left, right}`, bare or under "pairs". */
function jsonPairs(value: unknown, file: string, path: string, notes: Notes): NamedPair[] {
  const list = isRecord(value) ? value.pairs : value;
  const listPath = isRecord(value) ? `${path}${path && '.'}pairs` : path;
  if (!Array.isArray(list)) {
    const message = `This must be a list of pairs, such as [["Ana", "Xi"]], but it is ${describe(list)}.`;
    notes.problem(listPath ? `${file}, ${listPath}` : file, message);
    return [];
  }
  const pairs = list.map((pair: unknown, k): NamedPair => {
    const ids: unknown = isRecord(pair) ? [pair.left, pair.right] : pair;
    if (Array.isArray(ids) && ids.length === 2 && ids.every(isId)) return [String(ids[0]), String(ids[1])];
    notes.problem(`${file}, ${listPath}[${k}]`, 'This must be a pair of ids, such as ["Ana", "Xi"].');
    return ['', ''];
  });
  return placed(pairs, (k, side) => `${file}, ${listPath}[${k}][${side === 'left' ? 0 : 1}]`);
}

function pairsTable({ name }: InputFile, tables: readonly Table[]): Table {
  const message = `This workbook has several sheets. Name the one with the matching "${PAIRS_SHEET}".`;
  if (tables.length === 1) return tables[0];
  return tables.find(({ label }) => fold(label) === fold(PAIRS_SHEET)) ?? refuse(name, message);
}

async function readMatchings(
  file: InputFile,
  { encoding, delimiter, sides, isPublished }: PairOptions,
  fromJson: (source: JsonSource, notes: Notes) => NamedPair[][],
): Promise<NamedPair[][]> {
  const notes = new Notes();
  const { json, numbered, preflib, tables } = await openSources(
    [file],
    checkReadOptions({ encoding, delimiter }),
    notes,
  );
  if (numbered.length + preflib.length > 0)
    refuse(file.name, 'Put a comma between the two ids of a pair, or use --delimiter " ".');
  const matchings =
    json.length > 0
      ? fromJson(await parseJson(json[0]), notes)
      : (await import('./tables/pairs.js')).tableMatchings(
          pairsTable(file, tables),
          sides,
          notes,
          isPublished,
        );
  notes.stopIfProblems();
  return matchings;
}

const choseAnother = ({ chosen, recommended }: Record<string, unknown>): boolean =>
  isRecord(chosen) &&
  isRecord(recommended) &&
  JSON.stringify(chosen.pairs) !== JSON.stringify(recommended.pairs);

/** Where a command's result keeps its matching. */
function fieldOfMatching(result: Record<string, unknown>, { takesChosen }: PairOptions): string | undefined {
  const fields = takesChosen
    ? ['chosen', 'matching', 'recommended']
    : ['recommended', ...(result.pairs === undefined ? ['matching'] : [])];
  return fields.find(
    (each) => result[each] !== undefined && (result[each] !== null || each === 'recommended'),
  );
}

/** One matching, from JSON or a table. Of a result of `solve --json`, it is the recommended one unless `takesChosen`. */
export async function readPairs(file: InputFile, options: PairOptions = {}): Promise<NamedPair[]> {
  const matchings = await readMatchings(file, options, ({ name, value }, notes) => {
    const field = isRecord(value) ? fieldOfMatching(value, options) : undefined;
    if (field === 'recommended' && isRecord(value) && choseAnother(value)) options.onChosenPassedOver?.(name);
    if (options.isPublished && field && isRecord(value) && value.pairs !== undefined)
      notes.problem(name, `It has both "pairs" and "${field}", so it does not say which matching is meant.`);
    return [
      isRecord(value) && field
        ? jsonPairs(value[field], name, field, notes)
        : jsonPairs(value, name, '', notes),
    ];
  });
  if (matchings.length > 1)
    refuse(file.name, `One matching is needed, but the file has ${matchings.length}.`);
  return matchings.at(0) ?? [];
}

/** A list of matchings: `{"matchings": [{"pairs": [...]}]}`, or a table with a column that numbers them. */
export function readClaimed(file: InputFile, options: PairOptions = {}): Promise<NamedPair[][]> {
  return readMatchings(file, options, ({ name, value }, notes) => {
    const [list, path] = isRecord(value) ? [value.matchings, 'matchings'] : [value, ''];
    if (!Array.isArray(list))
      refuse(name, 'This must look like {"matchings": [{"pairs": [["Ana", "Xi"]]}]}.');
    return list.map((matching, k) => jsonPairs(matching, name, `${path}[${k}]`, notes));
  });
}
