import { createRequire } from 'node:module';
import type StringWidth from 'string-width';

let stringWidth: typeof StringWidth | undefined;

/** The columns that a text takes in a terminal. Its library is slow to load, and Latin letters need none. */
export function widthOf(text: string): number {
  if (/^[ -~À-ž]*$/.test(text)) return text.length;
  stringWidth ??= (createRequire(import.meta.url)('string-width') as { default: typeof StringWidth }).default;
  return stringWidth(text);
}
