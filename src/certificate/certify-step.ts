import type { Market } from '../market/market.js';
import type { Answer, Step } from '../market/result.js';
import type { Finding } from '../smt/findings.js';
import { proveAnswer } from '../smt/prove-answer.js';
import { plus } from '../smt/reach.js';
import { cellText } from '../smt/tally.js';
import type { Ask } from '../smt/z3.js';
import { answerWork, checkWitnessed, describedBy } from './certify-solve.js';
import type { Certificate } from './claim.js';
import { attemptZ3, type CertifyOptions } from './options.js';
import { changesMismatch, type Mismatch, partMismatch, PARTS, type StepEvidence } from './split.js';
import type { Statements } from './statements.js';
import { certificateOf } from './verdict.js';

const SAME_GROUP = 'A group is the set of ordinary stable matchings of its cell, whatever the quota.';

function statementsOf({ from, to }: Step): Statements {
  const whole = (quota: number): string =>
    `The stable set at quota ${quota} is as reported: all of it is stable under both notions, nothing is missing, and its count, hiring outlook and matchings shown are right.`;
  return {
    'from-stable-set': whole(from.quota),
    'to-stable-set': whole(to.quota),
    kept: `The kept matchings are exactly those that are cutoff-stable at both quota ${from.quota} and quota ${to.quota}.`,
    lost: `The lost matchings are exactly those that are cutoff-stable at quota ${from.quota} and not at ${to.quota}, and each reason shown holds.`,
    gained: `The gained matchings are exactly those that are cutoff-stable at quota ${to.quota} and not at ${from.quota}.`,
    'outlook-changes':
      'Those reported to enter or leave "always hired" and "never hired" are exactly those who do.',
  };
}

/** All that one prover found of a stable set, as one finding. */
function together(name: string, findings: readonly Finding[]): Finding {
  const worst =
    findings.find(({ status }) => status === 'REFUTED') ??
    findings.find(({ status }) => status === 'UNKNOWN') ??
    findings[0];
  return {
    ...worst,
    name,
    leansOn: [...new Set(findings.flatMap(({ leansOn }) => leansOn))],
    milliseconds: findings.reduce((sum, { milliseconds }) => sum + milliseconds, 0),
  };
}

/** Cross-checks a change of quota: both stable sets, and then the split, by comparing their groups. */
export async function certifyStep(
  market: Market,
  step: Step,
  evidence: StepEvidence,
  options: CertifyOptions = {},
): Promise<Certificate> {
  const { witnesses, listed, changes } = evidence;
  const from: Answer = { stableSet: step.from, listed: [...listed.kept, ...listed.lost] };
  const to: Answer = { stableSet: step.to, listed: [...listed.kept, ...listed.gained] };
  const comparisons: [string, () => Mismatch | null][] = PARTS.map((part) => [
    part,
    () => partMismatch(market, step, evidence, part),
  ]);
  if (changes) comparisons.push(['outlook-changes', () => changesMismatch(market, step, changes)]);

  function findingsFrom(
    before: readonly Finding[],
    after: readonly Finding[],
    theorems: string[],
  ): Finding[] {
    const sets = [together('from-stable-set', before), together('to-stable-set', after)];
    const both = together('', sets);
    const leansOn = [...both.leansOn, ...theorems];
    const compared = comparisons.map(([name, compare]): Finding => {
      if (both.status !== 'PROVED') {
        const reason = 'It rests on the two stable sets, which were not both proved.';
        return { name, status: 'UNKNOWN', leansOn, milliseconds: 0, reason };
      }
      const began = performance.now();
      const mismatch = compare();
      const milliseconds = performance.now() - began;
      return { name, status: mismatch ? 'REFUTED' : 'PROVED', leansOn, milliseconds, ...mismatch };
    });
    return [...sets, ...compared];
  }

  const checked = findingsFrom(
    checkWitnessed(market, from, witnesses.from),
    checkWitnessed(market, to, witnesses.to),
    [SAME_GROUP],
  );
  const proof = async (ask: Ask): Promise<Finding[]> => {
    // A group at both quotas gets one description. Proved exact at each, it is the same matchings by no theorem.
    const atFrom = describedBy(market, from, witnesses.from);
    const atTo = describedBy(market, to, witnesses.to);
    for (const [key, description] of atFrom) if (atTo.has(key)) atTo.set(key, description);
    const before = await proveAnswer(ask, market, from, atFrom, (done) => options.onProgress?.(done / 2));
    const after = await proveAnswer(ask, market, to, atTo, (done) => options.onProgress?.((1 + done) / 2));
    const keys = step.kept.groups.map(({ cutoffs }) => cellText(cutoffs));
    const isDirect = keys.every((key) => before.confirmed.has(key) && after.confirmed.has(key));
    return findingsFrom(before.findings, after.findings, isDirect ? [] : [SAME_GROUP]);
  };
  const z3 = await attemptZ3(plus(answerWork(market, from), answerWork(market, to)), options, proof, () =>
    certificateOf(market, statementsOf(step), checked, { result: [] }),
  );
  options.onProgress?.(1);
  return certificateOf(market, statementsOf(step), checked, z3);
}
