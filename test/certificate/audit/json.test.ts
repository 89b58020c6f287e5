import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseBundleJson } from '../../../src/certificate/audit/json.js';

const anyText = fc
  .tuple(fc.jsonValue({ maxDepth: 3 }), fc.nat(2))
  .map(([value, indent]) => JSON.stringify(value, null, indent));

function outcome(parse) {
  try {
    return JSON.stringify(parse());
  } catch {
    return 'refused';
  }
}

test('in pieces of any size, a text is read as JSON.parse reads it', () => {
  fc.assert(
    fc.property(anyText, fc.nat(20), (text, piece) => {
      expect(parseBundleJson(text, 'file', piece)).toEqual(JSON.parse(text));
    }),
    { numRuns: 500, examples: [['{"__proto__": {"a\\\\": [1, "],\\":"]}, "b": [ ]}', 0]] },
  );
});

test('a damaged text is read or refused alike, whole or in pieces', () => {
  const slip = fc.constantFrom('', '\uFEFF', ...',:[]{}"\\ 1');
  fc.assert(
    fc.property(anyText, fc.nat(), fc.nat(1), slip, (text, spot, lost, added) => {
      const at = spot % text.length;
      const damaged = text.slice(0, at) + added + text.slice(at + lost);
      const readIn = (piece) => outcome(() => parseBundleJson(damaged, 'file', piece));
      expect(readIn(0)).toBe(readIn(Infinity));
    }),
    { numRuns: 2000 },
  );
});

test.each(['[1,]', '[1][2]', '{"a":1:2}', '{1:2}', '{"a":1,"a":2}', '[1}'])(
  '%s is refused in pieces',
  (text) => {
    expect(() => parseBundleJson(text, 'file', 0)).toThrow(/as JSON|twice/);
  },
);
