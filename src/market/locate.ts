import { findPerson } from './lookup.js';
import type { Market } from './market.js';
import { InputError, type Problem, refuse } from './problems.js';
import { type SideName, SIDES } from './roster.js';
import { quote } from './wording.js';

/** What the caller calls these two arguments, for its errors. */
export type Places = Readonly<Record<'person' | 'side', string>>;

function sideNamed({ roster }: Market, name: string, place: string): SideName {
  const { sides } = roster.reading;
  const wanted = name.toLowerCase();
  const side =
    SIDES.find((each) => each === wanted) ?? SIDES.find((each) => sides[each].toLowerCase() === wanted);
  const names = [...new Set([...SIDES, sides.left, sides.right])].join(', ');
  return side ?? refuse(place, `There is no side ${quote(name)}. Give one of: ${names}.`);
}

/** Looks on both sides unless one is named. */
export function locate(
  market: Market,
  { person: id, side: name }: { readonly person: string; readonly side?: string },
  at: Places,
): [SideName, number] {
  const found: [SideName, number][] = [];
  const problems: Problem[] = [];
  for (const side of name === undefined ? SIDES : [sideNamed(market, name, at.side)]) {
    try {
      found.push([side, findPerson(market, side, id, at.person)]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
    }
  }
  if (found.length === 0) throw new InputError(problems);
  if (found.length > 1)
    refuse(at.side, `${quote(id)} is on both sides. Add ${at.side} left or ${at.side} right.`);
  return found[0];
}
