const CHUNK = 1 << 16;

/** Joins small pieces of text into ones that are worth a write. */
export function* inChunks(pieces: Iterable<string>): Generator<string> {
  let pending = '';
  for (const piece of pieces) {
    pending += piece;
    if (pending.length < CHUNK) continue;
    yield pending;
    pending = '';
  }
  if (pending) yield pending;
}
