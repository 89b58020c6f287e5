import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readInputs } from '../../src/market/files.js';
import { indexMarket } from '../../src/market/market.js';
import { readRoster } from '../../src/market/read/index.js';
import { answerExplain } from '../../src/questions/explain.js';
import { answerLetters, lettersCsv, letterTo, reportLetters } from '../../src/questions/letters.js';
import { hasShared, sharedPath } from '../markets.js';
import { anyResult, pairsIn, partnersIn, resultOf, withSides } from './any-result.js';

/** Made up. */
const ROUND = {
  acceptable: 'either',
  fixed: [['Bo', 'Zoe']],
  left: [
    {
      id: 'Ana',
      prefers: [['Yan', 'Xi']],
      capacity: 3,
      details: { Email: 'ana@example.org', Name: 'Ana A.' },
    },
    { id: 'Bo', prefers: ['Xi'], details: { Email: 'bo@example.org' } },
  ],
  right: [
    { id: 'Yan', prefers: ['Bo'], details: { Email: 'yan@example.org', Year: '=2+1' } },
    { id: 'Xi', prefers: ['Ana'], details: { Email: '{name}' } },
    { id: 'Zoe', prefers: [] },
    { id: '=A1', prefers: ['Ana'], refuses: ['Bo'], eligible: false },
  ],
};

function answerFor(wording, text = 'Ana-Xi Ana-Yan Bo-Zoe') {
  const { market, question } = resultOf(ROUND, null, pairsIn(text));
  return answerLetters(withSides(market, 'mentor', 'mentee'), { ...question, ...wording });
}

const texts = (wording, text) =>
  Object.fromEntries(reportLetters(answerFor(wording, text)).letters.map(({ id, text }) => [id, text]));

/** The same people and fixed pairs, with everything else about the others changed, their merit too. */
function othersChanged(native, side, me, shuffled) {
  const rewritten = (own, other) =>
    shuffled(native[own]).map((person) => {
      if (own === side && person.id === me) return person;
      const list = shuffled(native[other].map(({ id }) => id)).slice(1);
      const prefers = list.length > 2 ? [list.slice(0, 2), ...list.slice(2)] : list;
      return { id: person.id, capacity: person.capacity, prefers };
    });
  return { left: rewritten('left', 'right'), right: rewritten('right', 'left'), fixed: native.fixed };
}

describe('letters', () => {
  it("are private: a letter depends on its reader's own list and partners, and on nothing else", () => {
    const numbers = fc.infiniteStream(fc.noBias(fc.nat()));
    const property = fc.property(anyResult(), numbers, ({ native, pairs, market, question }, stream) => {
      const roll = () => stream.next().value;
      const shuffled = (items) =>
        items
          .map((item) => [roll(), item])
          .sort(([a], [b]) => a - b)
          .map(([, item]) => item);
      for (const { side, id, ...letter } of reportLetters(answerLetters(market, question)).letters) {
        const ownPairs = pairs.filter((pair) => pair.includes(id));
        const other = resultOf(othersChanged(native, side, id, shuffled), null, ownPairs, {
          ties: 'lottery',
          seed: String(roll()),
        });
        const again = letterTo(
          answerLetters(other.market, other.question),
          side,
          other.market.roster[side].ids.indexOf(id),
        );
        expect(again).toEqual({ side, id, ...letter });
        expect(letter.partners.toSorted()).toEqual(partnersIn(pairs, side, id).sort());
        expect(letter.text).not.toMatch(
          /\btie|equal|lottery|merit|cutoff|quota|stable|asked not|eligible|ranked/i,
        );
      }
    });
    fc.assert(property, { numRuns: 80 });
  });

  it('give, when candid, the sentences of each explanation', () => {
    const property = fc.property(anyResult(), ({ market, question }) => {
      for (const { side, id, text } of reportLetters(answerLetters(market, { ...question, candid: true }))
        .letters) {
        const { summary, choices } = answerExplain(market, { ...question, side, person: id });
        const body = text
          .replace(/^Dear .*|Thank you.*|^About your.*|^- /gm, '')
          .replace(/\s+/g, ' ')
          .trim();
        expect(body).toBe([summary, ...choices.map(({ sentence }) => sentence)].join(' '));
      }
    });
    fc.assert(property, { numRuns: 60 });
  });

  it('say what each person got', () => {
    expect(texts({}).Ana).toBe(
      'Dear Ana,\n\nYou are matched with Xi (your joint 1st choice) and Yan (your joint 1st choice). That fills 2 of your 3 places.\n\nThank you for taking part.',
    );
    expect(texts({ template: '{result}' })).toMatchObject({
      Bo: 'You are matched with Zoe (not on your list; a pair fixed by the organisers).',
      Yan: 'You are matched with Ana (not on your list).',
      Zoe: 'You are matched with Bo (a pair fixed by the organisers).',
      '=A1': 'You are not matched with any mentor in this round.',
    });
  });

  it.for([
    ['student', 'class', 'Dear student 1,\n\nYou are matched with class 2 '],
    ['students', 'Projects', 'Dear 1,\n\nYou are matched with 2 '],
    ['women', 'men', 'Dear 1,\n\nYou are matched with 2 '],
  ])("put a side's name before a number unless it is plural: %s, %s", async ([left, right, opening]) => {
    const native = {
      sides: { left, right },
      left: [{ id: '1', prefers: ['2'] }],
      right: [{ id: '2', prefers: ['1'] }],
    };
    const market = indexMarket(
      await readRoster([{ name: 'm.json', bytes: Buffer.from(JSON.stringify(native)) }], {}),
    );
    expect(letterTo(answerLetters(market, { quota: 1 }), 'left', 0).text).toContain(opening);
  });

  it('warn the coordinator of candour, and of a matching that is not stable', () => {
    const codes = (...asked) => reportLetters(answerFor(...asked)).warnings.map(({ code }) => code);
    const always = codes({});
    expect(always).not.toContain('NOT_STABLE');
    expect(codes({ candid: true })).toEqual([...always, 'CANDID_LETTERS']);
    expect(codes({}, 'Ana-Xi')).toEqual([...always, 'NOT_STABLE']);
  });

  it("fill a coordinator's template in, once", () => {
    const template =
      '\ufeff{Name}, {side} of {partners} <{partner email}>\r\n{{{their Name}}} {Email}\r\n\r\n{reasons}\r\n\r\nBye';
    expect(texts({ template }).Ana).toBe(
      'Ana, mentor of Xi; Yan <{name}; yan@example.org>\n{Ana A.} ana@example.org\n\nBye',
    );
  });

  it.for([
    [
      '{result}\n{mail}',
      {},
      /^template, line 2: There is no placeholder "\{mail\}"\. There are: \{name\}, .*\{partner Year\}/,
    ],
    ['{result} {constructor}', {}, /no placeholder/],
    ['{result} {', {}, /belongs to no placeholder/],
    ['Dear {name}', {}, /must give the result/],
    ['{result}', { candid: true }, /Put \{reasons\}/],
    ['{result}'.repeat(101), {}, /limit of 100 placeholders/],
    [`{result}${'é'.repeat(2500)}`, {}, /limit of 5,000 bytes/],
  ])('refuse the template %#', ([template, wording, error]) => {
    expect(() => answerFor({ template, ...wording })).toThrow(error);
  });

  it('go into a mail merge with the carried columns, and with no formula', () => {
    const rows = parse([...lettersCsv(answerFor({ template: '{name}:\n{partners}' }))].join(''), {
      bom: true,
      columns: true,
    });
    expect(rows[0]).toEqual({
      side: 'mentor',
      name: 'Ana',
      matched: 'yes',
      partners: 'Xi; Yan',
      letter: 'Ana:\nXi; Yan',
      Email: 'ana@example.org',
      'Name 2': 'Ana A.',
      Year: '',
      'partner Email': '{name}; yan@example.org',
      'partner Name': '',
      'partner Year': '; =2+1',
    });
    expect(rows[2].Year).toBe("'=2+1");
    expect(rows[5]).toMatchObject({ name: "'=A1", matched: 'no', letter: "'=A1:" });
  });

  it.skipIf(!hasShared)(
    'account for every student and every choice of a centre, in a real year',
    async () => {
      const files = ['student_preference', 'project_preference', 'project_capacity'];
      const paths = files.map((name) => sharedPath(`data/wpi/2017-2018/${name}.csv`));
      const market = indexMarket(await readRoster(await readInputs(paths)));
      const { letters } = reportLetters(answerLetters(market, { quota: null, candid: true }));
      expect(letters).toHaveLength(928 + 46);
      expect(letters[0].text).toMatch(/^Dear student 1,\n\nYou are matched with project \d+ \(your joint /);
      const { id, text, partners } = letters.at(-1);
      const [result, reasons] = text.split('About your other choices:');
      expect(result.match(/^- Student \d+/gm)).toEqual(partners.map((partner) => `- Student ${partner}`));
      const counts = reasons.match(/^- .*/gm).map((line) => Number(/Each of (\d+)/.exec(line)?.[1] ?? 1));
      const { choiceCount } = answerExplain(market, { quota: null, side: 'right', person: id });
      expect(counts.length).toBeLessThan(20);
      expect(counts.reduce((a, b) => a + b)).toBe(choiceCount);
    },
  );
});
