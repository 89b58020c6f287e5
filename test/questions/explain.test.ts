import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { asGiven, matchingOf } from '../../src/market/lookup.js';
import { releasedIndex } from '../../src/market/released.js';
import { answerExplain } from '../../src/questions/explain.js';
import {
  blockingPairs,
  chosenOf,
  cutoffsOf,
  hasFreeSeat,
  isAcceptable,
  isFeasible,
  isStable,
} from '../oracle.js';
import { meritRank, placeOf, prefers, wishingPairs } from '../oracle.js';
import { PROGRAMME } from '../solver/any-matching.js';
import { anyResult, pairsIn, partnersIn, resultOf, withSides } from './any-result.js';

const OTHER = { left: 'right', right: 'left' };

/** Each thing that an explanation can say, with what must then hold of the lists as written. */
function truthsFor({ native, quota, pairs }, side, me) {
  const [theirs, at] = [OTHER[side], side === 'left' ? 0 : 1];
  const row = (of, id) => native[of].find((each) => each.id === id);
  const pairWith = (other) => (at ? [other, me] : [me, other]);
  const among = (list, other) => (list ?? []).some((pair) => String(pair) === String(pairWith(other)));
  const lists = (of, id, other) => row(of, id).prefers.flat().includes(other);
  const seats = (of, id) => row(of, id).capacity ?? 1;
  const fixedOf = (of, id) => partnersIn(native.fixed ?? [], of, id);
  const rivals = (other) => partnersIn(chosenOf(native, pairs), theirs, other);
  const lead = (other, rival) => placeOf(native, theirs, other, me) - placeOf(native, theirs, other, rival);
  const isFull = (other) => !hasFreeSeat(native, pairs, theirs, other);
  const holdsBetter = (other) => isFull(other) && rivals(other).every((rival) => lead(other, rival) > 0);
  const lostTie = (other) =>
    isFull(other) &&
    rivals(other).some((rival) => lead(other, rival) === 0) &&
    rivals(other).every((rival) => prefers(native, theirs, other, rival, me));
  // The pairs with somebody ineligible have no merit rank, and so no part in the cutoffs.
  const ranked = pairs.filter(([d, e]) => meritRank(native, 'left', d) && meritRank(native, 'right', e));
  const cutoffs = cutoffsOf(native, ranked);
  const rank = meritRank(native, side, me);
  const wishes = (other) => among(wishingPairs(native, pairs), other);
  const blocking = partnersIn(blockingPairs(native, quota, ranked, 'cutoff'), side, me);
  const mine = partnersIn(pairs, side, me);
  const lacked = fixedOf(side, me).filter((other) => !mine.includes(other));
  const needsList = (of) => ['mutual', of].includes(native.acceptable ?? 'mutual');
  const isUnstable = !isStable(native, quota, pairs);
  const isRegular =
    ranked.length === pairs.length &&
    (native.fixed ?? []).every((pair) => pairs.some((each) => String(each) === String(pair)));
  const noneBlocks = () => blocking.length === 0 || !isRegular;

  const ofChoice = [
    [/^was not eligible in this round$/, (o) => row(theirs, o).eligible === false],
    [/the organisers ruled that pair out$/, (o) => among(native.forbidden, o)],
    [/^is also somebody you asked not/, (o) => row(side, me).refuses.includes(o)],
    [/^asked not to be matched with you$/, (o) => row(theirs, o).refuses.includes(me)],
    [/^had no place to offer/, (o) => seats(theirs, o) === 0],
    [/^had no place beyond what/, (o) => seats(theirs, o) === fixedOf(theirs, o).length],
    [/^did not list you, and could/, (o) => !lists(theirs, o, me) && needsList(theirs)],
    [/^is matched with somebody they ranked above you$/, (o) => seats(theirs, o) === 1 && holdsBetter(o)],
    [/^has every place filled by somebody/, (o) => holdsBetter(o) && fixedOf(theirs, o).length === 0],
    [/^has every place filled by a fixed/, (o) => holdsBetter(o) && fixedOf(theirs, o).length > 0],
    [/ranked equally with you, and the tie was broken by merit$/, (o) => lostTie(o) && lists(theirs, o, me)],
    [/listed neither you nor .* broken by merit$/, (o) => lostTie(o) && !lists(theirs, o, me)],
    [/fixed pairs fill the quota$/, () => native.fixed.length === quota],
    [/(you|your free places) were outside the merit cutoff$/, (o) => wishes(o) && rank > cutoffs[at]],
    [
      /^(was outside|had no free place within) the merit cutoff on their side$/,
      (o) => wishes(o) && meritRank(native, theirs, o) > cutoffs[1 - at],
    ],
    [/^could have been matched with you/, (o) => blocking.includes(o) && isAcceptable(native, pairWith(o))],
    [/^was not available to you$/, () => !isFeasible(native, null, pairs)],
  ];
  const ofSummary = [
    [/^You are not matched with anybody in this round$/, () => mine.length === 0],
    [
      /^You are matched with (.*)$/,
      (text) => String(text.match(/[de]\d/g).sort()) === String(mine.toSorted()),
    ],
    [/^That fills (\d) of your (\d) places$/, (n, of) => +n === mine.length && +of === seats(side, me)],
    [/^That fills (?:both|all \d) of your places$/, () => mine.length === seats(side, me)],
    [/^You were not eligible$/, () => rank === 0],
    [/^You had no place to offer$/, () => seats(side, me) === 0],
    [/^You listed nobody, and could/, () => row(side, me).prefers.length === 0 && needsList(side)],
    [/^You were within the merit cutoff, but nobody/, () => rank <= cutoffs[at] && noneBlocks()],
    [/^The quota of (\d) pairs? is filled$/, (q) => +q === quota && pairs.length >= quota],
    [
      /went down to merit rank (\d), and yours is (\d)$/,
      (c, r) => +c === cutoffs[at] && +r === rank && r > c,
    ],
    [/^Nobody (on your list )?was available to you$/, noneBlocks],
    [
      /^The organisers fixed you with (.*), but/,
      (text) => String(text.match(/[de]\d/g).sort()) === String(lacked.sort()),
    ],
    [/stable, and you have grounds/, () => isUnstable && blocking.length + lacked.length > 0],
    [/stable, so it may yet be changed$/, () => isUnstable],
  ];
  return {
    ofChoice,
    ofSummary,
    mine,
    lacked,
    lists,
    among,
    row: row(side, me),
    seats: seats(side, me),
    fixed: fixedOf(side, me),
  };
}

const said = new Set();

function expectTrue(truths, sentence, argumentsOf) {
  const [pattern, holds] = truths.find(([each]) => each.test(sentence)) ?? [];
  assert(pattern, `No truth is known for "${sentence}"`);
  assert(holds(...argumentsOf(pattern.exec(sentence))), `"${sentence}" is false`);
  said.add(String(pattern));
}

function expectTrueExplanation(result, side, me) {
  const { native, quota, pairs, market, question } = result;
  const explanation = answerExplain(market, { ...question, side, person: me });
  const { ofChoice, ofSummary, mine, lacked, lists, row, seats, fixed } = truthsFor(result, side, me);
  const place = (other) => placeOf(native, side, me, other);
  const inOrder = (ids) => ids.toSorted((a, b) => place(a) - place(b) || a.localeCompare(b));
  const label = (other) => {
    const isJoint = row.prefers.flat().some((each) => each !== other && place(each) === place(other));
    return `your ${isJoint ? 'joint ' : ''}${['1st', '2nd', '3rd', '4th', '5th'][place(other) - 1]} choice`;
  };

  const chosen = mine.filter((other) => !fixed.includes(other));
  const open = row.eligible === false ? 0 : seats - fixed.length;
  const wanted = row.prefers
    .flat()
    .filter((other) => open > 0 && !mine.includes(other) && !lacked.includes(other))
    .filter((other) => chosen.length < open || chosen.some((partner) => place(other) < place(partner)));
  expect(explanation.stable).toBe(isStable(native, quota, pairs));
  expect(explanation.meritRank).toBe(meritRank(native, side, me) || null);
  expect(explanation.choices.map(({ id, rank }) => [id, rank])).toEqual(
    inOrder(wanted).map((id) => [id, place(id)]),
  );
  expect(explanation.partners).toEqual(
    inOrder(mine).map((id) => ({
      id,
      rank: place(id),
      ...(!lists(side, me, id) && { unlisted: true }),
      ...(fixed.includes(id) && { fixed: true }),
    })),
  );
  for (const id of mine.filter((other) => lists(side, me, other)))
    expect(explanation.summary).toContain(`${id} (${label(id)}`);
  for (const sentence of explanation.summary.slice(0, -1).split('. '))
    expectTrue(ofSummary, sentence, (match) => match.slice(1));
  for (const { id, sentence } of explanation.choices) {
    const opening = `${id} (${label(id)}) `;
    assert(sentence.startsWith(opening), sentence);
    expectTrue(ofChoice, sentence.slice(opening.length, -1), () => [id]);
  }
  // Nobody on the reader's own side is ever named: they are the rivals.
  expect(JSON.stringify([explanation.summary, explanation.choices])).not.toMatch(
    new RegExp(`\\b${me[0]}\\d`),
  );
}

const TIED = {
  left: [
    { id: 'Ana', prefers: [['Xi', 'Yan']] },
    { id: 'Bo', prefers: ['Xi', 'Yan'] },
  ],
  right: [
    { id: 'Xi', prefers: [['Ana', 'Bo']] },
    { id: 'Yan', prefers: [['Ana', 'Bo']] },
  ],
};

const sentencesOf = ({ summary, choices }) => [summary, ...choices.map(({ sentence }) => sentence)];

function letter(native, text, quota, person, { discreet, ...reading } = {}) {
  const { market, question } = resultOf(native, quota, pairsIn(text), reading);
  return sentencesOf(answerExplain(withSides(market, 'mentor', 'mentee'), { ...question, person, discreet }));
}

describe('explain', () => {
  it('says only what is true of the lists as written, in any matching', () => {
    let truths;
    const property = fc.property(anyResult(), (result) => {
      for (const side of ['left', 'right'])
        for (const { id } of result.native[side]) expectTrueExplanation(result, side, id);
      truths ??= truthsFor(result, 'left', 'd1');
    });
    fc.assert(property, { numRuns: 350 });
    const unsaid = [...truths.ofChoice, ...truths.ofSummary].filter(
      ([pattern]) => !said.has(String(pattern)),
    );
    // The rarest sentences need a fixed pair and a tie at once, and a seed may miss a few.
    expect(unsaid.length, String(unsaid.map(([pattern]) => pattern))).toBeLessThanOrEqual(5);
  });

  it('tells the matched why they did not get each better partner', () => {
    expect(letter(PROGRAMME, 'Ana-Xi Bo-Yan', 2, 'Bo')).toEqual([
      'You are matched with Yan (your 5th choice).',
      'Vic (your 1st choice) was not eligible in this round.',
      'Wen (your 2nd choice) did not list you, and could be matched only with somebody they listed.',
      'Xi (your 3rd choice) is matched with somebody they ranked above you.',
      'Zoe (your 4th choice) was outside the merit cutoff on the mentee side.',
    ]);
  });

  it('tells the others why they have nobody', () => {
    expect(letter(PROGRAMME, 'Ana-Xi Bo-Yan', 2, 'Zoe').slice(0, 2)).toEqual([
      'You are not matched with any mentor in this round. The quota of 2 pairs is filled. On the mentee side matching went down to merit rank 2, and yours is 4.',
      'Ana (your 1st choice) could not be matched with you, because you were outside the merit cutoff.',
    ]);
  });

  it('tells a lost tie as a tie, with how it was broken, unless it is discreet', () => {
    expect(letter(TIED, 'Ana-Xi Bo-Yan', null, 'Bo')).toEqual([
      'You are matched with Yan (your 2nd choice).',
      'Xi (your 1st choice) is matched with somebody they ranked equally with you, and the tie was broken by merit.',
    ]);
    expect(letter(TIED, 'Ana-Xi Bo-Yan', null, 'Bo', { discreet: true })[1]).toBe(
      'Xi (your 1st choice) was not available to you.',
    );
    const drawn = [...'abcdefgh'].map(
      (seed) => letter(TIED, 'Ana-Xi Bo-Yan', 2, 'Bo', { ties: 'lottery', seed })[1],
    );
    expect(drawn).toContain(
      'Xi (your 1st choice) is matched with somebody they ranked equally with you, and the tie was broken by lottery.',
    );
    expect(letter(TIED, 'Ana-Xi Bo-Yan', 2, 'Yan')).toEqual([
      'You are matched with Bo (your joint 1st choice).',
    ]);
  });

  it('counts seats on the index of a run that qstable 0.1 stored', () => {
    const market = releasedIndex(resultOf(PROGRAMME, 1, []).market.roster);
    const question = { quota: 1, ...asGiven(matchingOf(market, pairsIn('Ana-Xi'), 'pairs')) };
    expect(answerExplain(market, { ...question, person: 'Bo' })).toMatchObject({ meritRank: 3, cutoff: 1 });
    const { summary, choices } = answerExplain(market, { ...question, person: 'Ana' });
    expect(summary).toBe('You are matched with Xi (your 1st choice). That fills 1 of your 2 places.');
    expect(choices.map(({ kind }) => kind)).toEqual(['own-cutoff', 'own-cutoff', 'own-cutoff']);
  });

  it('writes the same discreet letter whatever the others listed', () => {
    const property = fc.property(
      anyResult(['stable']),
      fc.nat(),
      ({ native, quota, pairs, market, question }, pick) => {
        const { id } = native.left[pick % native.left.length];
        // Everybody but their partners refuses the reader, which leaves the matching stable.
        const right = native.right.map((other) =>
          partnersIn(pairs, 'left', id).includes(other.id)
            ? other
            : { ...other, refuses: [...new Set([...(other.refuses ?? []), id])] },
        );
        const other = resultOf({ ...native, right }, quota, pairs);
        const asked = { person: id, discreet: true };
        expect(sentencesOf(answerExplain(other.market, { ...other.question, ...asked }))).toEqual(
          sentencesOf(answerExplain(market, { ...question, ...asked })),
        );
      },
    );
    fc.assert(property, { numRuns: 100 });
  });

  it('pages a long list', () => {
    const right = Array.from({ length: 150 }, (_, e) => ({ id: `e${e}`, prefers: ['d'] }));
    const { market, question } = resultOf(
      { left: [{ id: 'd', prefers: right.map(({ id }) => id) }], right },
      1,
      [],
    );
    const page = answerExplain(market, { ...question, person: 'd', first: 4, offset: 109 });
    expect(page.choiceCount).toBe(150);
    expect(page.choices.map(({ sentence }) => /your (\w+)/.exec(sentence)[1])).toEqual([
      '110th',
      '111th',
      '112th',
      '113th',
    ]);
  });
});
