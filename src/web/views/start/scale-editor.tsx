import type { JSX } from 'preact';
import type { ValuesProps } from './option-values.js';

interface Word {
  readonly text: string;
  readonly turnsDown: boolean;
}

function wordsOf(scale: string): Word[] {
  return scale
    .split(scale.includes(';') ? ';' : ',')
    .map((word) => ({ text: word.replace(/= ?0\s*$/, '').trim(), turnsDown: /= ?0\s*$/.test(word) }))
    .filter(({ text }) => text !== '');
}

function scaleOf(words: readonly Word[]): string {
  const separator = words.some(({ text }) => text.includes(',')) ? ';' : ',';
  return words.map(({ text, turnsDown }) => (turnsDown ? `${text}=0` : text)).join(separator);
}

/** Puts the words of a scale in order. */
export function ScaleEditor({ values, onChange }: ValuesProps): JSX.Element | null {
  const words = wordsOf(values.scale ?? '');
  if (words.length === 0) return null;
  const set = (changed: readonly Word[]): void => onChange({ ...values, scale: scaleOf(changed) });
  return (
    <fieldset class="scale">
      <legend>The words of your ratings, best first</legend>
      <ol>
        {words.map((word, at) => (
          <li key={word.text}>
            <bdi>{word.text}</bdi>
            <button
              type="button"
              class="button"
              aria-label={`Move up ${word.text}`}
              aria-disabled={at === 0}
              onClick={() => at > 0 && set(words.toSpliced(at - 1, 2, word, words[at - 1]))}
            >
              Move up
            </button>
            <label class="tick">
              <input
                type="checkbox"
                aria-label={`${word.text} turns a partner down`}
                checked={word.turnsDown}
                onChange={() => set(words.with(at, { ...word, turnsDown: !word.turnsDown }))}
              />
              Turns a partner down
            </label>
          </li>
        ))}
      </ol>
    </fieldset>
  );
}
