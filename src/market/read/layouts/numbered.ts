import type { Draft, DraftSide } from '../../draft.js';
import { tidyId } from '../../ids.js';
import { figure, LIMITS, overLimit } from '../../limits.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { counted, quote } from '../../wording.js';
import { noteMinimum, SHARED_LIMITS } from '../beyond-model.js';
import type { Layout } from '../flags.js';
import { SAMPLE_LINES } from '../numbered-side.js';
import type { TextSource } from '../sources.js';
import type { Table } from '../tables/table.js';
import { type Line, linesOf, takeList } from './lines.js';

/** An agent's line: "3 1 2" and "3: 1 2" are a list. "3: 5: 1 2" has 5 seats too, and "3: 0: 5: 1 2" a minimum first. */
interface Agent {
  readonly line: Line;
  readonly id: string;
  readonly quotas: readonly string[];
  readonly list: string;
}

function agentOf(line: Line): Agent {
  const [head, id, ...quotas] = /^([^\s:,()[\]{}]*)\s*(?::(?:\s*(\d+)\s*:)?(?:\s*(\d+)\s*:)?)?/.exec(
    line.text,
  ) ?? [''];
  return { line, id: tidyId(id), quotas: quotas.filter(Boolean), list: line.text.slice(head.length) };
}

/** The agent with the first numbers of its list read as quotas, or null if they cannot be that. */
function withQuotas(agent: Agent, count: number): Agent | null {
  const [head, ...quotas] =
    (count === 1 ? /^\s*(\d+)\b[\s,]*/ : /^\s*(\d+)[\s,]+(\d+)\b[\s,]*/).exec(agent.list) ?? [];
  if (head === undefined || agent.quotas.length > 0 || Number(quotas[0]) > Number(quotas[count - 1]))
    return null;
  return { ...agent, quotas, list: agent.list.slice(head.length) };
}

const numbersIn = ({ list }: Agent): string[] => list.match(/\d+/g) ?? [];

/** How a side's first lines read as lists: how many cannot be one, and whether the other side lists just those back. */
function judge(own: readonly Agent[], others: readonly Agent[]): { faults: number; isMutual: boolean } {
  const lists = own.map(numbersIn);
  const at = (id: string): Agent | undefined =>
    [others[Number(id) - 1], others[Number(id)]].find((each) => each?.id === id);
  const isKnown = (id: string): boolean =>
    at(id) !== undefined ||
    others[others.length - 1]?.id !== String(others.length - 1 + Number(others[0]?.id));
  const faults = lists.filter((list) => new Set(list).size < list.length || !list.every(isKnown)).length;
  const names = ({ list }: Agent, id: string): boolean =>
    ` ${list.replace(/\D+/g, ' ')} `.includes(` ${id} `);
  const isReturned = (list: string[], k: number): boolean =>
    list.slice(0, 4).every((id) => at(id) !== undefined && names(at(id) as Agent, own[k].id));
  const ownLists = new Map(own.map(({ id }, k) => [id, lists[k]]));
  const isAnswered = (other: Agent): boolean =>
    numbersIn(other).every((id) => ownLists.get(id)?.includes(other.id) ?? true);
  return {
    faults,
    isMutual: faults === 0 && lists.every(isReturned) && others.slice(0, SAMPLE_LINES).every(isAnswered),
  };
}

const seated = (): string =>
  'Each line of one side was read as a number, a capacity and then a list, since it makes no sense as a list alone (see --layout numbered)';

/** Hospitals' lines may give their seats, or a minimum and their seats, with no colon. Their lists then show it. */
function withBareQuotas(
  sides: readonly Agent[][],
  layout: Layout | undefined,
  place: (line: Line) => string,
  notes: Notes,
): readonly Agent[][] {
  if (layout === 'numbered') return sides;
  const isAsked = layout === 'numbered-capacities';
  const readings = [1, 0].flatMap((side) => {
    const sample = sides[side].slice(0, SAMPLE_LINES);
    const plain = judge(sample, sides[1 - side]);
    if (sample.length === 0 || (plain.isMutual && !isAsked)) return [];
    return [1, 2].flatMap((count) => {
      const agents = sample.flatMap((agent) => withQuotas(agent, count) ?? []);
      if (agents.length < sample.length) return [];
      const { faults, isMutual } = judge(agents, sides[1 - side]);
      const isSure =
        faults === 0 && (isMutual ? plain.faults > 0 : plain.faults > Math.max(1, sample.length / 2));
      const isLikely =
        faults === 0 &&
        (plain.faults > 1 || (isMutual && agents.length > 2 && agents.every(({ list }) => list !== '')));
      return [{ side, count, fit: isSure ? 2 + Number(isMutual) : isLikely ? 1 : 0 }];
    });
  });
  const best = readings.sort((a, b) => b.fit - a.fit).at(0) ?? { side: 1, count: 1, fit: 0 };
  if (best.fit === 0 && !isAsked) return sides;
  const first = place(sides[best.side][0]?.line ?? { number: 1, text: '' });
  const asLists = { label: 'They are lists alone', options: { layout: 'numbered' } } as const;
  if (best.fit === 1 && !isAsked) {
    refuse(
      first,
      "From here on, the number after each agent's own could be a capacity or a first choice. Say which with --layout numbered-capacities or --layout numbered.",
      [{ label: 'They are capacities', options: { layout: 'numbered-capacities' } }, asLists],
    );
  }
  if (!isAsked)
    notes.warn(
      'CAPACITY_ASSUMED',
      seated,
      () => `from ${first}`,
      () => [asLists],
    );
  const withSeats = (agent: Agent): Agent => {
    const read = withQuotas(agent, best.count);
    if (!read && agent.quotas.length === 0)
      notes.problem(place(agent.line), "A capacity must follow the agent's number.");
    return read ?? agent;
  };
  return sides.map((agents, side) => (side === best.side ? agents.map(withSeats) : agents));
}

function numberedSide(
  name: string,
  agents: readonly Agent[],
  place: (line: Line) => string,
  notes: Notes,
): DraftSide {
  for (const { line, id, quotas } of agents) {
    if (!/^\d+$/.test(id))
      notes.problem(
        place(line),
        `A line starts with an agent's number, but this one is ${quote(line.text)}.`,
      );
    if (quotas.length === 2 && Number(quotas[0]) > Number(quotas[1]))
      notes.problem(place(line), 'The lower quota is above the upper one.');
  }
  const bounded = agents.find(({ quotas }) => quotas.length === 2 && Number(quotas[0]) > 0);
  if (bounded) noteMinimum(`the lower quotas (${place(bounded.line)} has the first)`, notes);
  return {
    name,
    ids: agents.map(({ id }) => id),
    capacity: agents.map(({ quotas }) => (quotas.length > 0 ? Number(quotas.at(-1)) : undefined)),
    list: (person, take) => {
      const fault = takeList(agents[person].list, take);
      if (fault) notes.problem(place(agents[person].line), fault);
    },
    placeOf: (person) => place(agents[person].line),
    placeOfChoice: (person) => place(agents[person].line),
  };
}

/** The research format: the two sizes, then a line an agent, with its number and its list. */
export function numberedDraft({ name, text }: TextSource, layout: Layout | undefined, notes: Notes): Draft {
  const place = ({ number }: Line): string => `${name}, line ${number}`;
  const lines = linesOf({ name, text });
  const heading = lines.splice(0, /^\d+$/.test(lines[0]?.text ?? '') ? 2 : 1);
  const sizes = /^(\d+)\s+(\d+)(?:\s+(\d+))?$/.exec(heading.map((line) => line.text).join(' '));
  const top = heading.length > 0 ? place(heading[0]) : name;
  const start = 'The numbered layout starts with the sizes of the two sides, such as "4 5".';
  if (!sizes) refuse(top, start);
  const [n, m] = [Number(sizes[1]), Number(sizes[2])];
  const third = sizes[3] === undefined ? Number(lines[0]?.text) + 1 : Number(sizes[3]);
  if (lines.length === n + m + third && (sizes[3] !== undefined || (heading.length === 2 && third > 1))) {
    refuse(
      top,
      `Three sizes look like students, projects and supervisors. ${SHARED_LIMITS} Then write two sizes, and a line for each student and each project.`,
    );
  }
  if (sizes[3] !== undefined)
    refuse(top, `${start} For rows of numbers with no sizes, see --bare-matrix and --layout lists.`);
  if (Math.max(n, m) > LIMITS.agents) refuse(top, overLimit(LIMITS.agents, 'agents a side'));
  if (lines.length !== n + m) {
    const expected = `The sizes ${figure(n)} and ${figure(m)} call for ${counted(n + m, 'line')} of agents`;
    refuse(
      top,
      `${expected}, but the file has ${figure(lines.length)}. An agent who lists nobody still needs a line.`,
    );
  }
  const [left, right] = withBareQuotas(
    [lines.slice(0, n).map(agentOf), lines.slice(n).map(agentOf)],
    layout,
    place,
    notes,
  );
  return {
    layout: layout === 'numbered-capacities' ? layout : 'numbered',
    left: numberedSide('left', left, place, notes),
    right: numberedSide('right', right, place, notes),
  };
}

/** Whether a table is the research format saved from a spreadsheet: two sizes, and that many rows more. */
export function isNumberedTable({ rows }: Table): boolean {
  const sizes = rows[0].cells.map(Number);
  const isThird = sizes.length === 3 && sizes[0] > 1 && rows[1]?.cells[0] === '1';
  return (
    (sizes.length === 2 || isThird) &&
    sizes.every(Number.isInteger) &&
    rows.length === sizes.reduce((sum, size) => sum + size, 1)
  );
}

/** A table as lines of text, each where its row was. */
export function textOfTable({ place, rows }: Table): TextSource {
  const lines = rows.map(
    ({ number, cells }, k) => '\n'.repeat(number - (rows[k - 1]?.number ?? 1)) + cells.map(tidyId).join(' '),
  );
  return { name: place, text: lines.join('') };
}
