import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ListIndex } from '../../src/market/list-index.js';

/** People whose numbers often end in the same bits. */
const PEOPLE = Array.from({ length: 100 }, (_, k) => (k % 10) + 4096 * Math.floor(k / 10));

it('finds repeats and positions as a plain search does, whatever lists came before', () => {
  const list = fc.oneof(
    fc.shuffledSubarray(PEOPLE),
    fc.shuffledSubarray(PEOPLE, { minLength: 60 }).map((people) => [...people, people[7]]),
    fc.array(fc.constantFrom(...PEOPLE), { maxLength: 20, size: 'max' }),
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(5), list), { minLength: 2 }), (lists) => {
      const index = new ListIndex(Math.max(...PEOPLE) + 1);
      for (const [from, people] of lists) {
        const choices = Int32Array.from([...PEOPLE.slice(0, from), ...people, ...PEOPLE]);
        const isStrict = new Set(people).size === people.length;
        expect(index.take(choices, from, from + people.length)).toBe(isStrict);
        if (!isStrict) continue;
        expect(PEOPLE.map((person) => index.find(person))).toEqual(
          PEOPLE.map((person) => (people.includes(person) ? from + people.indexOf(person) : -1)),
        );
      }
    }),
  );
});
