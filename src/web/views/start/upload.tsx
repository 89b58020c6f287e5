import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { uploadMarket } from '../../client/upload.js';
import { useAction } from '../../client/use-action.js';
import { Card } from '../../components/card.js';
import { DropZone, FileButton } from '../../components/files.js';
import { FailureNotice, Waiting } from '../../components/states.js';
import { navigate } from '../../navigation/location.js';
import { marketPath } from '../../navigation/routes.js';
import { optionsOf, ReadOptions } from './read-options.js';

export function Upload(): JSX.Element {
  const [files, setFiles] = useState<readonly File[]>([]);
  const { busy, failure, run } = useAction();
  const form = useRef<HTMLFormElement>(null);
  const read = (chosen: readonly File[]): void =>
    run(async () => {
      setFiles(chosen);
      const id = await uploadMarket(chosen, optionsOf(form.current!));
      // Somebody who went elsewhere during a long upload finds the market in the list.
      if (form.current?.isConnected) navigate(marketPath(id));
    });
  const submit = (event: Event): void => {
    event.preventDefault();
    if (files.length > 0) read(files);
  };
  const names = files.map(({ name }, at) => (
    <>
      {at > 0 && ' and '}
      <bdi>{name}</bdi>
    </>
  ));
  return (
    <Card title="Start with your spreadsheet" lead="One file with everybody in it, or one for each side.">
      <DropZone onFiles={read}>
        <strong>Drop a file or two here, or choose them</strong>
        <span class="muted small">Excel (.xlsx), CSV, TSV or JSON</span>
      </DropZone>
      <form class="stack" ref={form} onSubmit={submit}>
        {busy && <Waiting>Reading {names}…</Waiting>}
        {failure && (
          <>
            <FailureNotice failure={failure} />
            <p>Nothing was saved from {names}. Drop in a mended file, or:</p>
            <div class="row">
              {files.length === 1 && (
                <FileButton onFiles={(more) => read([...files, ...more])}>
                  Add the other side’s file
                </FileButton>
              )}
              <button class="button">Read again with the options below</button>
            </div>
          </>
        )}
        <ReadOptions
          asked={failure?.problems.map(({ place, message }) => `${place} ${message}`).join(' ') ?? ''}
        />
      </form>
    </Card>
  );
}
