import type { JSX } from 'preact';
import mentees from '../../../../examples/templates/mentees.csv?raw';
import mentors from '../../../../examples/templates/mentors.csv?raw';
import places from '../../../../examples/templates/places.csv?raw';
import ratings from '../../../../examples/templates/ratings.csv?raw';
import roster from '../../../../examples/templates/roster.csv?raw';
import rules from '../../../../examples/templates/rules.csv?raw';
import students from '../../../../examples/templates/students.csv?raw';
import tiers from '../../../../examples/templates/tiers.csv?raw';
import { save } from '../../components/download.js';
import { Icon } from '../../components/icon.js';

const TEMPLATES: readonly (readonly [purpose: string, files: Record<string, string>])[] = [
  ['Everybody in one sheet', { roster }],
  ['A sheet for each side', { mentors, mentees }],
  ['Students choose among places', { students, places }],
  ['Equal choices, and refusals', { tiers }],
  ['Scores in place of choices', { ratings }],
  ['Fixed and forbidden pairs', { rules }],
];

export function Templates(): JSX.Element {
  return (
    <details>
      <summary>Templates to fill in</summary>
      <dl class="templates">
        {TEMPLATES.map(([purpose, files]) => (
          <div>
            <dt>{purpose}</dt>
            <dd>
              {Object.entries(files).map(([name, text]) => (
                <button
                  type="button"
                  class="button quiet"
                  onClick={() => save(new Blob([text]), `${name}.csv`)}
                >
                  <Icon name="download" /> {name}.csv
                </button>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </details>
  );
}
