import { refuse } from '../../market/problems.js';

/** A file inside a GraphQL request. */
export interface InlineFile {
  readonly name: string;
  readonly text?: string | null;
  readonly base64?: string | null;
}

export function fileOf(
  { name, text, base64 }: InlineFile,
  place: string,
): { name: string; bytes: Uint8Array } {
  if (text != null && base64 == null) return { name, bytes: Buffer.from(text) };
  if (text != null || base64 == null) refuse(place, 'Give exactly one of text and base64.');
  // Node would skip what is not base64, and read the rest as a different file.
  if (/[^\w+/=\s-]/.test(base64)) refuse(`${place}.base64`, 'This is not base64.');
  return { name, bytes: Buffer.from(base64, 'base64') };
}
