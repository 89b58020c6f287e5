import type { Draft } from '../../draft.js';
import { tidy } from '../../ids.js';
import { figure, LIMITS, overLimit } from '../../limits.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { quote } from '../../wording.js';
import type { TextSource } from '../sources.js';
import { type Line, linesOf, takeList } from './lines.js';

interface Election {
  /** Each alternative's name by its number, and the line that gives it. */
  readonly names: Map<string, Line>;
  readonly orders: readonly Line[];
  readonly voters: number | undefined;
}

/** Since 2022, the names and the counts stand in comments. */
function withMetadata(source: TextSource): Election {
  const names = new Map<string, Line>();
  const facts = new Map<string, Line>();
  for (const { number, text } of linesOf(source, true)) {
    const [, key, alternative, value] = /^#\s*([A-Z ]{1,40}?)(?: (\d+))?\s*:(.*)$/is.exec(text) ?? [];
    if (key?.toUpperCase() === 'ALTERNATIVE NAME' && alternative)
      names.set(alternative, { number, text: tidy(value) || alternative });
    else if (key) facts.set(key.toUpperCase(), { number, text: tidy(value) });
  }
  const type = facts.get('DATA TYPE');
  if (type && !/^([st]o[ci]|cat)$/i.test(type.text))
    refuse(
      `${source.name}, line ${type.number}`,
      `PrefLib's ${quote(type.text)} files hold no rankings. Those of the types soc, soi, toc, toi and cat are read.`,
    );
  const size = facts.get('NUMBER ALTERNATIVES');
  if (size && Number(size.text) > LIMITS.agents)
    refuse(`${source.name}, line ${size.number}`, overLimit(LIMITS.agents, 'agents a side'));
  if (size && names.size === 0)
    for (let k = 1; k <= Number(size.text); k++) names.set(String(k), { ...size, text: String(k) });
  const voters = facts.get('NUMBER VOTERS');
  return { names, orders: linesOf(source), voters: voters && Number(voters.text) };
}

/** Before that: the number of alternatives, a line for each, a line of totals, and then the orders. */
function withHeading(source: TextSource): Election {
  const [size, ...lines] = linesOf(source, true);
  const count = Number(size?.text);
  if (!Number.isInteger(count) || lines.length <= count)
    refuse(
      source.name,
      'A PrefLib file names its alternatives in comments such as "# ALTERNATIVE NAME 1: Kiln".',
    );
  const names = lines.slice(0, count).map(({ number, text }): [string, Line] => {
    const [alternative, ...name] = text.split(',');
    return [alternative.trim(), { number, text: tidy(name.join(',')) || alternative.trim() }];
  });
  return { names: new Map(names), orders: lines.slice(count + 1), voters: parseInt(lines[count].text, 10) };
}

/** PrefLib's orders: `3: 2,{1,4}` is three voters with one list. Voters are numbered from 1, and nobody ranks them. */
export function preflibDraft(source: TextSource, notes: Notes): Draft {
  const place = ({ number }: Line): string => `${source.name}, line ${number}`;
  const { names, orders, voters } = /^\s*#/.test(source.text) ? withMetadata(source) : withHeading(source);
  const lists: Line[] = [];
  for (const line of orders) {
    const [, count, list] = /^(\d+)\s*(?:[:,]|$)(.*)$/s.exec(line.text) ?? [];
    if (count === undefined)
      notes.problem(
        place(line),
        `A line is a number of voters and their order, such as "2: 1,3,2", but this one is ${quote(line.text)}.`,
      );
    if (lists.length + Number(count) > LIMITS.agents)
      notes.stop(place(line), overLimit(LIMITS.agents, 'agents a side'));
    const order = { ...line, text: list };
    for (let k = 0; k < Number(count); k++) lists.push(order);
  }
  notes.stopIfProblems();
  if (voters !== undefined && voters !== lists.length)
    refuse(
      source.name,
      `The heading does not fit the orders, which have ${figure(lists.length)} voters in all. Is the file cut short?`,
    );
  const alternatives = [...names.values()];
  return {
    layout: 'preflib',
    left: {
      name: 'voter',
      ids: lists.map((_, person) => String(person + 1)),
      list: (person, take) => {
        const fault = takeList(lists[person].text, (number, level) => {
          const name = names.get(number)?.text;
          if (name !== undefined) take(name, level, 0);
          else notes.problem(place(lists[person]), `There is no alternative ${quote(number)}.`);
        });
        if (fault) notes.problem(place(lists[person]), fault);
      },
      placeOf: (person) => place(lists[person]),
      placeOfChoice: (person) => place(lists[person]),
    },
    right: {
      name: 'alternative',
      ids: alternatives.map(({ text }) => text),
      list: () => undefined,
      placeOf: (person) => place(alternatives[person]),
      placeOfChoice: (person) => place(alternatives[person]),
    },
  };
}
