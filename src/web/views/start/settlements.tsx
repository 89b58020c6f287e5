import type { JSX } from 'preact';
import type { TablePreview } from '../../client/upload.js';
import { type Sides, withoutOverrides } from '../../wording.js';
import { halvesOf, itemsOf, type ValuesProps, withoutItem, withSidesSwapped } from './option-values.js';
import { acceptableChoices, OPTION_WORDS, roleWords } from './option-words.js';

interface Props extends ValuesProps {
  tables: readonly TablePreview[];
  sides: Sides;
}

function columnWords(reference: string, tables: readonly TablePreview[]): string {
  for (const { file, sheet, columns } of tables) {
    const found = columns.find((column) => column.reference === reference);
    if (found) return `${found.header ? `“${found.header}”` : `Column ${found.column}`} in ${sheet ?? file}`;
  }
  return `Column ${reference}`;
}

function inWords(key: string, item: string, { tables, sides, values }: Props): string {
  const [subject, value] = halvesOf(key, item);
  if (key === 'rename') return `“${subject}” is read as “${value}”`;
  if (key === 'column') return `${columnWords(subject, tables)}: ${roleWords(value)}`;
  if (key === 'sheet') return `Sheets to read: ${itemsOf(values, key).join(', ')}`;
  if (key === 'leftSide') return 'The sides are swapped';
  const { label = key, choices = key === 'acceptable' ? acceptableChoices(sides) : {} } =
    OPTION_WORDS[key] ?? {};
  const isListed = key === 'scale' || key === 'sideNames';
  return `${label}: ${choices[item] ?? (isListed ? item.replace(/, ?/g, ', ').replaceAll('=0', ' (turns down)') : item)}`;
}

/** Everything that the coordinator has settled or chosen, each with a way back. */
export function Settlements(props: Props): JSX.Element | null {
  const { values, onChange } = props;
  const settled = Object.keys(values)
    // A seed comes and goes with its lottery, and the round's name is no way of reading.
    .filter((key) => key !== 'seed' && key !== 'name')
    .flatMap((key) => itemsOf(values, key).map((item) => ({ key, item })))
    // The sheets are one choice: taking back one of them would leave out more.
    .filter(({ key }, at, all) => key !== 'sheet' || all[at - 1]?.key !== key);
  if (settled.length === 0) return null;
  const undo = (key: string, item: string): void =>
    onChange(
      key === 'leftSide'
        ? withSidesSwapped(values, '')
        : key === 'sheet'
          ? { ...values, sheet: '' }
          : withoutItem(values, key, item),
    );
  return (
    <div class="stack tight">
      <h3>What you have settled</h3>
      <ul class="settlements">
        {settled.map(({ key, item }) => {
          const words = withoutOverrides(inWords(key, item, props));
          return (
            <li key={`${key} ${item}`}>
              <span>{words}</span>
              <button
                type="button"
                class="button quiet"
                aria-label={`Undo: ${words}`}
                onClick={() => undo(key, item)}
              >
                Undo
              </button>
            </li>
          );
        })}
      </ul>
    </div>
  );
}
