import type { ChoiceCounts, Fullness } from '../../charts/choice-counts.js';

interface Person {
  readonly id: string;
  readonly capacity: number;
  /** Best first, with no tie. */
  readonly prefers: readonly string[];
}

/** What the people of one side got. Each pair has that side's person first. */
export function countChoices(
  people: readonly Person[],
  pairs: readonly (readonly [own: string, partner: string])[],
): { counts: ChoiceCounts; places: Fullness[] } {
  const partners = new Map(people.map(({ id }) => [id, [] as string[]]));
  for (const [own, partner] of pairs) partners.get(own)?.push(partner);
  const byPlace = Array<number>(Math.max(0, ...people.map(({ prefers }) => prefers.length))).fill(0);
  const counts = { byPlace, unlisted: 0, fixed: 0, nobody: 0 };
  const places = people.map(({ id, capacity, prefers }) => {
    const held = partners.get(id)!;
    if (held.length === 0) counts.nobody++;
    for (const at of held.map((partner) => prefers.indexOf(partner))) {
      if (at < 0) counts.unlisted++;
      else byPlace[at]++;
    }
    return { id, filled: held.length, capacity };
  });
  return { counts, places };
}
