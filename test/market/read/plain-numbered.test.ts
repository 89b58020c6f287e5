import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readRoster } from '../../../src/market/read/index.js';
import { plainNumberedDraft } from '../../../src/market/read/plain-numbered.js';
import { anyMarket } from '../../markets.js';

const outcomeOf = (text, options) =>
  readRoster([{ name: 'm.txt', bytes: Buffer.from(text) }], options).catch((error) => error.problems);

/** Numbered files in the usual styles, some with a capacity before each right list, and some with a slip. */
const anyFile = fc
  .record({
    market: anyMarket(12, 7),
    head: fc.constantFrom('', '', ':', ': 2:', ':0:', ' 1', ' 3', ' 1 2', ' :'),
    isMutual: fc.boolean(),
    end: fc.constantFrom('\n', '\r\n', ' \n'),
    slip: fc.option(fc.tuple(fc.noBias(fc.nat()), fc.constantFrom('', ...'0129 \n\r\t(:,-x')), { freq: 2 }),
  })
  .map(({ market: { left, right }, head, isMutual, end, slip }) => {
    const line = ({ id, prefers }, others, after) => {
      const list = prefers.filter(
        (other) => !isMutual || others.find((each) => each.id === other).prefers.includes(id),
      );
      return [id.slice(1) + after, ...list.map((other) => other.slice(1))].join(' ') + end;
    };
    const lines = [
      ...left.map((each) => line(each, right, '')),
      ...right.map((each) => line(each, left, head)),
    ];
    const [heading, body] = [`${left.length} ${right.length}${end}`, lines.join('')];
    const at = slip && slip[0] % body.length;
    return heading + (slip ? body.slice(0, at) + slip[1] + body.slice(at + 1) : body);
  });

it('reads a numbered file as the careful reader does, or leaves it to that one', async () => {
  let taken = 0;
  const anyOptions = fc.constantFrom(
    {},
    {},
    { capacity: 2 },
    { merit: 'lottery', seed: '1' },
    { leftSide: 'right' },
  );
  const property = fc.asyncProperty(anyFile, anyOptions, async (text, options) => {
    if (!plainNumberedDraft('m.txt', Buffer.from(text))) return;
    taken++;
    // A comment is more than the fast reader takes.
    expect(await outcomeOf(text, options)).toEqual(await outcomeOf(`${text}\n# the end\n`, options));
  });
  await fc.assert(property, { numRuns: 1500 });
  expect(taken).toBeGreaterThan(300);
});
