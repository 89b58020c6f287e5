import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Preview } from '../../client/upload.js';
import { Card } from '../../components/card.js';
import { Icon } from '../../components/icon.js';
import type { Sides } from '../../wording.js';
import { OptionField, RARER_OPTIONS } from './option-fields.js';
import { type ValuesProps, withSidesSwapped } from './option-values.js';
import { acceptableChoices, OPTION_WORDS } from './option-words.js';
import { hasLottery } from './seed.js';
import { NOTHING_READ } from './use-preview.js';
import { hasRatings } from './what-was-seen.js';

function SideNames({ preview, values, onChange }: ValuesProps & { preview: Preview }): JSX.Element {
  const read = preview.sides.map(({ name }) => name);
  const names = values.sideNames?.includes(',') ? values.sideNames.split(',') : read;
  // The server knows a side by its name in the files, which the preview hides once the sides are renamed.
  const inFiles = useRef<string | undefined>(undefined);
  if (!values.sideNames && !values.leftSide && !preview.commandLine.includes(' --side-names'))
    inFiles.current ??= read.at(1);
  const rename = (at: number, name: string): void => {
    const both = [names[0] ?? '', names[1] ?? ''].with(at, name.replaceAll(',', ''));
    onChange({ ...values, sideNames: both.join(',') });
  };
  return (
    <div class="side-names">
      {['First side', 'Second side'].map((label, at) => (
        <label class="setting">
          <span>{label}</span>
          <input
            type="text"
            autocomplete="off"
            // The names in the files are about to arrive, and would join what is typed.
            disabled={preview === NOTHING_READ}
            value={names[at] ?? ''}
            onInput={({ currentTarget }) => rename(at, currentTarget.value)}
          />
        </label>
      ))}
      {(values.leftSide || inFiles.current) && (
        <button
          type="button"
          class="button"
          onClick={() => onChange(withSidesSwapped(values, inFiles.current ?? ''))}
        >
          <Icon name="swap" /> Swap the sides
        </button>
      )}
    </div>
  );
}

interface Props extends ValuesProps {
  preview: Preview;
  sides: Sides;
}

/** The choices that no file makes. */
export function ProgrammeRules({ preview, sides, ...form }: Props): JSX.Element {
  const withoutScores = Object.fromEntries(
    Object.entries(OPTION_WORDS.merit!.choices!).filter(([choice]) => choice !== 'mean-score'),
  );
  const hasScores = form.values.merit === 'mean-score' || hasRatings(preview);
  return (
    <Card
      title="Your programme’s rules"
      lead="Leave these as they are unless your programme works differently."
    >
      <div class="settings halves">
        <OptionField
          option="acceptable"
          choices={acceptableChoices(sides)}
          hint={
            hasScores
              ? 'Usually each must have rated the other. Any other rule can pair somebody with a partner whom they turned down with a 0 or a blank.'
              : 'Usually each must have listed the other. Under another rule, those whom a person did not list come last for them.'
          }
          {...form}
        />
        <OptionField
          option="capacity"
          placeholder="1"
          hint={`How many ${sides.LEFT.many} each ${sides.RIGHT.one} takes, where the files do not say.`}
          {...form}
        />
        <OptionField option="merit" {...(!hasScores && { choices: withoutScores })} {...form} />
        <OptionField option="ties" {...form} />
        {hasLottery(form.values) && <OptionField option="seed" {...form} />}
      </div>
      <div class="settings divided">
        <OptionField option="name" placeholder="Such as Spring mentoring" {...form} />
        <SideNames preview={preview} {...form} />
      </div>
      <details>
        <summary>More ways to read the files</summary>
        <div class="settings">
          {RARER_OPTIONS.map((option) => (
            <OptionField option={option} {...form} />
          ))}
        </div>
      </details>
    </Card>
  );
}
