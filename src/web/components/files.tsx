import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from './icon.js';

interface Props {
  onFiles: (files: File[]) => void;
  children: ComponentChildren;
}

function FileInput({ onFiles, multiple }: Pick<Props, 'onFiles'> & { multiple?: boolean }): JSX.Element {
  const take = (input: HTMLInputElement): void => {
    const files = [...(input.files ?? [])];
    // Or choosing the same file again, once it is mended, would do nothing.
    input.value = '';
    if (files.length > 0) onFiles(files);
  };
  return (
    <input type="file" class="unseen" multiple={multiple} onChange={(event) => take(event.currentTarget)} />
  );
}

export function FileButton({ onFiles, children }: Props): JSX.Element {
  return (
    <label class="button">
      <Icon name="upload" /> {children}
      <FileInput onFiles={onFiles} />
    </label>
  );
}

export function DropZone({ onFiles, children }: Props): JSX.Element {
  const [over, setOver] = useState(false);
  const drop = (event: DragEvent): void => {
    setOver(false);
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length > 0) onFiles(files);
  };
  return (
    <label
      class={over ? 'drop over' : 'drop'}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={drop}
    >
      <Icon name="upload" />
      {children}
      <FileInput onFiles={onFiles} multiple />
    </label>
  );
}
