import type { Witness } from '../market/witness.js';

export function isIntegers(value: unknown): value is number[] {
  if (!Array.isArray(value)) return false;
  for (let k = 0; k < value.length; k++) if (!Number.isSafeInteger(value[k])) return false;
  return true;
}

const isTwo = (value: unknown): boolean => isIntegers(value) && value.length === 2;
const listOf =
  (isItem: (item: unknown) => boolean) =>
  (value: unknown): boolean =>
    Array.isArray(value) && value.every(isItem);

const LATTICE = Object.entries({
  cutoffs: isTwo,
  changes: isIntegers,
  rotations: listOf(isIntegers),
  precedes: listOf(isTwo),
  pivots: isIntegers,
  cheapest: isIntegers,
  flow: isIntegers,
});

const fieldOf = (value: unknown, key: string): unknown => (value as Record<string, unknown> | null)?.[key];

/** The place of the first thing in a witness that does not have its declared type, or null. */
export function misshapenPart(witness: unknown): string | null {
  for (const key of ['leftOffers', 'rightOffers'] satisfies (keyof Witness)[]) {
    if (!isIntegers(fieldOf(witness, key))) return key;
  }
  const lattices = fieldOf(witness, 'lattices');
  if (!Array.isArray(lattices)) return 'lattices';
  for (let k = 0; k < lattices.length; k++) {
    for (const [key, hasShape] of LATTICE)
      if (!hasShape(fieldOf(lattices[k], key))) return `lattices[${k}].${key}`;
  }
  return null;
}
