import { loadRoster } from '../io/market.js';
import { emitMarket } from '../io/native.js';
import { checkOutputs } from '../io/outputs.js';
import { tell } from '../io/print.js';
import type { MarketFlags } from '../options.js';
import { DONE } from '../status.js';
import { readingLines } from '../text/reading.js';

export async function run(
  files: string[],
  flags: MarketFlags & { readonly out?: string; readonly keepTies?: boolean },
): Promise<number> {
  checkOutputs({ '--out': flags.out }, files);
  const roster = await loadRoster(files, flags);
  tell(...readingLines(roster));
  await emitMarket({ ...roster, quota: flags.quota ?? roster.quota }, flags.out, {
    keepTies: flags.keepTies,
  });
  return DONE;
}
