import { eraseFromRoster, erasureOf, tracesLeft } from '../../market/erase.js';
import { locate } from '../../market/locate.js';
import { refuse } from '../../market/problems.js';
import { loadMarket } from '../io/market.js';
import { emitAsWritten } from '../io/native.js';
import { checkOutputs } from '../io/outputs.js';
import { tell } from '../io/print.js';
import type { MarketFlags } from '../options.js';
import { DONE } from '../status.js';

interface EraseFlags extends MarketFlags {
  readonly person: string;
  readonly side?: string;
  readonly out?: string;
}

export async function run(files: string[], flags: EraseFlags): Promise<number> {
  checkOutputs({ '--out': flags.out }, files);
  const market = await loadMarket(files, flags);
  const { roster } = market;
  if (roster.seed !== null && roster.reading.tieBreak?.tiesInLists) {
    refuse(
      '--seed',
      'A lottery draws by name, and a market file cannot hold its draw, so a pseudonym would change the answers. ' +
        'Erase on a server or with the library, which keep the draw. Or break the ties for good with `qstable convert`, and erase from its output.',
    );
  }
  const [side, person] = locate(market, flags, { person: '--person', side: '--side' });
  const erasure = erasureOf(roster, side, roster[side].ids[person], '--person');
  await emitAsWritten(eraseFromRoster(roster, erasure), flags.out);
  tell(
    `In the new market they are "${erasure.pseudonym}", and have no details. What this cannot reach:`,
    '  The files that were read keep the name, as do backups, bundles, workbooks and letters. Delete or replace those yourself.',
    ...tracesLeft(roster, erasure).map((sentence) => `  ${sentence}`),
  );
  return DONE;
}
