import { LIMITS, overLimit } from './limits.js';

/** Why a text cannot be an id or a name, or null if it can. */
export function faultOfId(id: string): string | null {
  if (id.length > LIMITS.idLength) return overLimit(LIMITS.idLength, 'characters in a name');
  if (id.trim() === '') return 'The name is empty.';
  if (/[\0\p{Cs}]/u.test(id)) return 'The name holds a NUL or half of a surrogate pair, which is not text.';
  return null;
}

/** Text without stray or invisible spaces, in Unicode's composed form. */
export function tidy(text: string): string {
  if (!/[^ -~]|^ | $| {2}/.test(text)) return text;
  return text
    .replace(/[\u200b\u200e\u200f\u2060\ufeff\u00ad]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .normalize('NFC');
}

/** An id as a spreadsheet may have mangled it, put back: `1.0` is 1. */
export function tidyId(text: string): string {
  const id = tidy(text);
  return id.endsWith('0') ? id.replace(/^(-?\d+)[.,]00?$/, '$1') : id;
}

/** ASCII and Western Europe's letters, other than ß. Such a name needs only its case changed. */
const PLAIN_NAME = /^[A-Za-zÀ-ÖØ-Þà-öø-ÿ][!-~À-ÖØ-Þà-öø-ÿ]*(?: [!-~À-ÖØ-Þà-öø-ÿ]+)*$/;

/** What is left of an id when letter case, Unicode form, curly quotes and leading zeros do not count. */
export function fold(text: string): string {
  if (PLAIN_NAME.test(text)) return text.toLowerCase();
  return tidyId(text.normalize('NFKC'))
    .toUpperCase()
    .toLowerCase()
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[‐–—]/g, '-')
    .replace(/^0+(?=\d+$)/, '');
}
