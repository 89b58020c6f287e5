/** The questions that Z3 is asked about an answer, as one script for any other solver. */
import type { Market } from '../market/market.js';
import { nameOf } from '../market/names.js';
import { refuse } from '../market/problems.js';
import type { Answer } from '../market/result.js';
import type { Description } from './description.js';
import { Formula } from './formula.js';
import { cheaperThan } from './membership.js';
import { questionsAbout } from './questions.js';
import { comment, type Obligation, scope } from './smtlib.js';
import { notionsAt } from './stability.js';
import { byPairsAndMerit } from './summaries.js';
import { cellText, tally } from './tally.js';

const PREFACE = `
Every (check-sat) must answer unsat. With cvc5: cvc5 --incremental FILE

Agents are merit ranks, from 1. pair_A_B says that left agent A and right agent B are partners, and exists
only if they are an acceptable pair. Ties are broken already. Fixed pairs have no variable: the seats and the
places that they use are taken off beforehand.

Part 1 shows that what is reported is stable, part 2 that nothing else is, and part 3 that no stable matching
beats the recommended one. Each group is described by a base matching and rotations, and all its matchings
hire the same people. The count, the hiring outlook and the sums are arithmetic on those descriptions, which
this file does not ask for: "qstable verify" does it.
`;

interface Part {
  readonly title: string;
  readonly formula: Formula;
  readonly obligations: Obligation[];
}

function* scriptOf(market: Market, heading: string, parts: readonly Part[]): Generator<string> {
  for (const line of [heading, ...PREFACE.split('\n')]) yield comment(line);
  for (const side of ['left', 'right'] as const) {
    for (let agent = 0; agent < market[side].size; agent++) {
      const seats = market[side].capacity[agent];
      const name = JSON.stringify(nameOf(market, side, agent));
      yield comment(`${side} ${agent + 1} is ${name}${seats === 1 ? '' : `, with ${seats} seats to fill`}`);
    }
  }
  for (const [d, e] of market.fixed) yield comment(`left ${d + 1} and right ${e + 1} are a fixed pair`);
  yield '\n(set-info :smt-lib-version 2.6)\n(set-logic QF_LIA)\n';
  for (const [k, { title, formula, obligations }] of parts.entries()) {
    yield `\n${comment(`PART ${k + 1}. ${title}`)}`;
    yield* scope(formula, obligations);
  }
  yield '(exit)\n';
}

export function answerScript(
  market: Market,
  answer: Answer<number | null>,
  descriptions: ReadonlyMap<string, Description>,
  heading: string,
): Generator<string> {
  const { suspect, stable, shown, groups, otherGroup } = questionsAbout(market, answer, descriptions);
  const notions = notionsAt(answer.stableSet.quota).map((notion) => `${notion}-stable`);
  const part = (title: string, formula: Formula): Part => ({ title, formula, obligations: [] });
  const sound = part('Any matching of the pairs that the answer uses.', suspect.unknown.formula);
  const complete = part(`Any ${notions[0]} matching.`, stable.formula);
  const best = part('Any closed set of rotations of a group that rivals the recommended one.', new Formula());

  for (const { title, given, offStaircase } of shown) {
    if (!given || offStaircase === null)
      refuse('result', `${title} is malformed, so nothing can be asked of it.`);
    sound.obligations.push(
      { proves: `${title} is ${notions.join(' and ')}.`, assumed: [...given, suspect.unstable] },
      { proves: `${title} has the maximal pairs reported.`, assumed: [...given, offStaircase] },
    );
  }

  if (groups.length < answer.stableSet.groups.length) refuse('result', "A group's cutoffs are off the grid.");
  const recommended = tally(market, answer.stableSet.recommended.matching);
  for (const [k, { group, described }] of groups.entries()) {
    const title = `group ${k + 1}, with cutoffs ${cellText(group.cutoffs)},`;
    if (!described) refuse('witnesses', `They do not describe ${title} so nothing can be asked of it.`);
    const { description, given, missing } = described;
    const proves = `Every matching of ${title} is ${notions.join(' and ')}.`;
    sound.obligations.push({ proves, assumed: [...given, suspect.unstable] });
    complete.obligations.push({ proves: `The description of ${title} lacks no matching.`, assumed: missing });
    const order = byPairsAndMerit(description.tally, recommended);
    if (order > 0) continue;
    const bound = order < 0 ? Infinity : recommended.rankSum;
    const { assumed } = cheaperThan(best.formula, description, bound, `group_${k + 1}`);
    best.obligations.push({ proves: `No matching of ${title} beats the recommended one.`, assumed });
  }
  complete.obligations.push({ proves: 'No group is missing.', assumed: otherGroup });
  return scriptOf(market, heading, [sound, complete, best]);
}
