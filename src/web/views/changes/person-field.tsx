import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { Segments } from '../../components/fields.js';
import { type Side, SIDES } from '../../wording.js';
import type { Market } from '../market.js';
import { NameSuggestions } from '../name-suggestions.js';

interface Props {
  market: Market;
  side: Side;
  label: string;
  value: string;
  onChange: (name: string) => void;
}

/** The name of somebody who is in the round. */
export function PersonField({ market, side, label, value, onChange }: Props): JSX.Element {
  const list = useId();
  return (
    <>
      <label class="field">
        <span>{label}</span>
        <input
          type="text"
          required
          list={list}
          autocomplete="off"
          value={value}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      </label>
      <NameSuggestions id={list} marketId={market.id} side={side} search={value} />
    </>
  );
}

export function SideChoice({
  market,
  side,
  onChange,
}: {
  market: Market;
  side: Side;
  onChange: (side: Side) => void;
}): JSX.Element {
  return (
    <div>
      <Segments
        label="Side"
        value={side}
        onChange={onChange}
        options={SIDES.map((name) => [name, market.sides[name].One])}
      />
    </div>
  );
}
