import type { NamedPair } from '../market/names.js';
import type { Reading } from '../market/roster.js';
import { counted } from '../market/wording.js';
import { element } from './element.js';

const MOST_ROWS = 2000;
const SHORT = 12;

/** A decision's pairs. A long table can be searched, and draws only its first rows. */
export function pairsTable(
  sides: Reading['sides'],
  pairs: readonly NamedPair[],
  fixedPairs: readonly NamedPair[],
): HTMLElement {
  const fixed = new Set(fixedPairs.map((pair) => JSON.stringify(pair)));
  const headers = [sides.left, sides.right, ...(fixed.size > 0 ? ['Note'] : [])];
  const [body, note] = [element('tbody'), element('p.muted')];
  const row = (pair: NamedPair): HTMLElement =>
    element(
      'tr',
      ...pair.map((id) => element('td', id)),
      fixed.size > 0 && element('td.muted', fixed.has(JSON.stringify(pair)) && 'Fixed in advance'),
    );
  const draw = (sought: string): void => {
    const found = pairs.filter((pair) => pair.some((id) => id.toLowerCase().includes(sought)));
    body.replaceChildren(...found.slice(0, MOST_ROWS).map(row));
    const shown = Math.min(found.length, MOST_ROWS);
    const all = counted(pairs.length, 'pair');
    note.textContent =
      shown < pairs.length ? `The table holds ${shown} of the ${all}.` : `The table holds all ${all}.`;
  };
  draw('');

  const search = Object.assign(document.createElement('input'), { type: 'search' });
  search.addEventListener('input', () => draw(search.value.trim().toLowerCase()));
  const head = element('thead', element('tr', ...headers.map((header) => element('th', header))));
  const scroller = element('div.pairs', element('table', head, body));
  Object.assign(scroller, { tabIndex: 0, role: 'region', ariaLabel: 'The pairs' });
  return element(
    'div',
    pairs.length > SHORT && element('label.search', 'Find a person', search),
    scroller,
    pairs.length > SHORT && note,
  );
}
