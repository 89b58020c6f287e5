import { assemble } from '../assemble.js';
import type { Draft } from '../draft.js';
import { faultOfId } from '../ids.js';
import { isRecord, nativeDraft } from '../native-draft.js';
import { Notes } from '../notes.js';
import { refuse } from '../problems.js';
import type { Roster } from '../roster.js';
import type { InputFile } from './bytes.js';
import { flagOf, type Layout, type ReadOptions } from './flags.js';
import { type JsonSource, parseJson } from './json.js';
import { checkReadOptions } from './options.js';
import { plainNativeDraft } from './plain-native.js';
import { arrangeSides } from './side-names.js';
import { openSources, type Sources } from './sources.js';

export type { InputFile } from './bytes.js';
export { READ_FLAGS, type ReadOptions } from './flags.js';
export { checkReadOptions, readOptionsSchema } from './options.js';
export { type PairOptions, readClaimed, readPairs } from './pairs.js';

/** The market in the files that are not tables, if there are any. */
async function textDraft(
  { json: files, numbered }: Sources,
  layout: Layout | undefined,
  notes: Notes,
): Promise<Draft | null> {
  if (numbered.length > 0) {
    const extra = numbered.at(1) ?? files.at(0);
    if (extra) refuse(extra.name, `${numbered[0].name} is a whole market already.`);
    const { numberedDraft } = await import('./layouts/numbered.js');
    return numberedDraft(numbered[0], notes);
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
  return dictionariesDraft(json, notes);
}

const RATED: readonly string[] = ['ratings', 'matrices', 'form'];

/** The layouts that an option has a meaning for. One that would do nothing is refused, not passed over. */
const MEANT_FOR: Partial<Record<keyof ReadOptions, readonly string[]>> = {
  where: ['roster', 'ratings', 'form'],
  choiceColumns: ['roster', 'form'],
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
    const isAboutTables = key.endsWith('Column') || key === 'sheet' || key === 'headerRow';
    const isIdle =
      MEANT_FOR[key]?.includes(layout) === false ||
      (isAboutTables && !hasTables) ||
      (key === 'layout' && value !== layout) ||
      (value === 'mean-score' && key === 'merit' && !RATED.includes(layout));
    const isGiven = !Array.isArray(value) || value.length > 0;
    if (isIdle && isGiven)
      notes.problem(flagOf(key), `This does not apply: the market has the ${layout} layout.`);
  }
}

async function readDraft(files: readonly InputFile[], options: ReadOptions, notes: Notes): Promise<Draft> {
  const sources = await openSources(files, options, notes);
  let draft = await textDraft(sources, options.layout, notes);
  if (draft === null || sources.tables.length > 0) {
    const { tablesDraft } = await import('./recognise.js');
    draft = tablesDraft(sources.tables, draft, options, notes);
  }
  checkOptionsApply(draft, sources.tables.length > 0, options, notes);
  const fault = options.name === undefined ? null : faultOfId(options.name);
  if (fault) notes.problem('--name', fault);
  return arrangeSides({ ...draft, name: options.name ?? draft.name }, options);
}

/** Reads a market in any layout, encoding and format. Throws an InputError with every problem that it finds. */
export async function readRoster(files: readonly InputFile[], options?: ReadOptions): Promise<Roster> {
  const checked = checkReadOptions(options);
  const notes = new Notes();
  return assemble(await readDraft(files, checked, notes), checked, notes);
}
