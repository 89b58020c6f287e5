/** What does a matching give one person, and why no more? */
import { findPerson } from '../market/lookup.js';
import type { Market } from '../market/market.js';
import { InputError, type Problem, refuse } from '../market/problems.js';
import type { Matching } from '../market/result.js';
import { type SideName, SIDES } from '../market/roster.js';
import { quote } from '../market/wording.js';
import { choose, type Objective } from '../solver/choose.js';
import { solve } from '../solver/stable-set.js';
import { explain, type ExplainOptions, type Explanation } from './explain/reasons.js';
import { type MarketNotes, marketNotes } from './notes.js';
import type { AtQuota } from './options.js';

export interface ExplainQuestion extends AtQuota, ExplainOptions {
  readonly person: string;
  /** Left, right or a side's own name. Needed only if the id is on both sides. */
  readonly side?: string;
  /** By default, the best for `objective`, or else the recommended one. */
  readonly matching?: Matching;
  readonly objective?: Objective;
}

export interface ExplainResult extends Explanation, MarketNotes {}

/** What the caller calls these two arguments, for its errors. */
type Places = Readonly<Record<'person' | 'side', string>>;

function sideNamed({ roster }: Market, name: string, place: string): SideName {
  const { sides } = roster.reading;
  const wanted = name.toLowerCase();
  const side =
    SIDES.find((each) => each === wanted) ?? SIDES.find((each) => sides[each].toLowerCase() === wanted);
  const names = [...new Set([...SIDES, sides.left, sides.right])].join(', ');
  return side ?? refuse(place, `There is no side ${quote(name)}. Give one of: ${names}.`);
}

/** Looks on both sides unless one is named. */
function locate(market: Market, { person: id, side: name }: ExplainQuestion, at: Places): [SideName, number] {
  const found: [SideName, number][] = [];
  const problems: Problem[] = [];
  for (const side of name === undefined ? SIDES : [sideNamed(market, name, at.side)]) {
    try {
      found.push([side, findPerson(market, side, id, at.person)]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
    }
  }
  if (found.length === 0) throw new InputError(problems);
  if (found.length > 1)
    refuse(at.side, `${quote(id)} is on both sides. Add ${at.side} left or ${at.side} right.`);
  return found[0];
}

export function answerExplain(
  market: Market,
  question: ExplainQuestion,
  places: Places = { person: 'person', side: 'side' },
): ExplainResult {
  const { quota, objective = 'recommended', first = Infinity, offset, discreet } = question;
  const [side, person] = locate(market, question, places);
  const matching = question.matching ?? choose(market, solve(market, quota), objective).matching;
  const explanation = explain(market, quota, matching, side, person, { first, offset, discreet });
  // Warnings name other people.
  return { ...explanation, ...marketNotes(market, quota), ...(discreet && { warnings: [] }) };
}
