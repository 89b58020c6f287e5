/** A coordinator's wording, with named placeholders for the facts. docs/letters.md lists them. */
import { fold } from '../../market/ids.js';
import { overLimit } from '../../market/limits.js';
import { InputError, type Problem, refuse } from '../../market/problems.js';
import { otherSide, type Roster, type SideName, SIDES } from '../../market/roster.js';
import { quote, someOf } from '../../market/wording.js';
import { nounFor, type OwnResult, resultParagraph, titled } from '../explain/result.js';

export const DEFAULT_TEMPLATE = 'Dear {name},\n\n{result}\n\n{reasons}\n\nThank you for taking part.';

/** A template travels in the link to a download, and common proxies end a link at 8 KB. */
export const MOST_TEMPLATE_BYTES = 5_000;
const MOST_PLACEHOLDERS = 100;

/** What one letter is filled in from. */
export interface Addressee {
  readonly person: number;
  readonly own: OwnResult;
  /** Empty in a private letter. */
  readonly reasons: string;
}

export interface Placeholder {
  readonly name: string;
  readonly description: string;
  readonly fill: (addressee: Addressee) => string;
}

export const columnsOn = (roster: Roster, side: SideName): readonly string[] =>
  roster[side].details?.columns ?? [];

/** The carried columns of both sides. One that both have stands once. */
export function carriedColumns(roster: Roster): string[] {
  return [...new Set(SIDES.flatMap((side) => columnsOn(roster, side)))];
}

/** Reads a carried column, for the addressee and for their partners. A side without it gives empty text. */
export function columnReader(
  roster: Roster,
  column: string,
): Record<'own' | 'partners', Placeholder['fill']> {
  const at = {
    left: columnsOn(roster, 'left').indexOf(column),
    right: columnsOn(roster, 'right').indexOf(column),
  };
  const cell = (side: SideName, person: number): string => roster[side].details?.rows[person][at[side]] ?? '';
  return {
    own: ({ own, person }) => cell(own.side, person),
    partners: ({ own }) => {
      const cells = own.partners.map(({ person }) => cell(otherSide(own.side), person));
      return cells.some(Boolean) ? cells.join('; ') : '';
    },
  };
}

export const partnerIds = ({ own }: Addressee): string => own.partners.map(({ id }) => id).join('; ');

export function placeholdersOf(roster: Roster): Placeholder[] {
  const { sides } = roster.reading;
  const sideName = (side: SideName): string => nounFor(sides, side) ?? sides[side];
  const facts: Placeholder[] = [
    {
      name: 'name',
      description: "The person's name.",
      fill: ({ own, person }) => titled(sides, own.side, roster[own.side].ids[person]),
    },
    {
      name: 'result',
      description: 'Whom they are matched with, in sentences.',
      fill: ({ own }) => resultParagraph(own),
    },
    {
      name: 'partners',
      description: "Their partners' names alone. Empty if they have none.",
      fill: partnerIds,
    },
    {
      name: 'reasons',
      description: 'Why they did not get more. Empty in a private letter.',
      fill: ({ reasons }) => reasons,
    },
    { name: 'side', description: 'The name of their side.', fill: ({ own }) => sideName(own.side) },
    {
      name: 'other side',
      description: 'The name of the other side.',
      fill: ({ own }) => sideName(otherSide(own.side)),
    },
  ];
  const carried = carriedColumns(roster).flatMap((column) => {
    const { own, partners } = columnReader(roster, column);
    return [
      { name: `their ${column}`, description: `Their own value in the column ${quote(column)}.`, fill: own },
      {
        name: `partner ${column}`,
        description: `Their partners' values in the column ${quote(column)}.`,
        fill: partners,
      },
    ];
  });
  return [...facts, ...carried];
}

type Part = string | Placeholder;

function partsOf(roster: Roster, text: string, place: string): Part[] {
  const known = placeholdersOf(roster);
  const find = (name: string): Placeholder | undefined =>
    known.find((each) => each.name === name) ?? known.find((each) => fold(each.name) === fold(name));
  const problems: Problem[] = [];
  const parts = [...text.matchAll(/\{\{|\}\}|\{([^{}\n]*)\}|[{}]|[^{}]+/g)].map(
    ({ 0: token, 1: name, index }): Part => {
      if (token === '{{' || token === '}}') return token[0];
      if (!/^[{}]/.test(token)) return token;
      const placeholder = name === undefined ? undefined : (find(name) ?? find(`their ${name}`));
      if (placeholder) return placeholder;
      const names = someOf(
        known.map((each) => `{${each.name}}`),
        known.length,
        ', ',
        30,
      );
      const message =
        name === undefined
          ? `This ${token} belongs to no placeholder. Write it twice to have it in the letter.`
          : `There is no placeholder ${quote(token)}. There are: ${names}.`;
      if (problems.length < 10)
        problems.push({ place: `${place}, line ${text.slice(0, index).split('\n').length}`, message });
      return token;
    },
  );
  if (problems.length > 0) throw new InputError(problems);
  return parts;
}

/** Checks a template, and gives the function that fills it in. What is filled in is never read as a template. */
export function compileTemplate(
  roster: Roster,
  template: string,
  candid: boolean,
  place: string,
): (addressee: Addressee) => string {
  if (Buffer.byteLength(template) > MOST_TEMPLATE_BYTES)
    refuse(place, overLimit(MOST_TEMPLATE_BYTES, 'bytes in a template'));
  const parts = partsOf(roster, template.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n'), place);
  const used = parts.flatMap((part) => (typeof part === 'string' ? [] : [part.name]));
  if (used.length > MOST_PLACEHOLDERS) refuse(place, overLimit(MOST_PLACEHOLDERS, 'placeholders'));
  if (!used.includes('result') && !used.includes('partners'))
    refuse(place, 'A letter must give the result. Put {result} or {partners} where it should stand.');
  if (candid && !used.includes('reasons'))
    refuse(place, 'A candid letter gives reasons. Put {reasons} where they should stand.');
  return (addressee) =>
    parts
      .map((part) => (typeof part === 'string' ? part : part.fill(addressee)))
      .join('')
      .replace(/\n{3,}/g, '\n\n')
      .trim();
}
