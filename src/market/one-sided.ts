import type { Market } from './market.js';
import type { Notes } from './notes.js';
import { otherSide, type SideName } from './roster.js';
import { barredPairs, openSeats, pairKey } from './rules.js';
import { counted, quote } from './wording.js';

const summary = (count: number): string =>
  `${counted(count, 'one-sided entry', 'one-sided entries')} can never be used, as the other does not list them back`;

/** Notes the choices that fail only because they are not returned. */
export function noteOneSided(market: Market, side: SideName, notes: Notes): void {
  const { roster } = market;
  const { person, capacity, start, partner } = market[side];
  const own = roster[side];
  if (roster.acceptable === 'mutual' && partner.length === own.choices.length) return;
  const { ids } = roster[otherSide(side)];
  const partnerPerson = market[otherSide(side)].person;
  const [otherSeats, barred] = [openSeats(roster, otherSide(side)), barredPairs(roster)];
  let [chooser, choice] = [0, 0];
  const example = (): string => {
    const name = own.ids[chooser];
    // Files from both sides often use the same numbers as ids.
    const whose = ids.includes(name) ? ` (${quote(roster.reading.sides[side])} side)` : '';
    return `${quote(name)}${whose} lists ${quote(ids[choice])}`;
  };

  for (let agent = 0; agent < person.length; agent++) {
    if (capacity[agent] === 0) continue;
    chooser = person[agent];
    // The agent's entries start with their choices in the same order, less some.
    let entry = start[agent];
    for (let k = own.start[chooser]; k < own.start[chooser + 1]; k++) {
      choice = own.choices[k];
      if (entry < start[agent + 1] && partnerPerson[partner[entry]] === choice) entry++;
      else if (otherSeats[choice] > 0 && !barred.has(pairKey(roster, side, chooser, choice))) {
        notes.warn('ONE_SIDED', summary, example);
      }
    }
  }
}
