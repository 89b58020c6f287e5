import type { ComponentChildren, JSX } from 'preact';
import { Icon, type IconName } from './icon.js';

export type Tone = 'plain' | 'good' | 'caution' | 'bad';

const ICONS: Record<Tone, IconName> = { plain: 'info', good: 'tick', caution: 'warning', bad: 'stop' };

interface Props {
  tone: Tone;
  children?: ComponentChildren;
}

export function Notice({ tone, title, children }: Props & { title?: ComponentChildren }): JSX.Element {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : undefined}>
      <Icon name={ICONS[tone]} />
      <div class="stack tight">
        {title && <strong>{title}</strong>}
        {children}
      </div>
    </div>
  );
}

export function Badge({ tone, icon = ICONS[tone], children }: Props & { icon?: IconName }): JSX.Element {
  return (
    <span class={`badge ${tone}`}>
      <Icon name={icon} />
      {children}
    </span>
  );
}
