import type { JSX } from 'preact';
import { DropZone } from '../../components/files.js';
import { PAIR_FILES, type ValuesProps, withFileUse, withoutFile } from './option-values.js';

interface Props extends ValuesProps {
  files: readonly File[];
  onFiles: (files: readonly File[]) => void;
}

/** The files of a reading, what each is for, and a place to drop more. */
export function FileList({ files, onFiles, values, onChange }: Props): JSX.Element {
  // A mended file takes the place of its namesake, because the order of the files can matter.
  const add = (added: readonly File[]): void => {
    const kept = files.map((file) => added.find(({ name }) => name === file.name) ?? file);
    onFiles([...new Set([...kept, ...added])]);
  };
  const remove = (file: File): void => {
    onFiles(files.filter((other) => other !== file));
    onChange(withoutFile(values, file.name));
  };
  return (
    <div class="files">
      {files.length > 0 && (
        <ul>
          {files.map((file) => (
            <li>
              <bdi>{file.name}</bdi>
              <select
                aria-label={`What ${file.name} holds`}
                value={PAIR_FILES.find((key) => values[key] === file.name) ?? ''}
                onChange={({ currentTarget }) =>
                  onChange(withFileUse(values, file.name, currentTarget.value))
                }
              >
                <option value="">People, choices or rules</option>
                <option value="fixed">Only pairs that are fixed</option>
                <option value="forbidden">Only pairs that are forbidden</option>
              </select>
              <button
                type="button"
                class="button quiet"
                aria-label={`Remove ${file.name}`}
                onClick={() => remove(file)}
              >
                Remove
              </button>
            </li>
          ))}
        </ul>
      )}
      <DropZone onFiles={add}>
        <strong>{files.length > 0 ? 'Add another file' : 'Drop a file or two here, or choose them'}</strong>
        <span class="muted small">
          {files.length > 0
            ? 'The other side, capacities, fixed or forbidden pairs, or a mended file of the same name'
            : 'Excel (.xlsx), CSV, TSV, text or JSON'}
        </span>
      </DropZone>
    </div>
  );
}
