/** The names in what a run stores. A stable set has none; a ladder, a paper trace and a counterexample do. */
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Certificate } from '../../certificate/claim.js';
import { erasedNote } from '../../certificate/statements.js';
import { type Erasure, unlessNaming } from '../../market/erase.js';
import type { NamedPair } from '../../market/names.js';
import { SIDES } from '../../market/roster.js';
import type { LadderPerson } from '../../solver/ladder-people.js';

/** A reviver for JSON.parse. It goes by the names of fields, so it serves every stored version. */
function reviverOf(erasure: Erasure): (field: string, value: unknown) => unknown {
  const { side, id, pseudonym } = erasure;
  const at = SIDES.indexOf(side);
  const pairWithout = (pair: NamedPair): readonly string[] =>
    pair[at] === id ? pair.with(at, pseudonym) : pair;
  return (field, value) => {
    if (typeof value === 'string')
      return field === 'reason' || field === 'message' ? unlessNaming(value, erasure) : value;
    if (!Array.isArray(value)) return value;
    if (field === 'pairs' || field === 'fixed') return (value as NamedPair[]).map(pairWithout);
    if (field === 'blockingPair') return pairWithout(value as unknown as NamedPair);
    if (field !== side) return value as unknown;
    return (value as LadderPerson[]).map((person) =>
      person.id === id ? { ...person, id: pseudonym } : person,
    );
  };
}

/** It keeps its version, and so its meaning. */
export function eraseFromResult(stored: Uint8Array, erasure: Erasure): Uint8Array {
  const result: unknown = JSON.parse(gunzipSync(stored).toString(), reviverOf(erasure));
  return new Uint8Array(gzipSync(JSON.stringify(result), { level: 1 }));
}

/** `erased` is how many of its market's people are erased by now. A bundle repeats the note that says so. */
export function eraseFromCertificate<Stored extends Certificate>(
  stored: Stored,
  erasure: Erasure,
  erased: number,
): Stored {
  const certificate = JSON.parse(JSON.stringify(stored), reviverOf(erasure)) as Stored;
  if (erased === 0) return certificate;
  const stale = [erasedNote(erased - 1), erasedNote(erased)];
  return {
    ...certificate,
    notes: [...certificate.notes.filter((note) => !stale.includes(note)), erasedNote(erased)],
  };
}
