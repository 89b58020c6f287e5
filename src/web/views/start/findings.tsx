/** The problems and warnings of a reading, each with what settles it. */
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Finding, Preview, Remedy, UnknownName } from '../../client/upload.js';
import { Notice } from '../../components/notice.js';
import { counted, withoutOverrides } from '../../wording.js';
import { OptionField, RARER_OPTIONS } from './option-fields.js';
import type { ValuesProps } from './option-values.js';
import { optionsNamedIn, placeWithoutFlag, withoutFlags } from './without-flags.js';

/** A warning about a guess, which the coordinator should see before anything is saved. */
export function isQuestion({ code, remedies = [] }: Finding): boolean {
  return remedies.length > 0 || code === 'SIDE_FROM_CHOICES';
}

/** For a warning that is no guess, and to which the programme's rules are the answer. */
const RULE_REMEDIES: Partial<Record<string, readonly Remedy[]>> = {
  ONE_SIDED: [{ label: 'Allow a pair if at least one listed the other', options: { acceptable: 'either' } }],
};

type Apply = (remedy: Pick<Remedy, 'options'>) => void;

function WhoWasMeant({ unknown, onRemedy }: { unknown: UnknownName; onRemedy: Apply }): JSX.Element {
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
          onClick={() => onRemedy({ options: { rename: [`${name}=${meant}`] } })}
        >
          Use this name
        </button>
      )}
    </span>
  );
}

interface Props extends ValuesProps {
  preview: Preview;
  onRemedy: Apply;
}

/** `alike` are findings with one message, in different places. */
function Entry({ alike, preview, onRemedy, ...form }: Props & { alike: readonly Finding[] }): JSX.Element {
  const { message, place, code = '', remedies = RULE_REMEDIES[code] ?? [] } = alike[0];
  const unknown = preview.unknownNames.find((each) => each.message === message);
  const asksFor = place === undefined ? [] : optionsNamedIn(message, remedies.length > 0);
  const fields = asksFor.filter((key) => RARER_OPTIONS.includes(key));
  return (
    <li class="stack tight">
      <div>
        <p>{withoutFlags(message, remedies.length > 0)}</p>
        {place !== undefined && (
          <p class="muted small">{alike.map((each) => placeWithoutFlag(each.place ?? '')).join(' · ')}</p>
        )}
      </div>
      {remedies.length > 0 && (
        <div class="row">
          {remedies.map((remedy) => (
            <button type="button" class="button" onClick={() => onRemedy(remedy)}>
              {withoutOverrides(remedy.label)}
            </button>
          ))}
          {unknown && <WhoWasMeant unknown={unknown} onRemedy={onRemedy} />}
        </div>
      )}
      {code === 'SIDE_FROM_CHOICES' && (
        <OptionField option="capacity" label="Seats for each of them" placeholder="1" {...form} />
      )}
      {fields.length > 0 && (
        <div class="settings">
          {fields.map((key) => (
            <OptionField option={key} {...form} />
          ))}
        </div>
      )}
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
        <Entry key={key} alike={alike} {...rest} />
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
