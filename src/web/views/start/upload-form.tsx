import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { uploadMarket } from '../../client/upload.js';
import { useAction } from '../../client/use-action.js';
import { useQuery } from '../../client/use-query.js';
import { DropZone, FileButton } from '../../components/files.js';
import { FailureNotice, Loaded, Waiting } from '../../components/states.js';
import { navigate } from '../../navigation/location.js';
import { useRemembered } from '../../navigation/remembered.js';
import { keepUpload, type Upload } from '../../storage/uploads.js';
import { filledIn, isCommon, OptionFields, type OptionValues, READ_OPTIONS } from './read-options.js';
import { withFittingSeed } from './seed.js';

interface Props {
  /** An earlier upload to start from. The common options are then laid open, and files are read only on request. */
  earlier?: Upload;
  /** The last word on the options before they are sent. */
  adjust?: (values: OptionValues) => OptionValues;
  /** Does what follows from the market being stored, and gives the address to go to. */
  onRead: (marketId: string) => Promise<string> | string;
  /** Further questions, which stand above the button. */
  children?: ComponentChildren;
}

/** Takes files and the options for reading them, and has the server read them as a market. */
export function UploadForm({ earlier, adjust = (same) => same, onRead, children }: Props): JSX.Element {
  const [files, setFiles] = useState<readonly File[]>(earlier?.files ?? []);
  const [values, setValues] = useRemembered<OptionValues>('readOptions', earlier?.values ?? {});
  const query = useQuery(READ_OPTIONS, {});
  const options = query.data?.readOptions ?? [];
  const { busy, failure, run } = useAction();
  const form = useRef<HTMLFormElement>(null);
  const read = (chosen: readonly File[]): void =>
    run(async () => {
      const seeded = withFittingSeed(values);
      setFiles(chosen);
      setValues(seeded);
      const sent = adjust(seeded);
      const marketId = await uploadMarket(chosen, filledIn(options, sent));
      await keepUpload(marketId, { files: chosen, values: sent });
      const address = await onRead(marketId);
      // Somebody who went elsewhere during a long upload finds the market in the list.
      if (form.current?.isConnected) navigate(address, { replace: earlier !== undefined });
    });
  const take = earlier ? setFiles : read;
  const submit = (event: Event): void => {
    event.preventDefault();
    // Until the options are known, none would be sent.
    if (files.length > 0 && query.data) read(files);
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
  const fields = { values, onChange: setValues };
  const unasked = options.filter((option) => !asked.includes(option));
  const folded = unasked.filter((option) => !earlier || !isCommon(option));
  // An option that is in force never starts out of sight.
  const [startingValues] = useState(values);
  const foldedFields = (summary: string): JSX.Element => (
    <details open={folded.some(({ key }) => startingValues[key])}>
      <summary>{summary}</summary>
      <Loaded from={query}>{() => <OptionFields options={folded} {...fields} />}</Loaded>
    </details>
  );
  return (
    <>
      <DropZone onFiles={take}>
        <strong>{earlier && files.length > 0 ? names : 'Drop a file or two here, or choose them'}</strong>
        <span class="muted small">
          {earlier && files.length > 0
            ? 'To read other files, drop them here'
            : 'Excel (.xlsx), CSV, TSV or JSON'}
        </span>
      </DropZone>
      <form class="stack" ref={form} onSubmit={submit}>
        {earlier && <OptionFields options={unasked.filter(isCommon)} {...fields} />}
        {earlier && foldedFields('More options: columns, layout and encoding')}
        {children}
        {busy && <Waiting>Reading {names}…</Waiting>}
        {failure && (
          <>
            <FailureNotice failure={failure} />
            <p>
              Nothing was saved from {names}. Drop in a mended file
              {asked.length > 0 && ', or say here how to read this one'}.
            </p>
          </>
        )}
        {asked.length > 0 && (
          <div class="asked">
            <OptionFields options={asked} {...fields} />
          </div>
        )}
        {files.length > 0 && !busy && query.data && (
          <div class="row">
            <button class="button primary">Read again</button>
            <FileButton onFiles={(more) => take([...files, ...more])}>Add another file</FileButton>
          </div>
        )}
        {!earlier && foldedFields('Options: its name, ties, columns and more')}
      </form>
    </>
  );
}
