/** The problems and warnings of a reading, each with what settles it. */
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Finding, Preview, Remedy, UnknownName } from '../../client/upload.js';
import { Notice } from '../../components/notice.js';
import { counted, withoutOverrides } from '../../wording.js';
import { OptionField, RARER_OPTIONS } from './option-fields.js';
import { type OptionValues, type ValuesProps, withItem, withoutSheet, withRemedy } from './option-values.js';
import { hasRatings, sheetsIn } from './what-was-seen.js';
import { optionsNamedIn, placeWithoutFlag, withoutFlags } from './without-flags.js';

/** A warning about a guess, which the coordinator should see before anything is saved. */
export function isQuestion({ code, remedies = [] }: Finding): boolean {
  return remedies.length > 0 || code === 'SIDE_FROM_CHOICES';
}

/** One-sided choices are no misreading, so the server proposes nothing for them. */
const EITHER: Remedy = {
  label: 'Allow a pair if at least one listed the other',
  options: { acceptable: 'either' },
};

interface Props extends ValuesProps {
  preview: Preview;
  /** As `onChange`, from a control that is about to go. */
  onSettle: (values: OptionValues) => void;
}

/** They wait for a button, since half a word would turn the problem into another and take the field away. */
function AskedFields({ options, values, onSettle }: Props & { options: readonly string[] }): JSX.Element {
  const [typed, setTyped] = useState<OptionValues>({});
  const submit = (event: Event): void => {
    event.preventDefault();
    onSettle({ ...values, ...typed });
  };
  return (
    <form class="stack tight" onSubmit={submit}>
      <div class="settings">
        {options.map((option) => (
          <OptionField
            option={option}
            values={{ ...values, ...typed }}
            onChange={(next) => setTyped({ ...typed, [option]: next[option] })}
          />
        ))}
      </div>
      {Object.keys(typed).length > 0 && (
        <p>
          <button class="button primary">Try this</button>
        </p>
      )}
    </form>
  );
}

function WhoWasMeant({ unknown, values, onSettle }: Props & { unknown: UnknownName }): JSX.Element {
  const { name, candidates } = unknown;
  const [meant, setMeant] = useState('');
  const field = {
    'aria-label': `Who was meant by ${name}?`,
    value: meant,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => setMeant(currentTarget.value),
  };
  // Arrow keys pass through a menu's entries, so choosing one must not settle anything by itself.
  return (
    <span class="meant">
      {candidates.length === 0 ? (
        <input type="text" placeholder="Type who was meant" {...field} />
      ) : (
        <select {...field}>
          <option value="">Pick who was meant…</option>
          {candidates.toSorted(new Intl.Collator('en', { numeric: true }).compare).map((candidate) => (
            <option value={candidate}>{candidate}</option>
          ))}
        </select>
      )}
      {meant.trim() !== '' && (
        <button
          type="button"
          class="button primary"
          onClick={() => onSettle(withItem(values, 'rename', `${name}=${meant}`))}
        >
          Use this name
        </button>
      )}
    </span>
  );
}

/** `alike` are findings with one message, in different places. */
function Entry({ alike, ...props }: Props & { alike: readonly Finding[] }): JSX.Element {
  const { preview, values, onChange, onSettle } = props;
  const { message, place, code } = alike[0];
  const { remedies = code === 'ONE_SIDED' && !hasRatings(preview) ? [EITHER] : [] } = alike[0];
  const unknown = preview.unknownNames.find((each) => each.message === message);
  const asksFor = place === undefined ? [] : optionsNamedIn(message, remedies.length > 0);
  const sheets = asksFor.includes('sheet') && sheetsIn(preview).length > 1 ? sheetsIn(preview) : [];
  const fields = asksFor.filter((key) => RARER_OPTIONS.includes(key) && !(key === 'sheet' && sheets[0]));
  const buttons = [
    ...remedies.map((remedy) => ({ label: remedy.label, next: withRemedy(values, remedy) })),
    ...sheets.map((name) => ({ label: `Leave out “${name}”`, next: withoutSheet(values, sheets, name) })),
  ];
  return (
    <li class="stack tight">
      <div>
        <p>{withoutFlags(message, buttons.length > 0)}</p>
        {place !== undefined && (
          <p class="muted small">{alike.map((each) => placeWithoutFlag(each.place ?? '')).join(' · ')}</p>
        )}
      </div>
      {buttons.length > 0 && (
        <div class="row">
          {buttons.map(({ label, next }) => (
            <button type="button" class="button" onClick={() => onSettle(next)}>
              {withoutOverrides(label)}
            </button>
          ))}
          {unknown && <WhoWasMeant unknown={unknown} {...props} />}
        </div>
      )}
      {code === 'SIDE_FROM_CHOICES' && (
        <OptionField
          option="capacity"
          label="Seats for each of them"
          placeholder="1"
          values={values}
          onChange={onChange}
        />
      )}
      {fields.length > 0 && <AskedFields options={fields} {...props} />}
    </li>
  );
}

function Entries({ findings, ...rest }: Props & { findings: readonly Finding[] }): JSX.Element {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) {
    const key = JSON.stringify([finding.message, finding.remedies]);
    groups.set(key, [...(groups.get(key) ?? []), finding]);
  }
  return (
    <ul class="findings">
      {Array.from(groups, ([key, alike]) => (
        <Entry key={alike[0].code ?? key} alike={alike} {...rest} />
      ))}
    </ul>
  );
}

/** A name that is unknown in five places is one problem. */
export const problemCount = ({ problems }: Preview): number =>
  new Set(problems.map(({ message }) => message)).size;

/** `children` stand under what needs an answer, and above what does not. */
export function Findings({ children, ...props }: Props & { children: ComponentChildren }): JSX.Element {
  const { problems, warnings } = props.preview;
  const questions = warnings.filter(isQuestion);
  const notes = warnings.filter((warning) => !isQuestion(warning));
  const count = problemCount(props.preview);
  const canStrike = props.preview.unknownNames.length > 1;
  return (
    <>
      {count > 0 && (
        <Notice tone="bad" title={`${counted(count, 'problem')} to put right`}>
          {canStrike && (
            <p class="small">
              Correct the misspelt names first. Leaving out, or adding, applies to every name that is still
              unknown.
            </p>
          )}
          <Entries findings={problems} {...props} />
        </Notice>
      )}
      {questions.length > 0 && (
        <Notice tone="caution" title="Please check">
          <p class="small">If qstable got it right, you need do nothing.</p>
          <Entries findings={questions} {...props} />
        </Notice>
      )}
      {children}
      {notes.length > 0 && (
        <Notice tone="plain" title="Good to know">
          <Entries findings={notes} {...props} />
        </Notice>
      )}
    </>
  );
}
