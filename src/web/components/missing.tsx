import type { JSX } from 'preact';
import { ROOT } from '../navigation/root.js';
import { useTitle } from '../navigation/title.js';

export function Missing({ title }: { title: string }): JSX.Element {
  useTitle(title);
  return (
    <div class="wrap view">
      <div class="card narrow">
        <h1>{title}</h1>
        <p class="muted">The address may be mistyped, or what it led to may have been deleted.</p>
        <p>
          <a class="button primary" href={ROOT}>
            See your rounds
          </a>
        </p>
      </div>
    </div>
  );
}
