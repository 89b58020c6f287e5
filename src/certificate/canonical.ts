import { createHash } from 'node:crypto';

const CHUNK = 1 << 16;

const isNested = (value: unknown): value is object => typeof value === 'object' && value !== null;

/**
 * SHA-256, in hex, of a JSON value's canonical text (RFC 8785). The standard writes strings and numbers as
 * JSON.stringify does, and orders keys by UTF-16 code unit as `sort` does. The text is never held whole.
 */
export function canonicalHash(root: unknown): string {
  const hash = createHash('sha256');
  let pending = '';
  function write(value: unknown): void {
    if (!isNested(value) || (Array.isArray(value) && !value.some(isNested))) {
      pending += JSON.stringify(value);
    } else if (Array.isArray(value)) {
      value.forEach((item, k) => {
        pending += k === 0 ? '[' : ',';
        write(item);
      });
      pending += ']';
    } else {
      const fields = value as Record<string, unknown>;
      const keys = Object.keys(fields).filter((key) => fields[key] !== undefined);
      pending += '{';
      keys.sort().forEach((key, k) => {
        pending += `${k === 0 ? '' : ','}${JSON.stringify(key)}:`;
        write(fields[key]);
      });
      pending += '}';
    }
    if (pending.length < CHUNK) return;
    hash.update(pending);
    pending = '';
  }
  write(root);
  return hash.update(pending).digest('hex');
}
