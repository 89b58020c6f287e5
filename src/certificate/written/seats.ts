/** What a result of version 0.1 is about: every seat a person, with ties broken and the ineligible left out. */
import type { Preferences, Roster, RosterSide } from '../../market/roster.js';

function seatsOf({ ids, eligible, capacity }: RosterSide): number[][] {
  let seat = 0;
  return ids.map((_, p) => Array.from({ length: eligible[p] * capacity[p] }, () => seat++));
}

function seated(side: RosterSide, other: RosterSide): RosterSide {
  const theirs = seatsOf(other);
  const people = seatsOf(side).flatMap((seats, p) => seats.map(() => p));
  const start = new Int32Array(people.length + 1);
  const choices: number[] = [];
  people.forEach((p, seat) => {
    for (let k = side.start[p]; k < side.start[p + 1]; k++)
      for (const each of theirs[side.choices[k]]) choices.push(each);
    start[seat + 1] = choices.length;
  });
  return {
    ids: people.map((p) => side.ids[p]),
    start,
    choices: Int32Array.from(choices),
    eligible: new Uint8Array(people.length).fill(1),
    capacity: new Int32Array(people.length).fill(1),
    tied: null,
    refuses: null,
    details: null,
    draw: null,
    erased: [],
  };
}

export function asSeats({ left, right }: Preferences): Preferences {
  return {
    left: seated(left, right),
    right: seated(right, left),
    acceptable: 'mutual',
    fixed: [],
    forbidden: [],
  };
}

export const hasSeats = ({ capacity }: RosterSide): boolean => capacity.some((seats) => seats > 1);

/** Where such a result is not about the people and their lists as written. */
export function releasedNotes({ left, right, reading }: Roster): string[] {
  return [
    [left, right].some(hasSeats) &&
      'This result is from version 0.1, which counted a person with several seats as that many agents. It is proved for seats, and two hired people may still prefer each other. Solve again for an answer about people.',
    (reading.tieBreak?.tiesInLists ?? 0) > 0 &&
      'This result is from version 0.1, which counted places after breaking ties. Its rankSums are for the broken ties, and not for the lists as written.',
  ].filter((note) => typeof note === 'string');
}
