import { findPerson } from '../../market/lookup.js';
import type { Market } from '../../market/market.js';
import { InputError, type Problem, refuse } from '../../market/problems.js';
import { warningsAt } from '../../market/report.js';
import type { SideName } from '../../market/roster.js';
import { quote } from '../../market/wording.js';
import { choose, type Objective } from '../../solver/choose.js';
import { explain } from '../../questions/explain/reasons.js';
import { solve } from '../../solver/stable-set.js';
import { printAnswer, rowsOf } from '../answer.js';
import { loadMarket, loadMatching, quotaOf } from '../io/market.js';
import { tell } from '../io/print.js';
import type { MarketFlags } from '../options.js';
import { DONE } from '../status.js';
import { readingLines, SIDES } from '../text/reading.js';

interface ExplainFlags extends MarketFlags {
  readonly person: string;
  readonly side?: string;
  readonly matching?: string;
  readonly objective?: Objective;
  readonly discreet?: boolean;
}

function sideNamed({ roster }: Market, name: string): SideName {
  const { sides } = roster.reading;
  const wanted = name.toLowerCase();
  const side =
    SIDES.find((each) => each === wanted) ?? SIDES.find((each) => sides[each].toLowerCase() === wanted);
  const names = [...new Set([...SIDES, sides.left, sides.right])].join(', ');
  return side ?? refuse('--side', `There is no side ${quote(name)}. Give one of: ${names}.`);
}

/** Looks on both sides unless one is named. */
function locate(market: Market, { person: id, side: name }: ExplainFlags): [SideName, number] {
  const found: [SideName, number][] = [];
  const problems: Problem[] = [];
  for (const side of name === undefined ? SIDES : [sideNamed(market, name)]) {
    try {
      found.push([side, findPerson(market, side, id, '--person')]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
    }
  }
  if (found.length === 0) throw new InputError(problems);
  if (found.length > 1) refuse('--side', `${quote(id)} is on both sides. Add --side left or --side right.`);
  return found[0];
}

export async function run(files: string[], flags: ExplainFlags): Promise<number> {
  const market = await loadMarket(files, flags);
  const quota = quotaOf(market, flags);
  const [side, person] = locate(market, flags);
  const matching =
    flags.matching === undefined
      ? choose(market, solve(market, quota), flags.objective ?? 'recommended').matching
      : await loadMatching(market, flags.matching, flags);
  const first = flags.json || flags.all ? Number.MAX_SAFE_INTEGER : rowsOf(flags);
  const explanation = explain(market, quota, matching, side, person, { first, discreet: flags.discreet });
  const warnings = warningsAt(market, quota);
  // Warnings name other people, so they stay out of the letter.
  if (!flags.json) tell(...readingLines(market.roster, warnings), '');
  await printAnswer(
    flags,
    () => ({ ...explanation, reading: market.roster.reading, warnings: flags.discreet ? [] : warnings }),
    async () => (await import('../text/explain.js')).letterLines(explanation),
  );
  return DONE;
}
