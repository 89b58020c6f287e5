import { useEffect, useState } from 'preact/hooks';
import { asFailure, type Failure } from '../../client/failure.js';
import { type Preview, previewFiles, type ReadOptions } from '../../client/upload.js';

/** Long enough for the next letter of a word, since each change has the files read again. */
const PAUSE_MS = 250;

export const NOTHING_READ: Preview = {
  tables: [],
  sides: [],
  problems: [],
  unknownNames: [],
  warnings: [],
  commandLine: '',
};

export interface Previewing {
  /** While `pending`, that of the files and options before. */
  readonly preview: Preview;
  /** What went wrong, if it is no fault of the files or the options. */
  readonly failure?: Failure;
  readonly pending: boolean;
  readonly retry: () => void;
}

interface Answer extends Pick<Previewing, 'preview' | 'failure'> {
  readonly files?: readonly File[];
  readonly to?: string;
}

/** Follows the files and the options as they change. `first` is their preview at the start, if that is known. */
export function usePreview(files: readonly File[], options: ReadOptions, first?: Preview): Previewing {
  const asked = JSON.stringify(options);
  const [answer, setAnswer] = useState<Answer>(
    first ? { files, to: asked, preview: first } : { preview: NOTHING_READ },
  );
  const pending = files.length > 0 && (answer.files !== files || answer.to !== asked);
  useEffect(() => {
    if (!pending) return undefined;
    const controller = new AbortController();
    const { signal } = controller;
    const ask = async (): Promise<Pick<Answer, 'preview' | 'failure'>> => {
      const { tables, sides } = answer.files === files ? answer.preview : NOTHING_READ;
      // What reading did not reach stays on the page, so that the change that stopped it can be changed back.
      try {
        const seen = await previewFiles(files, options, signal);
        if (seen.problems.length === 0) return { preview: seen };
        const kept = {
          tables: seen.tables[0] ? seen.tables : tables,
          sides: seen.sides[0] ? seen.sides : sides,
        };
        return { preview: { ...seen, ...kept } };
      } catch (thrown) {
        const failure = asFailure(thrown);
        const preview = { ...NOTHING_READ, tables, sides, problems: failure.problems };
        return failure.problems.length > 0 ? { preview } : { preview, failure };
      }
    };
    const timer = setTimeout(
      () => void ask().then((got) => signal.aborted || setAnswer({ ...got, files, to: asked })),
      answer.files === files ? PAUSE_MS : 0,
    );
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [files, asked, pending]);
  const retry = (): void => setAnswer({ preview: answer.preview });
  if (files.length === 0) return { preview: NOTHING_READ, pending, retry };
  return { preview: answer.preview, failure: pending ? undefined : answer.failure, pending, retry };
}
