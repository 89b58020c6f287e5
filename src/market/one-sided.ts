import { type Market, NONE } from './market.js';
import type { Notes } from './notes.js';
import type { SideName } from './roster.js';
import { counted, quote } from './wording.js';

const summary = (count: number): string =>
  `${counted(count, 'one-sided entry', 'one-sided entries')} can never be used, as the other does not list them back`;

/** Notes the choices that are not returned. Those by or for the ineligible are beside the point. */
export function noteOneSided(market: Market, side: SideName, notes: Notes): void {
  const other = side === 'left' ? 'right' : 'left';
  const { person, start, partner } = market[side];
  const own = market.roster[side];
  const { ids, eligible, capacity } = market.roster[other];
  // Without capacities, as many entries as choices means that every choice is returned.
  if (
    partner.length === own.choices.length &&
    ![own.capacity, capacity].some((all) => all.some((seats) => seats > 1))
  )
    return;
  const partnerPerson = market[other].person;
  let [chooser, choice] = [NONE, NONE];
  const example = (): string => {
    const name = own.ids[chooser];
    // Files from both sides often use the same numbers as ids.
    const whose = ids.includes(name) ? ` (${quote(market.roster.reading.sides[side])} side)` : '';
    return `${quote(name)}${whose} lists ${quote(ids[choice])}`;
  };

  for (let agent = 0; agent < person.length; agent += own.capacity[chooser]) {
    chooser = person[agent];
    // The agent's entries are its person's choices in the same order, less some, with a run for each one's seats.
    let entry = start[agent];
    for (let k = own.start[chooser]; k < own.start[chooser + 1]; k++) {
      choice = own.choices[k];
      if (entry < start[agent + 1] && partnerPerson[partner[entry]] === choice) entry += capacity[choice];
      else if (eligible[choice]) notes.warn('ONE_SIDED', summary, example);
    }
  }
}
