import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { uploadMarket } from '../../client/upload.js';
import { useAction } from '../../client/use-action.js';
import { useQuery } from '../../client/use-query.js';
import { Card } from '../../components/card.js';
import { DropZone, FileButton } from '../../components/files.js';
import { FailureNotice, Loaded, Waiting } from '../../components/states.js';
import { navigate } from '../../navigation/location.js';
import { marketPath } from '../../navigation/routes.js';
import { keepReading, takeReopened } from './last-reading.js';
import { type OptionValues, filledIn, OptionFields, READ_OPTIONS } from './read-options.js';

export function Upload(): JSX.Element {
  const [reopened] = useState(takeReopened);
  const [files, setFiles] = useState<readonly File[]>(reopened?.files ?? []);
  const [entries, setEntries] = useState<OptionValues>(reopened?.entries ?? {});
  const query = useQuery(READ_OPTIONS, {});
  const options = query.data?.readOptions ?? [];
  const { busy, failure, run } = useAction();
  const form = useRef<HTMLFormElement>(null);
  const read = (chosen: readonly File[]): void =>
    run(async () => {
      setFiles(chosen);
      const marketId = await uploadMarket(chosen, filledIn(options, entries));
      keepReading({ marketId, files: chosen, entries });
      // Somebody who went elsewhere during a long upload finds the market in the list.
      if (form.current?.isConnected) navigate(marketPath(marketId));
    });
  const submit = (event: Event): void => {
    event.preventDefault();
    if (files.length > 0) read(files);
  };
  const names = files.map(({ name }, at) => (
    <>
      {at > 0 && (at === files.length - 1 ? ' and ' : ', ')}
      <bdi>{name}</bdi>
    </>
  ));
  // An error names the option that would settle it by its flag.
  const flags = failure?.problems.flatMap(
    ({ place, message }) => `${place} ${message}`.match(/--[a-z-]+/g) ?? [],
  );
  const asked = options.filter(({ flag }) => flags?.includes(flag));
  const fields = { entries, onChange: setEntries };
  return (
    <Card title="Start with your spreadsheet" lead="One file with everybody in it, or one for each side.">
      <DropZone onFiles={read}>
        <strong>Drop a file or two here, or choose them</strong>
        <span class="muted small">Excel (.xlsx), CSV, TSV or JSON</span>
      </DropZone>
      <form class="stack" ref={form} onSubmit={submit}>
        {busy && <Waiting>Reading {names}…</Waiting>}
        {failure && <FailureNotice failure={failure} />}
        {files.length > 0 && !busy && (
          <>
            <p>
              {failure ? (
                <>
                  Nothing was saved from {names}. Drop in a mended file
                  {asked.length > 0 && ', or say here how to read this one'}.
                </>
              ) : (
                <>Change the options below, and read {names} again.</>
              )}
            </p>
            {asked.length > 0 && (
              <div class="asked">
                <OptionFields options={asked} {...fields} />
              </div>
            )}
            <div class="row">
              <button class="button primary">Read again</button>
              <FileButton onFiles={(more) => read([...files, ...more])}>Add another file</FileButton>
            </div>
          </>
        )}
        <details open={reopened !== undefined}>
          <summary>Options: its name, ties, columns and more</summary>
          <Loaded from={query}>
            {() => <OptionFields options={options.filter((option) => !asked.includes(option))} {...fields} />}
          </Loaded>
        </details>
      </form>
    </Card>
  );
}
