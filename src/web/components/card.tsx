import type { ComponentChildren, JSX } from 'preact';

interface Props {
  title: ComponentChildren;
  lead?: ComponentChildren;
  actions?: ComponentChildren;
  /** For a card that is of no use on paper. */
  unprinted?: boolean;
  children?: ComponentChildren;
}

export function Card({ title, lead, actions, unprinted, children }: Props): JSX.Element {
  return (
    <section class={unprinted ? 'card unprinted' : 'card'}>
      <header>
        <div>
          <h2>{title}</h2>
          {lead && <p>{lead}</p>}
        </div>
        {actions && <div class="row">{actions}</div>}
      </header>
      {children}
    </section>
  );
}

/** A row of headline figures. */
export function Figures({
  items,
}: {
  items: { label: string; value: string; note?: string }[];
}): JSX.Element {
  return (
    <dl class="figures">
      {items.map(({ label, value, note }) => (
        <div>
          <dt>{label}</dt>
          <dd>
            <span class="value">{value}</span> {note && <span class="muted small">{note}</span>}
          </dd>
        </div>
      ))}
    </dl>
  );
}
