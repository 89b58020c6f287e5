import { type Change, describeChange, loggedChanges } from '../../market/changes.js';
import { readInput } from '../../market/files.js';
import { locate } from '../../market/locate.js';
import { refuse } from '../../market/problems.js';
import { parseJson } from '../../market/read/json.js';
import { reviseRoster } from '../../market/revise.js';
import { loadMarket } from '../io/market.js';
import { emitAsWritten } from '../io/native.js';
import { checkOutputs } from '../io/outputs.js';
import { tell } from '../io/print.js';
import type { MarketFlags } from '../options.js';
import { DONE } from '../status.js';
import { readingLines } from '../text/reading.js';

interface ReviseFlags extends MarketFlags {
  readonly withdraw?: readonly string[];
  readonly side?: string;
  readonly changes?: string;
  readonly out?: string;
}

/** `reviseRoster` checks each of them. */
async function loadChanges(path: string): Promise<Change[]> {
  const { name, bytes } = await readInput(path);
  const { value } = await parseJson({ name, bytes: Buffer.from(new TextDecoder().decode(bytes)) });
  return Array.isArray(value) ? (value as Change[]) : refuse(name, 'This must be a JSON array of changes.');
}

export async function run(files: string[], flags: ReviseFlags): Promise<number> {
  const { withdraw = [], side, out } = flags;
  if (flags.changes === undefined && withdraw.length === 0)
    refuse('--withdraw, --changes', 'Give at least one of these.');
  checkOutputs({ '--out': out }, [...files, flags.changes]);
  const market = await loadMarket(files, flags);
  const changes = flags.changes === undefined ? [] : await loadChanges(flags.changes);
  for (const person of withdraw) {
    const [on] = locate(market, { person, side }, { person: '--withdraw', side: '--side' });
    changes.push({ kind: 'withdraw', side: on, id: person });
  }
  const roster = reviseRoster(market.roster, changes);
  tell(...readingLines(roster));
  for (const change of loggedChanges(roster, changes)) tell(describeChange(change, roster.reading.sides));
  await emitAsWritten(roster, out);
  return DONE;
}
