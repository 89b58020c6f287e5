/** From a bundle's names to people and agents. Nothing is forgiven: a name is an id, letter for letter. */
import type { NamedPair } from '../../market/names.js';
import { refuse } from '../../market/problems.js';
import { ALWAYS, type Answer, type Measured, NEVER, type Outlook, SOMETIMES } from '../../market/result.js';
import type { Lists, PersonPair, Roster, RosterSide, SideName } from '../../market/roster.js';
import { quote } from '../../market/wording.js';
import { type Index, NONE, oriented } from '../written/index.js';
import type { AnyBundle, Bundle, NamedMatching } from './format.js';

const SIDES = ['left', 'right'] as const;

/** A bundle's people, by id. */
export class Names {
  readonly people: Record<SideName, Map<string, number>> = { left: new Map(), right: new Map() };

  constructor(market: AnyBundle['market'], place: string) {
    for (const side of SIDES) {
      market[side].forEach(({ id }, p) => {
        if (this.people[side].set(id, p).size === p)
          refuse(`${place}.${side}[${p}]`, `${quote(id)} is defined twice.`);
      });
    }
  }

  person(side: SideName, id: string, place: string): number {
    return this.people[side].get(id) ?? refuse(place, `${quote(id)} is nobody on the ${side} side.`);
  }

  pairs(pairs: readonly NamedPair[] = [], place: string): PersonPair[] {
    const met = new Set<number>();
    return pairs.map(([left, right], k) => {
      const [p, q] = [this.person('left', left, place), this.person('right', right, place)];
      if (met.add(p * this.people.right.size + q).size === k)
        refuse(`${place}[${k}]`, 'This pair is there twice.');
      return [p, q];
    });
  }
}

/** Lists of ids on `side`, in which a nested list is a tie. */
function listsOf(
  names: Names,
  side: SideName,
  lists: readonly (readonly (string | readonly string[])[])[],
  placeOf: (p: number) => string,
): Lists & { tied: Uint8Array } {
  const length = lists.reduce(
    (sum, list) => list.reduce((n, tier) => n + (typeof tier === 'string' ? 1 : tier.length), sum),
    0,
  );
  const [start, choices, tied] = [
    new Int32Array(lists.length + 1),
    new Int32Array(length),
    new Uint8Array(length),
  ];
  const latestChooser = new Int32Array(names.people[side].size).fill(NONE);
  let end = 0;
  const add = (p: number, k: number, id: string, isTied: boolean): void => {
    const q = names.people[side].get(id) ?? names.person(side, id, `${placeOf(p)}[${k}]`);
    if (latestChooser[q] === p) refuse(`${placeOf(p)}[${k}]`, `${quote(id)} is on this list twice.`);
    latestChooser[q] = p;
    tied[end] = isTied ? 1 : 0;
    choices[end++] = q;
  };
  lists.forEach((list, p) => {
    list.forEach((tier, k) =>
      typeof tier === 'string' ? add(p, k, tier, false) : tier.forEach((id, i) => add(p, k, id, i > 0)),
    );
    start[p + 1] = end;
  });
  return { start, choices, tied };
}

export function rosterIn(
  { market, result, lottery, erased }: AnyBundle & Pick<Bundle, 'lottery' | 'erased'>,
  names: Names,
  place: string,
): Roster {
  const sideOf = (side: SideName, other: SideName): RosterSide => {
    const people = market[side];
    const lists = (field: 'prefers' | 'refuses'): ReturnType<typeof listsOf> =>
      listsOf(
        names,
        other,
        people.map((person) => person[field] ?? []),
        (p) => `${place}.${side}[${p}].${field}`,
      );
    return {
      ids: people.map(({ id }) => id),
      ...lists('prefers'),
      eligible: Uint8Array.from(people, ({ eligible }) => (eligible === false ? 0 : 1)),
      capacity: Int32Array.from(people, ({ capacity }) => capacity ?? 1),
      refuses: lists('refuses'),
      details: null,
      draw: lottery && Int32Array.from(lottery[side]),
      erased: [...new Set(erased[side])].map((id) => names.person(side, id, `erased.${side}`)),
    };
  };
  return {
    name: market.name ?? null,
    quota: market.quota ?? null,
    left: sideOf('left', 'right'),
    right: sideOf('right', 'left'),
    acceptable: market.acceptable ?? 'mutual',
    fixed: names.pairs(market.fixed, `${place}.fixed`),
    forbidden: names.pairs(market.forbidden, `${place}.forbidden`),
    seed: lottery?.seed ?? null,
    reading: result.reading,
    warnings: [],
  };
}

/** Gives a function from a named matching, which must hold the fixed pairs, to one of agents. */
export function matchingReader(
  index: Index,
  names: Names,
): (named: NamedMatching, place: string) => Measured {
  const { written } = index;
  const fixed = new Set(written.fixed.map(String));
  const [lefts, rights] = oriented(index, written.left, written.right).map(({ eligible }) => {
    let agent = 0;
    return Int32Array.from(eligible, (isEligible) => (isEligible ? agent++ : NONE));
  });
  return ({ pairs, cutoffs, maximalPairs, meritSum, rankSum }, place) => {
    const matching = new Int32Array(index.left.size).fill(NONE);
    const chosen = names
      .pairs(pairs, `${place}.pairs`)
      .filter((pair) => fixed.size === 0 || !fixed.has(String(pair)));
    if (chosen.length + fixed.size !== pairs.length) refuse(`${place}.pairs`, 'A fixed pair is missing.');
    for (const [p, q] of chosen.map((pair) => oriented(index, ...pair))) {
      if (lefts[p] === NONE || rights[q] === NONE || matching[lefts[p]] !== NONE)
        refuse(`${place}.pairs`, 'Somebody in them is not eligible, or has more partners than seats.');
      matching[lefts[p]] = rights[q];
    }
    return { matching, size: pairs.length, cutoffs, maximalPairs, meritSum, rankSum };
  };
}

/** The outlook that a result states for each person of a side, eligible or not. */
export function outlookIn({ result, market }: AnyBundle, names: Names, side: SideName): Uint8Array {
  const outlook = new Uint8Array(market[side].length).fill(SOMETIMES);
  for (const [key, value] of [
    ['alwaysHired', ALWAYS],
    ['neverHired', NEVER],
  ] as const) {
    for (const id of result[key][side]) {
      const p = names.person(side, id, `result.${key}`);
      if (outlook[p] !== SOMETIMES) refuse(`result.${key}`, `${quote(id)} has two outlooks.`);
      outlook[p] = value;
    }
  }
  if (market[side].some(({ eligible }, p) => eligible === false && outlook[p] !== NEVER))
    refuse('result.neverHired', 'It lacks somebody who is not eligible.');
  return outlook;
}

/** An answer that says all that the result says. */
export function answerIn(
  { result, witnesses: { meritSums } }: AnyBundle,
  outlook: Outlook,
  read: (named: NamedMatching, place: string) => Measured,
): Answer {
  if (meritSums.length !== result.groups.length)
    refuse('result.groups', 'There are not as many groups as the witnesses have meritSums.');
  const groups = result.groups.map(({ cutoffs, size, count, countIsExact }, k) => ({
    cutoffs,
    size,
    meritSum: meritSums[k],
    count: BigInt(count),
    countIsExact: countIsExact ?? true,
  }));
  const { quota, countIsExact } = result;
  const recommended = read(result.recommended, 'result.recommended');
  return {
    stableSet: { quota, groups, count: BigInt(result.count), countIsExact, outlook, recommended },
    listed: result.matchings.map((each, k) => read(each, `result.matchings[${k}]`)),
  };
}
