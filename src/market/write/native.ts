import { type NativeAgent, nativeAgent, nativeHeading, type NativeOptions, nativeRules } from '../native.js';
import type { Roster, SideName } from '../roster.js';

const CHUNK = 1 << 16;

/** One side's agents as text, in chunks. */
function* sideText(
  roster: Roster,
  side: SideName,
  options: NativeOptions,
  agentText: (agent: NativeAgent) => string,
): Generator<string> {
  let chunk = '';
  for (let p = 0; p < roster[side].ids.length; p++) {
    if (p > 0) chunk += ',';
    chunk += agentText(nativeAgent(roster, side, p, options));
    if (chunk.length < CHUNK) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

const readableAgent = (agent: NativeAgent): string => `\n    ${JSON.stringify(agent)}`;

const canonicalAgent = ({ capacity, eligible, id, prefers, refuses }: NativeAgent): string =>
  JSON.stringify({ capacity, eligible, id, prefers, refuses });

/** The JSON of `nativeOf(roster, options)`, an agent a line, in chunks. It ends with a line break. */
export function* nativeText(roster: Roster, options: NativeOptions = {}): Generator<string> {
  yield '{\n';
  for (const [field, value] of Object.entries(nativeHeading(roster))) {
    yield `  "${field}": ${JSON.stringify(value)},\n`;
  }
  yield '  "left": [';
  yield* sideText(roster, 'left', options, readableAgent);
  yield '\n  ],\n  "right": [';
  yield* sideText(roster, 'right', options, readableAgent);
  yield '\n  ]\n}\n';
}

/** The RFC 8785 form of the native market's rules and people, without their details, in chunks. */
export function* canonicalText(roster: Roster, keepTies = false): Generator<string> {
  const options = { keepTies, details: false };
  yield '{';
  for (const [field, value] of Object.entries(nativeRules(roster)))
    yield `"${field}":${JSON.stringify(value)},`;
  yield '"left":[';
  yield* sideText(roster, 'left', options, canonicalAgent);
  yield '],"right":[';
  yield* sideText(roster, 'right', options, canonicalAgent);
  yield ']}';
}
