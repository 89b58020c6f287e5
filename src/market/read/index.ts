import { assemble } from '../assemble.js';
import type { Draft, DraftPair } from '../draft.js';
import { faultOfId } from '../ids.js';
import type { PlacedPairs } from '../lookup.js';
import { isRecord, nativeDraft } from '../native-draft.js';
import { Notes } from '../notes.js';
import { InputError, refuse } from '../problems.js';
import type { Roster } from '../roster.js';
import { quote, someOf } from '../wording.js';
import type { InputFile } from './bytes.js';
import { commandLineOf } from './command-line.js';
import { flagOf, type ReadOptions } from './flags.js';
import { type JsonSource, parseJson } from './json.js';
import { checkReadOptions } from './options.js';
import { plainNativeDraft } from './plain-native.js';
import { plainNumberedDraft } from './plain-numbered.js';
import { readPairs } from './pairs.js';
import type { Preview } from './preview.js';
import type { SeenTable } from './recognise.js';
import { arrangeSides } from './side-names.js';
import { openSources, type Sources } from './sources.js';

export type { InputFile } from './bytes.js';
export { commandLineOf, withRemedy } from './command-line.js';
export type { ColumnPreview, Preview, TablePreview } from './preview.js';
export { READ_FLAGS, type ReadOptions } from './flags.js';
export { checkReadOptions } from './options.js';
export { type PairOptions, readClaimed, readPairs } from './pairs.js';

/** The market in the files that are not tables, if there are any. */
async function textDraft(
  { json: files, numbered, preflib }: Sources,
  options: ReadOptions,
  notes: Notes,
): Promise<Draft | null> {
  const { layout } = options;
  const [whole, extra = files.at(0)] = [...numbered, ...preflib];
  if (whole) {
    if (extra) refuse(extra.name, `${whole.name} is a whole market already.`);
    if ('text' in whole) return (await import('./layouts/preflib.js')).preflibDraft(whole, notes);
    const { name, bytes } = whole;
    const plain = layout !== 'numbered-capacities' && plainNumberedDraft(name, bytes);
    if (plain) return plain;
    return (await import('./layouts/numbered.js')).numberedDraft(
      { name, text: bytes.toString() },
      layout,
      notes,
    );
  }
  if (files.length === 0) return null;
  const plain = files.length === 1 && plainNativeDraft(files[0].name, files[0].bytes, notes);
  if (plain) return plain;
  const json: JsonSource[] = [];
  for (const file of files) json.push(await parseJson(file));
  const hasSideList = (value: unknown): boolean =>
    !isRecord(value) || [value.left, value.right].some(Array.isArray);
  const native = json.find(({ value }) => (layout ? layout === 'native' : hasSideList(value)));
  if (native) {
    const extra = json.find((source) => source !== native);
    if (extra) refuse(extra.name, `${native.name} is a whole market already.`);
    return nativeDraft(native.value, notes, native.name);
  }
  const { dictionariesDraft } = await import('./layouts/dictionaries.js');
  return dictionariesDraft(json, options, notes);
}

const RATED: readonly string[] = ['ratings', 'matrices', 'form'];

/** The layouts that an option has a meaning for. One that would do nothing is refused, not passed over. */
const MEANT_FOR: Partial<Record<keyof ReadOptions, readonly string[]>> = {
  where: ['roster', 'lists', 'ratings', 'form'],
  choiceColumns: ['roster', 'lists', 'form'],
  refusesColumn: ['roster', 'lists', 'form'],
  scale: RATED,
  partnerColumn: ['ratings'],
  acceptColumn: ['ratings'],
  values: RATED,
  zero: RATED,
  firstMatrixBy: ['matrices'],
  secondMatrix: ['matrices'],
  bareMatrix: ['matrices'],
};

function checkOptionsApply({ layout }: Draft, hasTables: boolean, options: ReadOptions, notes: Notes): void {
  for (const [key, value] of Object.entries(options) as [keyof ReadOptions, unknown][]) {
    const isAboutTables = /[cC]olumn$/.test(key) || key === 'sheet' || key === 'headerRow';
    const isIdle =
      MEANT_FOR[key]?.includes(layout) === false ||
      (isAboutTables && !hasTables) ||
      (key === 'layout' && value !== layout && !(value === 'roster' && layout === 'lists')) ||
      (value === 'mean-score' && key === 'merit' && !RATED.includes(layout));
    const isGiven = !Array.isArray(value) || value.length > 0;
    if (isIdle && isGiven)
      notes.problem(flagOf(key), `This does not apply: the market has the ${layout} layout.`);
  }
}

const RULES = ['fixed', 'forbidden'] as const;

/** The file that `--fixed` or `--forbidden` names. */
function fileOfRule(
  files: readonly InputFile[],
  rule: (typeof RULES)[number],
  options: ReadOptions,
): InputFile | undefined {
  const name = options[rule];
  if (name === undefined) return undefined;
  return (
    files.findLast((file) => file.name === name) ??
    refuse(
      flagOf(rule),
      `${quote(name)} is not among the files, which are ${someOf(files.map((file) => quote(file.name)))}.`,
    )
  );
}

async function withPairFiles(
  draft: Draft,
  files: readonly InputFile[],
  options: ReadOptions,
): Promise<Draft> {
  let whole = draft;
  for (const rule of RULES) {
    const file = fileOfRule(files, rule, options);
    if (!file) continue;
    const sides = { left: draft.left.name, right: draft.right.name };
    const pairs: PlacedPairs = await readPairs(file, {
      encoding: options.encoding,
      sides,
      takesChosen: true,
    });
    const found = pairs.map(([left, right], k): DraftPair => ({
      left,
      right,
      place: pairs.placeOf?.(k, 'left').replace(/(, column [A-Z]+|\[0\])$/, '') ?? file.name,
    }));
    whole = { ...whole, [rule]: [...(draft[rule] ?? []), ...found] };
  }
  return whole;
}

/** A function of its own, so that no waiting frame holds on to a large file's bytes once they are read. */
const openAllBut = (
  ruleFiles: readonly InputFile[],
  files: readonly InputFile[],
  options: ReadOptions,
  notes: Notes,
): Promise<Sources> =>
  openSources(
    files.filter((file) => !ruleFiles.includes(file)),
    options,
    notes,
  );

async function readDraft(
  files: readonly InputFile[],
  options: ReadOptions,
  notes: Notes,
  seen: SeenTable[],
): Promise<Draft> {
  const ruleFiles = RULES.flatMap((rule) => fileOfRule(files, rule, options) ?? []);
  const sources = await openAllBut(ruleFiles, files, options, notes);
  let draft = await textDraft(sources, options, notes);
  if (draft === null || sources.tables.length > 0) {
    const { tablesDraft } = await import('./recognise.js');
    draft = tablesDraft(sources.tables, draft, options, notes, seen);
  }
  checkOptionsApply(draft, sources.tables.length > 0, options, notes);
  const fault = options.name === undefined ? null : faultOfId(options.name);
  if (fault) notes.problem('--name', fault);
  return withPairFiles(
    arrangeSides({ ...draft, name: options.name ?? draft.name }, options),
    ruleFiles,
    options,
  );
}

/** Reads a market in any layout, encoding and format. Throws an InputError with every problem that it finds. */
export async function readRoster(files: readonly InputFile[], options?: ReadOptions): Promise<Roster> {
  const checked = checkReadOptions(options);
  const notes = new Notes();
  return assemble(await readDraft(files, checked, notes, []), checked, notes);
}

/** Reads as `readRoster` does, and says what it saw and what went wrong. Only bad options are thrown. */
export async function previewFiles(files: readonly InputFile[], options?: ReadOptions): Promise<Preview> {
  const checked = checkReadOptions(options);
  const [notes, seen] = [new Notes(), [] as SeenTable[]];
  let [isFinished, outcome]: [boolean, Pick<Preview, 'problems' | 'warnings'>] = [
    false,
    { problems: [], warnings: [] },
  ];
  let sides: Preview['sides'] = [];
  try {
    const draft = await readDraft(files, checked, notes, seen);
    isFinished = true;
    sides = [draft.left, draft.right].map(({ name, ids }) => ({ name, people: ids.length }));
    const roster = assemble(draft, checked, notes);
    sides = [roster.left, roster.right].map(({ ids }, at) => ({ ...sides[at], people: ids.length }));
    outcome = { ...outcome, warnings: roster.warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    outcome = { problems: error.problems, warnings: notes.warnings() };
  }
  const { tablePreview, unknownNamePreview } = await import('./preview.js');
  const commandLine = commandLineOf(
    files.map(({ name }) => name),
    checked,
  );
  const tables = seen.map((table) => tablePreview(table, isFinished));
  const unknownNames = notes.unknownNames.map(unknownNamePreview);
  return { tables, sides, ...outcome, unknownNames, commandLine };
}
