import type { JSX } from 'preact';
import { graphql, type ResultOf } from '../../client/graphql.js';
import { useQuery } from '../../client/use-query.js';
import { Loaded } from '../../components/states.js';
import { capitalised } from '../../wording.js';

const READ_OPTIONS = graphql(`
  query ReadOptions {
    readOptions {
      key
      flag
      kind
      choices
      description
    }
  }
`);
type Option = ResultOf<typeof READ_OPTIONS>['readOptions'][number];

/** The options that were filled in, as the upload takes them. A list has a line for each item. */
export function optionsOf(form: HTMLFormElement): Record<string, string | string[]> {
  const fields = [
    ...form.querySelectorAll<HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement>('.options [name]'),
  ];
  return Object.fromEntries(
    fields
      .filter(({ value }) => value.trim() !== '')
      .map((field) => [
        field.name,
        field instanceof HTMLTextAreaElement ? field.value.split('\n').filter(Boolean) : field.value,
      ]),
  );
}

function Control({ option: { key, kind, choices } }: { option: Option }): JSX.Element {
  if (kind === 'LIST') return <textarea name={key} rows={2} placeholder="One on each line" />;
  if (!choices) return <input name={key} type="text" autocomplete="off" />;
  return (
    <select name={key}>
      <option value="">Automatic</option>
      {choices.map((choice) => (
        <option>{choice}</option>
      ))}
    </select>
  );
}

/** Every option for reading files. Those that the errors in `asked` name come first, and open the list. */
export function ReadOptions({ asked }: { asked: string }): JSX.Element {
  const query = useQuery(READ_OPTIONS, {});
  const named: readonly string[] = asked.match(/--[a-z-]+/g) ?? [];
  const isNamed = ({ flag }: Option): boolean => named.includes(flag);
  return (
    <details open={named.length > 0}>
      <summary>Options for ties, columns and encodings</summary>
      <Loaded from={query}>
        {({ readOptions }) => (
          <div class="options">
            {readOptions
              .toSorted((a, b) => Number(isNamed(b)) - Number(isNamed(a)))
              .map((option) => (
                <label key={option.key} class={isNamed(option) ? 'field named' : 'field'}>
                  <span>
                    {capitalised(option.description)} <code>{option.flag}</code>
                  </span>
                  <Control option={option} />
                </label>
              ))}
          </div>
        )}
      </Loaded>
    </details>
  );
}
