/** The server's messages about reading name command-line flags. The page has buttons, menus and fields instead. */
import { withoutOverrides } from '../../wording.js';
import { keyOfFlag, namesAColumn, OPTION_WORDS } from './option-words.js';

/** Two hyphens inside a word may be part of a file's name. */
const FLAG = /(?<![^ (])--[a-z][a-z-]*/g;
const MENUS = 'the menus above the columns';

function fieldFor(flag: string): string {
  const key = keyOfFlag(flag);
  return namesAColumn(key) ? MENUS : `“${OPTION_WORDS[key]?.label ?? key}”`;
}

/** In order. Each takes a flag out of a sentence that is worth keeping. */
const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/; see --[a-z-]+\)/g, ')'],
  [/ \((?:[^()]* )?--[a-z][^()]*\)/g, ''],
  [/\bas --[a-z]+(?: [a-z]+)? asked/g, 'as you asked'],
  [/; if [^;:]*, use --[^:]*/g, ''],
  [/ given to --rename /g, ' that you corrected '],
  [/\bso --capacity changes/g, 'so the capacity that you gave changes'],
  [/\bis not in --scale\. .*/g, 'is not among your ratings in words.'],
  [/\bdoes not fit --decimal \w+/g, 'does not fit the decimal mark that you chose'],
  [
    /\bdraw the order with --merit lottery.*/g,
    'choose “Read it differently”, and draw a lottery for merit or say which column has it.',
  ],
  [/\badd --column COLUMN=returned/g, 'choose “The rating back” in its menu'],
  [
    /\bAdd the file that has the choices, or name their columns with --choice-columns/g,
    'Add the file that has the choices, or choose “Choice” in the menus above their columns',
  ],
  [/, use --merit lottery/g, ', choose that under “Merit”'],
  [/ Allow more with NODE_OPTIONS\S*/g, ' Whoever runs the server can give it more memory.'],
  [/\bis defined twice: here and at\b/g, 'appears twice: here and at'],
  [/\b([Aa]|[Tt]he|whole) market\b/g, '$1 round'],
];

/** Gives `change` the message with a mark in place of each quotation, which is the user's own text. */
function outsideQuotes(message: string, change: (text: string) => string): string {
  const quotations: string[] = [];
  const marked = message.replace(
    /"[^"]*"|[\ue000\ue001]/g,
    (text) => `\ue000${quotations.push(text) - 1}\ue001`,
  );
  return change(marked).replace(/\ue000(\d+)\ue001/g, (_, at: string) => quotations[Number(at)]);
}

const reworded = (text: string): string =>
  REWORDINGS.reduce((sentence, [phrase, plain]) => sentence.replace(phrase, plain), text);

/** How a sentence starts if it only says what a remedy's button does. */
const SPELLS_OUT_REMEDY =
  /^(Did you mean|(Correct it|If they did not|If each row|Say which|Keep one|Choose sheets|Choose one sheet|List the|Give it|Use)\b.* --[a-z])/;

function withoutRemedies(text: string): string {
  return text
    .split(/(?<=[.?]) (?=[A-Z])/)
    .filter((sentence) => !SPELLS_OUT_REMEDY.test(sentence))
    .join(' ');
}

const FLAG_AND_VALUE =
  /(?<![^ (])(--[a-z][a-z-]*)(?: (?!(?:and|or|names|says)\b)[a-z][a-z-]*| \ue000\d+\ue001)?/g;

/** Where buttons stand beside the message, the sentences that they replace are left out. */
export function withoutFlags(message: string, hasButtons = false): string {
  return outsideQuotes(withoutOverrides(message), (text) =>
    reworded(hasButtons ? withoutRemedies(text) : text)
      .replace(FLAG_AND_VALUE, (_, flag: string) => fieldFor(flag))
      .replace(/(the menus above the columns|“[^”]*”)(?:(?:,| and| or) \1)+/g, '$1'),
  );
}

/** A problem with an option has the option's flag for its place. */
export function placeWithoutFlag(place: string): string {
  if (!/^--[a-z-]+$/.test(place)) return withoutOverrides(place);
  return OPTION_WORDS[keyOfFlag(place)]?.label ?? 'The columns’ roles';
}

/** The options that a message speaks of beyond its buttons, and that have a field. */
export function optionsNamedIn(message: string, hasButtons: boolean): string[] {
  const text = message.replace(/"[^"]*"/g, '""');
  const keys = ((hasButtons ? withoutRemedies(text) : text).match(FLAG) ?? []).map(keyOfFlag);
  return [...new Set(keys)].filter((key) => key in OPTION_WORDS);
}
