import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { type Preview, previewFiles } from '../../client/upload.js';
import { useAction } from '../../client/use-action.js';
import { DropZone } from '../../components/files.js';
import { FailureNotice, Waiting } from '../../components/states.js';
import { navigate } from '../../navigation/location.js';
import { marketPath } from '../../navigation/routes.js';
import { isQuestion } from './findings.js';
import { storeReading } from './store-reading.js';

/** Files that were refused, or read on a guess. */
export interface Doubted {
  readonly files: readonly File[];
  readonly preview: Preview;
}

/** Takes files. Those that leave nothing to settle become a round at once. */
export function FirstReading({ onDoubt }: { onDoubt: (doubted: Doubted) => void }): JSX.Element {
  const { busy, failure, run } = useAction();
  const hint = useRef<HTMLElement>(null);
  const read = (files: readonly File[]): void =>
    run(async () => {
      const preview = await previewFiles(files, {});
      if (!hint.current?.isConnected) return;
      if (preview.problems.length > 0 || preview.warnings.some(isQuestion))
        return onDoubt({ files, preview });
      const marketId = await storeReading({ files, values: {} });
      // Somebody who went elsewhere during a long upload finds the market in the list.
      if (hint.current?.isConnected) navigate(marketPath(marketId));
    });
  return (
    <>
      <DropZone onFiles={read}>
        <strong>Drop a file or two here, or choose them</strong>
        <span class="muted small" ref={hint}>
          Excel (.xlsx), CSV, TSV, text or JSON
        </span>
      </DropZone>
      {busy && <Waiting>Reading your files…</Waiting>}
      {failure && <FailureNotice failure={failure} />}
    </>
  );
}
