import { visit } from 'jsonc-parser';
import { Directory } from '../../directory.js';
import type { Draft, DraftSide } from '../../draft.js';
import { tidyId } from '../../ids.js';
import { NONE } from '../../market.js';
import { isId, isRecord, jsonLists, noteUnknownField } from '../../native-draft.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { isQuota, notAQuota } from '../../quota.js';
import { describe, quote, someOf } from '../../wording.js';
import { sideMentioned, sideNameIn, stemOf, usableNames } from '../side-names.js';
import { ONE_POOL } from '../beyond-model.js';
import type { ReadOptions } from '../flags.js';
import { gatherMentions, namedSide } from '../named-side.js';
import type { JsonSource } from '../json.js';

interface Dictionary {
  readonly file: string;
  readonly label: string;
  readonly values: Record<string, unknown>;
  /** As they stand in the file, repeats included. JSON.parse would put those that are numbers first. */
  readonly keys: { readonly key: string; readonly line: number }[];
}

/** The objects at the top of a file, or the file's own object where it holds lists. */
function dictionariesIn(
  { name, value, bytes }: JsonSource,
  isWholeFile: boolean,
  notes: Notes,
): Dictionary[] {
  if (!isRecord(value)) refuse(name, `This must be an object of lists, but it is ${describe(value)}.`);
  const found: Dictionary[] = isWholeFile
    ? [{ file: name, label: stemOf(name), values: value, keys: [] }]
    : [];
  const fields = new Set<string>();
  let [depth, current] = [0, found.at(0)];
  visit(bytes.toString(), {
    onObjectBegin: () => void depth++,
    onObjectEnd: () => void depth--,
    onObjectProperty(key, _offset, _length, line) {
      if (depth === (isWholeFile ? 1 : 2)) current?.keys.push({ key, line: line + 1 });
      if (depth > 1 || isWholeFile) return;
      if (fields.has(key)) refuse(`${name}, line ${line + 1}`, `${quote(key)} is defined twice.`);
      fields.add(key);
      const values = value[key];
      current = isRecord(values) ? { file: name, label: key, values, keys: [] } : undefined;
      if (current) found.push(current);
      else if (key !== 'quota') noteUnknownField(key, name, notes);
    },
  });
  return found;
}

function dictionarySide({ file, values, keys }: Dictionary, name: string, notes: Notes): DraftSide {
  const placeOf = (person: number): string =>
    `${file}, line ${keys[person].line}, ${quote(keys[person].key)}`;
  const lists = keys.map(({ key }, person): unknown[] => {
    const list = values[key];
    if (Array.isArray(list)) return list;
    notes.problem(placeOf(person), `This must be a list of ids, best first, but it is ${describe(list)}.`);
    return [];
  });
  return {
    name,
    ids: keys.map(({ key }) => tidyId(key)),
    placeOf,
    ...jsonLists((person) => lists[person], placeOf, notes),
  };
}

/** Python's `matching` takes capacities as a third dictionary. They are the side's whose ids they are. */
function withCapacities(draft: Draft, { file, label, values, keys }: Dictionary, notes: Notes): Draft {
  const directories = { left: new Directory(draft.left.ids), right: new Directory(draft.right.ids) };
  const [left, right] = [directories.left, directories.right].map((directory) => {
    const found = keys.filter(({ key }) => directory.find(key) !== NONE).length;
    return 2 * found + (found === directory.ids.length ? 1 : 0);
  });
  const named = sideMentioned(label, { left: draft.left.name, right: draft.right.name });
  if (named === null && left === right) {
    const renamed = quote(`${draft.right.name} capacities`);
    refuse(
      `${file}, ${quote(label)}`,
      `These ids fit both sides alike. Put the side in the name, as in ${renamed}.`,
    );
  }
  const side = named ?? (left > right ? 'left' : 'right');
  const capacity = draft[side].ids.map((): number | undefined => undefined);
  for (const { key, line } of keys) {
    const [person, seats, place] = [directories[side].find(key), values[key], `${file}, line ${line}`];
    if (person === NONE) notes.problem(place, directories[side].whyNot(key, draft[side].name));
    else if (seats === 0 || isQuota(seats)) capacity[person] = seats;
    else notes.problem(place, `A capacity must be a whole number, 0 or more, but it is ${describe(seats)}.`);
  }
  return { ...draft, [side]: { ...draft[side], capacity } };
}

/** The side that has no lists: the keys of the capacities, or else whatever the lists name. */
function silentSide(
  own: DraftSide,
  name: string,
  seats: Dictionary | undefined,
  options: ReadOptions,
  notes: Notes,
): DraftSide {
  const ids = new Set(own.ids);
  if (seats && !seats.keys.every(({ key }) => ids.has(key) && /\D/.test(key))) {
    const placeOf = (person: number): string => `${seats.file}, line ${seats.keys[person].line}`;
    return {
      name,
      ids: seats.keys.map(({ key }) => tidyId(key)),
      list: () => undefined,
      placeOf,
      placeOfChoice: placeOf,
    };
  }
  let choosesOwnNumber = false;
  const mentions = gatherMentions(
    (meet) =>
      own.ids.forEach((id, person) =>
        own.list(person, (choice, _, at) => {
          choosesOwnNumber ||= choice === id;
          meet(choice, () => own.placeOfChoice(person, at));
        }),
      ),
    options,
    notes,
  );
  if (!choosesOwnNumber && mentions.filter((each) => ids.has(each.name)).length > mentions.length / 2)
    refuse(own.placeOf(0), ONE_POOL);
  return namedSide(name, mentions, options, notes);
}

/** Two objects of lists, in one file or a file each. Merit is the order of the keys. */
export function dictionariesDraft(sources: readonly JsonSource[], options: ReadOptions, notes: Notes): Draft {
  const [{ name, value }] = sources;
  const lists = isRecord(value) ? Object.values(value) : [];
  const isOneObject =
    lists.length > 0 && lists.every((list) => Array.isArray(list) && list.flat().every(isId));
  const all = sources.flatMap((source) => dictionariesIn(source, sources.length > 1 || isOneObject, notes));
  const capacities = all.filter(({ label }) => /capacit/i.test(label));
  const holdsLists = ({ values }: Dictionary): boolean => Object.values(values).some(Array.isArray);
  const rest = all.filter((each) => !capacities.includes(each));
  const sides = rest.length > 2 ? rest.filter(holdsLists) : rest;
  if (sides.length !== 2 && !(sides.length === 1 && holdsLists(sides[0]))) {
    const found = sides.length === 0 ? 'none' : someOf(sides.map(({ label }) => quote(label)));
    refuse(
      sources[0].name,
      `A market in JSON has the lists "left" and "right", or two objects of lists, one a side. Objects found: ${found}.`,
    );
  }
  for (const { label, file } of rest)
    if (!sides.some((side) => side.label === label)) noteUnknownField(label, file, notes);

  const quota = (sources.length === 1 && isRecord(value) ? value.quota : null) ?? null;
  if (quota !== null && !isQuota(quota)) notes.problem(`${name}, quota`, notAQuota(quota));
  const names = usableNames(
    sideNameIn(sides[0].label),
    sides.length > 1 ? sideNameIn(sides[1].label) : 'places',
  );
  const left = dictionarySide(sides[0], names[0], notes);
  const right =
    sides.length > 1
      ? dictionarySide(sides[1], names[1], notes)
      : silentSide(left, names[1], capacities.at(0), options, notes);
  const draft: Draft = { layout: 'dictionaries', quota: isQuota(quota) ? quota : null, left, right };
  return capacities.slice(0, 2).reduce((sofar, each) => withCapacities(sofar, each, notes), draft);
}
