import type { JSX } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import { Icon } from '../../components/icon.js';
import type { PairRow } from '../../storage/check-edits.js';
import type { Side } from '../../wording.js';
import { isFixed, type Market } from '../market.js';
import { NameSuggestions } from '../name-suggestions.js';
import { FixedMark } from '../solution/person.js';

interface Props {
  market: Market;
  rows: readonly PairRow[];
  onEdit: (rows: readonly PairRow[]) => void;
  onCheck: () => void;
}

export function PairEditor({ market, rows, onEdit, onCheck }: Props): JSX.Element {
  const list = useId();
  const [typing, setTyping] = useState<{ side: Side; search: string }>({ side: 'LEFT', search: '' });
  const form = useRef<HTMLFormElement>(null);
  const focusNext = useRef<string | null>(null);
  useEffect(() => {
    if (focusNext.current) form.current?.querySelector<HTMLElement>(focusNext.current)?.focus();
    focusNext.current = null;
  });
  const editAndFocus = (next: readonly PairRow[], selector: string): void => {
    focusNext.current = selector;
    onEdit(next);
  };

  const field = (at: number, side: Side, column: keyof PairRow): JSX.Element => (
    <td>
      <input
        type="text"
        list={list}
        autocomplete="off"
        aria-label={`${market.sides[side].One} of pair ${at + 1}`}
        value={rows[at][column]}
        onFocus={() => setTyping({ side, search: rows[at][column] })}
        onInput={({ currentTarget: { value } }) => {
          setTyping({ side, search: value });
          onEdit(rows.with(at, { ...rows[at], [column]: value }));
        }}
      />
      {side === 'LEFT' && isFixed(market, rows[at]) && <FixedMark />}
    </td>
  );
  const submit = (event: Event): void => {
    event.preventDefault();
    onCheck();
  };
  return (
    <form class="stack" ref={form} onSubmit={submit}>
      {rows.length > 0 && (
        <table class="editor" aria-label="Pairs to check">
          <thead>
            <tr>
              <th>Pair</th>
              <th>{market.sides.LEFT.One}</th>
              <th>{market.sides.RIGHT.One}</th>
              <th>
                <span class="unseen">Remove</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {rows.map((_, at) => (
              <tr>
                <th scope="row" class="muted number">
                  {at + 1}
                </th>
                {field(at, 'LEFT', 'left')}
                {field(at, 'RIGHT', 'right')}
                <td>
                  <button
                    type="button"
                    class="button quiet"
                    aria-label={`Remove pair ${at + 1}`}
                    onClick={() => editAndFocus(rows.toSpliced(at, 1), '.add')}
                  >
                    <Icon name="cross" />
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <NameSuggestions id={list} marketId={market.id} {...typing} />
      <div class="row spread">
        <button
          type="button"
          class="button add"
          onClick={() => editAndFocus([...rows, { left: '', right: '' }], 'tr:last-child input')}
        >
          <Icon name="plus" /> Add a pair
        </button>
        <button class="button primary">Check these pairs</button>
      </div>
    </form>
  );
}
