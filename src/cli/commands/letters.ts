import { readInput } from '../../market/files.js';
import { Notes } from '../../market/notes.js';
import type { Objective } from '../../market/objectives.js';
import { toUtf8 } from '../../market/read/bytes.js';
import { counted } from '../../market/wording.js';
import {
  answerLetters,
  eachLetter,
  type LettersAnswer,
  lettersCsv,
  letterWarnings,
  reportLetters,
} from '../../questions/letters.js';
import { MOST_TEMPLATE_BYTES } from '../../questions/letters/template.js';
import { loadGivenMatching, loadMarket, quotaOf } from '../io/market.js';
import { checkOutputs, writeOutput } from '../io/outputs.js';
import { printJson, printLines, tell } from '../io/print.js';
import type { MarketFlags } from '../options.js';
import { DONE } from '../status.js';
import { heading, type Line } from '../text/line.js';
import { readingLines, warningLine } from '../text/reading.js';

interface LettersFlags extends MarketFlags {
  readonly matching?: string;
  readonly objective?: Objective;
  readonly candid?: boolean;
  readonly template?: string;
  readonly csv?: string;
}

/** A text editor may have saved it in UTF-16, which is twice as long, or in a Windows code page. */
async function loadTemplate(path: string): Promise<string> {
  const { name, bytes } = await readInput(path, 100 * MOST_TEMPLATE_BYTES);
  return (await toUtf8(name, Buffer.from(bytes), undefined, new Notes())).toString();
}

function* letterLines(answer: LettersAnswer): Generator<Line> {
  const { sides } = answer.matchingFacts.market.roster.reading;
  for (const { side, id, text } of eachLetter(answer)) {
    yield heading(`=== ${id} (${sides[side]}) ===`);
    yield* text.split('\n');
    yield '';
  }
}

export async function run(files: string[], flags: LettersFlags): Promise<number> {
  checkOutputs({ '--csv': flags.csv }, [...files, flags.matching, flags.template]);
  const template = flags.template === undefined ? undefined : await loadTemplate(flags.template);
  const market = await loadMarket(files, flags);
  const { roster } = market;
  const given =
    flags.matching === undefined
      ? undefined
      : await loadGivenMatching(market, flags.matching, flags, { takesChosen: true });
  const { objective, candid } = flags;
  const question = { ...given, quota: quotaOf(market, flags), objective, candid, template };
  const answer = answerLetters(market, question, flags.template);
  const warnings = letterWarnings(answer);
  // Warnings name other people, so they stay apart from the letters.
  if (!flags.json) tell(...readingLines(roster, warnings), '');
  else tell(...warnings.filter(({ code }) => code === 'CANDID_LETTERS').map(warningLine));
  if (flags.csv) {
    const count = roster.left.ids.length + roster.right.ids.length;
    await writeOutput(
      flags.csv,
      counted(count, `${candid ? 'candid' : 'private'} letter`),
      lettersCsv(answer),
    );
  }
  if (flags.json) await printJson(reportLetters(answer));
  else if (!flags.csv) await printLines(letterLines(answer));
  return DONE;
}
