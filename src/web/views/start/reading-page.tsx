import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Preview } from '../../client/upload.js';
import { useAction } from '../../client/use-action.js';
import { Card } from '../../components/card.js';
import { Icon } from '../../components/icon.js';
import { FailureNotice } from '../../components/states.js';
import { navigate } from '../../navigation/location.js';
import { useRemembered } from '../../navigation/remembered.js';
import type { Upload } from '../../storage/uploads.js';
import { counted, type Sides, sidesOf } from '../../wording.js';
import { CommandLine } from './command-line.js';
import { FileList } from './file-list.js';
import { Findings, problemCount } from './findings.js';
import { filledIn, type OptionValues } from './option-values.js';
import { ProgrammeRules } from './programme-rules.js';
import { ScaleEditor } from './scale-editor.js';
import { withFittingSeed } from './seed.js';
import { Settlements } from './settlements.js';
import { storeReading } from './store-reading.js';
import { TableWithRoles } from './table-preview.js';
import { Templates } from './templates.js';
import { usePreview } from './use-preview.js';
import { sheetsIn } from './what-was-seen.js';

interface Props {
  upload: Upload;
  /** That of `upload`, if it is known already. */
  preview?: Preview;
  title: string;
  lead: string;
  /** The words on the button that stores the reading. */
  action: string;
  cancel: ComponentChildren;
  /** The browser has kept the files, so the choices should outlast a reload too. */
  isAgain?: boolean;
  /** The last word on the options before they are sent. */
  adjust?: (values: OptionValues) => OptionValues;
  /** Does what follows from the market being stored, and gives the address to go to. */
  onRead: (marketId: string) => Promise<string> | string;
  /** Further questions, which stand above the button. */
  children?: ComponentChildren;
}

function headcount({ sides: [left, right] }: Preview, { LEFT, RIGHT }: Sides): string {
  return `${counted(left.people, LEFT.one, LEFT.many)} and ${counted(right.people, RIGHT.one, RIGHT.many)}`;
}

/** Shows how some files are read, and lets every choice about that be made. Each change has them read again. */
export function ReadingPage(props: Props): JSX.Element {
  const { upload, isAgain, adjust = (same) => same, onRead } = props;
  const [files, setFiles] = useState(upload.files);
  const [values, setValues] = useRemembered<OptionValues>(isAgain ? 'readOptions' : undefined, upload.values);
  const { preview, failure, pending, retry } = usePreview(files, filledIn(values), props.preview);
  const saving = useAction();
  const top = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isAgain) return;
    scrollTo(0, 0);
    top.current?.focus({ preventScroll: true });
  }, []);

  // The seed's own field may stand empty while another is typed.
  const onChange = (next: OptionValues): void =>
    setValues(next.seed === values.seed ? withFittingSeed(next) : next);
  /** For a button that goes once it is pressed, and would take the focus with it. */
  const settle = (next: OptionValues): void => {
    onChange(next);
    top.current?.focus({ preventScroll: true });
  };
  const isReady = files.length > 0 && preview.problems.length === 0 && !failure;
  // A press of the button waits for the files to be read with the latest change.
  const [isAsked, setAsked] = useState(false);
  useEffect(() => {
    if (!isAsked || pending) return;
    setAsked(false);
    if (!isReady) return top.current?.scrollIntoView();
    saving.run(async () => {
      const address = await onRead(await storeReading({ files, values: adjust(values) }));
      // Somebody who went elsewhere during a long upload finds the market in the list.
      if (top.current?.isConnected) navigate(address, { replace: true });
    });
  }, [isAsked, pending]);

  const [left = { name: 'left' }, right = { name: 'right' }] = preview.sides;
  const sides = sidesOf({ left, right });
  const form = { values, onChange };
  const isBusy = pending || isAsked || saving.busy;
  const state = (): ComponentChildren => {
    if (isBusy) return 'Reading your files…';
    if (files.length === 0) return 'Choose the files to read.';
    if (failure) return 'The files could not be read.';
    if (!isReady) return `${counted(problemCount(preview), 'problem')} left, at the top of the page.`;
    return (
      <>
        <Icon name="tick" /> Ready: {headcount(preview, sides)}.
      </>
    );
  };
  return (
    <div class="stack reading" ref={top} tabIndex={-1}>
      <Card title={props.title} lead={props.lead}>
        {failure && <FailureNotice failure={failure} retry={retry} />}
        <Findings preview={preview} onSettle={settle} {...form}>
          <ScaleEditor {...form} />
          <Settlements tables={preview.tables} sides={sides} values={values} onChange={settle} />
        </Findings>
        <FileList files={files} onFiles={setFiles} {...form} />
        {!isReady && <Templates />}
        {props.children}
      </Card>
      {preview.tables.length > 0 && (
        <Card
          title="What each column is for"
          lead="If a column was misread, change its menu. A column that is carried along appears in tables and letters, and decides nothing."
        >
          {preview.tables.map((table, at) => (
            <TableWithRoles key={`${table.file} ${at}`} table={table} sheets={sheetsIn(preview)} {...form} />
          ))}
        </Card>
      )}
      {files.length > 0 && <ProgrammeRules preview={preview} sides={sides} {...form} />}
      {isReady && preview.commandLine && <CommandLine command={preview.commandLine} />}
      <div class="onward unprinted">
        {saving.failure && <FailureNotice failure={saving.failure} />}
        <p role="status" aria-busy={isBusy} class={isReady && !isBusy ? 'ready' : 'muted'}>
          {state()}
        </p>
        <div class="row">
          {props.cancel}
          <button
            type="button"
            class="button primary"
            aria-disabled={(!isReady && !pending) || saving.busy}
            onClick={() => setAsked(true)}
          >
            {props.action}
          </button>
        </div>
      </div>
    </div>
  );
}
