import { nativeHeading } from '../native.js';
import type { Roster, RosterSide } from '../roster.js';

const CHUNK = 1 << 16;

/** Writes an agent from its id and its list, which are JSON already. */
type AgentText = (id: string, prefers: string, eligible: boolean, capacity: number) => string;

/** One side's agents as text, in chunks. */
function* sideText(own: RosterSide, other: RosterSide, agent: AgentText): Generator<string> {
  const names = other.ids.map((id) => JSON.stringify(id));
  let chunk = '';
  for (let p = 0; p < own.ids.length; p++) {
    const list: string[] = [];
    for (let k = own.start[p]; k < own.start[p + 1]; k++) list.push(names[own.choices[k]]);
    if (p > 0) chunk += ',';
    chunk += agent(JSON.stringify(own.ids[p]), list.join(','), own.eligible[p] === 1, own.capacity[p]);
    if (chunk.length < CHUNK) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

const readableAgent: AgentText = (id, prefers, eligible, capacity) =>
  `\n    {"id":${id},"prefers":[${prefers}]${eligible ? '' : ',"eligible":false'}${capacity > 1 ? `,"capacity":${capacity}` : ''}}`;

const canonicalAgent: AgentText = (id, prefers, eligible, capacity) =>
  `{${capacity > 1 ? `"capacity":${capacity},` : ''}${eligible ? '' : '"eligible":false,'}"id":${id},"prefers":[${prefers}]}`;

/** The JSON of `nativeOf(roster)`, an agent a line, in chunks. It ends with a line break. */
export function* nativeText(roster: Roster): Generator<string> {
  yield '{\n';
  for (const [field, value] of Object.entries(nativeHeading(roster))) {
    yield `  "${field}": ${JSON.stringify(value)},\n`;
  }
  yield '  "left": [';
  yield* sideText(roster.left, roster.right, readableAgent);
  yield '\n  ],\n  "right": [';
  yield* sideText(roster.right, roster.left, readableAgent);
  yield '\n  ]\n}\n';
}

/** The RFC 8785 form of the native `{left, right}`, in chunks. */
export function* canonicalText(roster: Roster): Generator<string> {
  yield '{"left":[';
  yield* sideText(roster.left, roster.right, canonicalAgent);
  yield '],"right":[';
  yield* sideText(roster.right, roster.left, canonicalAgent);
  yield ']}';
}
