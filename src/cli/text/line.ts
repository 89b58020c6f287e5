import { printable } from './printable.js';

const STYLES = { heading: '1', good: '1;32', doubtful: '1;33', bad: '1;31' };
export type Tone = keyof typeof STYLES;

/** One line for people. It is made printable on its way out, so users' text may stand in it as it is. */
export type Line = string | { readonly tone: Tone; readonly text: string };

export const heading = (text: string): Line => ({ tone: 'heading', text });

export function render(line: Line, stream: NodeJS.WriteStream): string {
  if (typeof line === 'string') return `${printable(line)}\n`;
  const text = printable(line.text);
  return stream.isTTY && stream.hasColors() ? `\x1b[${STYLES[line.tone]}m${text}\x1b[0m\n` : `${text}\n`;
}
