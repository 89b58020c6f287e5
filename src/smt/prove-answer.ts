import type { Market } from '../market/market.js';
import type { Answer } from '../market/result.js';
import type { Description } from './description.js';
import { cellIn, findFault } from './faults.js';
import { type Finding, Findings } from './findings.js';
import { guide } from './guide.js';
import { establishGroup } from './prove-groups.js';
import { isOnGrid, type Questions, questionsAbout, type ShownQuestions } from './questions.js';
import {
  answerClaims,
  type AnswerFindings,
  compareCount,
  compareGroup,
  compareOutlook,
  compareRecommended,
  compareRepeats,
  stableClaims,
} from './summaries.js';
import { notionsAt } from './stability.js';
import { cellText, flawOf, tally } from './tally.js';
import { matchingIn } from './unknown.js';
import type { Ask } from './z3.js';

export interface AnswerProof {
  readonly findings: readonly Finding[];
  /** The `cellText` of each group whose given description Z3 proved exact. */
  readonly confirmed: ReadonlySet<string>;
}

interface Proof {
  readonly ask: Ask;
  readonly findings: AnswerFindings;
  readonly market: Market;
  readonly answer: Answer<number | null>;
  readonly questions: Questions;
}

async function proveShown(
  { ask, findings, market, answer, questions }: Proof,
  shown: ShownQuestions,
): Promise<void> {
  const { title, measured, given, offStaircase } = shown;
  const { matching } = measured;
  const { quota } = answer.stableSet;
  const fault = given && (await findFault(ask, questions.suspect, given));
  for (const notion of notionsAt(quota)) {
    const reason = given ? fault?.[notion] : flawOf(market, matching);
    if (!reason) continue;
    findings.refute(`${notion}-stable`, `${title} is not ${notion}-stable. ${reason}`, matching);
    if (shown === questions.shown[0]) findings.refute('recommended', `${title} is not stable.`, matching);
  }
  findings.charge(...stableClaims(quota));
  if (!given) return findings.doubt('maximal-pairs', `${title} is not feasible.`);

  const actual = tally(market, matching);
  for (const measure of ['size', 'cutoffs', 'meritSum', 'rankSum'] as const) {
    if (String(actual[measure]) === String(measured[measure])) continue;
    const reason = `${title} has ${measure} ${String(actual[measure])}, not ${String(measured[measure])}.`;
    findings.refute('maximal-pairs', reason, matching);
  }
  if (offStaircase === null) {
    const reason = `${title} is given maximal pairs that are not the corners of a staircase from its cutoffs.`;
    return findings.refute('maximal-pairs', reason, matching);
  }
  const model = await ask(questions.suspect.unknown.formula, [...given, offStaircase]);
  if (model) {
    const [t, s] = cellIn(model, questions.cell);
    const covered = measured.maximalPairs.some((corner) => t <= corner[0] && s <= corner[1]);
    const reason = `${title} is ${covered ? 'not ' : ''}stable in cell ${cellText([t, s])}, against its maximal pairs.`;
    findings.refute('maximal-pairs', reason, matching);
  }
  findings.charge('maximal-pairs');
}

/** The stable matchings in the reported groups, and their number. Either is null where it could not be had. */
async function proveGroups(
  { ask, findings, market, answer, questions }: Proof,
  confirmed: Set<string>,
  advance: () => void,
): Promise<{ parts: Description[] | null; count: bigint | null }> {
  const stable = stableClaims(answer.stableSet.quota);
  for (const { cutoffs } of answer.stableSet.groups) {
    if (!isOnGrid(market, cutoffs))
      findings.refute(stable[0], `No matching has cutoffs ${cellText(cutoffs)}.`);
  }
  const all: Description[] = [];
  let [total, described, counted] = [0n, true, true];
  for (const asked of questions.groups) {
    const established = await establishGroup(ask, questions, asked);
    const { group, parts, notPairwise } = established;
    findings.charge(...stable, 'no-matching-missing');
    advance();
    if (!parts) {
      const reason = `The witness misdescribes the group with cutoffs ${cellText(group.cutoffs)}, which is too large to list.`;
      for (const name of [...stable, 'no-matching-missing'] as const) findings.doubt(name, reason);
      described = counted = false;
      continue;
    }
    if (notPairwise?.pairwise) findings.refute('pairwise-stable', notPairwise.pairwise, notPairwise.matching);
    if (parts.length === 1 && parts[0] === asked.described?.description)
      confirmed.add(cellText(group.cutoffs));
    all.push(...parts);
    const count = compareGroup(findings, market, answer, established, parts);
    if (count === null) counted = false;
    else total += count;
    findings.charge('count');
  }
  return { parts: described ? all : null, count: counted ? total : null };
}

async function proveNoOtherGroup({ ask, findings, market, questions }: Proof): Promise<boolean> {
  const model = await ask(questions.stable.formula, questions.otherGroup);
  if (model) {
    const missing = matchingIn(model, questions.stable);
    const reason = `A stable matching has cutoffs ${cellText(tally(market, missing).cutoffs)}, and no group has.`;
    findings.refute('no-group-missing', reason, missing);
  }
  findings.conclude('no-group-missing');
  findings.charge('no-group-missing');
  return !model;
}

/** Has Z3 prove every claim about a stable set from the definitions. The descriptions are hints, not trusted. */
export async function proveAnswer(
  ask: Ask,
  market: Market,
  answer: Answer<number | null>,
  descriptions: ReadonlyMap<string, Description>,
  onProgress?: (fraction: number) => void,
): Promise<AnswerProof> {
  const { stableSet } = answer;
  const findings = new Findings(answerClaims(stableSet.quota));
  const confirmed = new Set<string>();
  const questions = questionsAbout(market, answer, descriptions);
  const proof = { ask, findings, market, answer, questions };
  let done = 0;
  // The last question, that no group is missing, takes about as long as all the others.
  const advance = (): void => onProgress?.(++done / (questions.shown.length + questions.groups.length) / 2);

  const list = await findings.collect(async () => {
    compareRepeats(findings, answer);
    for (const shown of questions.shown) {
      await proveShown(proof, shown);
      advance();
    }
    findings.conclude('maximal-pairs');
    await guide(
      ask,
      questions.stable,
      questions.groups.map(({ group }) => group.cutoffs),
    );
    findings.charge('no-group-missing', 'no-matching-missing');
    const { parts, count } = await proveGroups(proof, confirmed, advance);
    findings.conclude(...stableClaims(stableSet.quota), 'no-matching-missing');

    if (!(await proveNoOtherGroup(proof)) || !parts) {
      for (const name of ['count', 'hiring-outlook', 'recommended'] as const) {
        findings.doubt(name, 'It rests on the whole stable set, which was not established.');
      }
      return;
    }
    if (count !== null) compareCount(findings, stableSet, count);
    compareOutlook(findings, market, stableSet.outlook, parts);
    findings.conclude('count', 'hiring-outlook');
    findings.charge('hiring-outlook');
    if (questions.shown[0].given) {
      await compareRecommended(ask, findings, market, tally(market, stableSet.recommended.matching), parts);
    }
    findings.conclude('recommended');
    findings.charge('recommended');
  });
  return { findings: list, confirmed };
}
