import type { Question } from './records.js';

/** What one job does. A run's last task waits for all the others, which wait for nothing. */
export type Work =
  | { readonly stage: 'solve' | 'certify' | 'join' }
  | { readonly stage: 'part'; readonly from: number; readonly to: number };

/** Pairs × quotas that are worth a job of their own: every part loads the market and starts its walk anew. */
const PART_EFFORT = 2_000_000;
const LEAST_RUNGS = 8;
const MOST_PARTS = 32;

function planLadder(from: number, to: number, acceptablePairs: number): Work[] {
  const rungs = to - from + 1;
  const parts = Math.floor(
    Math.min((rungs * acceptablePairs) / PART_EFFORT, rungs / LEAST_RUNGS, MOST_PARTS),
  );
  if (parts < 2) return [{ stage: 'solve' }];
  const start = (part: number): number => from + Math.floor((part * rungs) / parts);
  const ranges = Array.from({ length: parts }, (_, k): Work => {
    return { stage: 'part', from: start(k), to: start(k + 1) - 1 };
  });
  return [...ranges, { stage: 'join' }];
}

export function planRun(question: Question, acceptablePairs: number): Work[] {
  switch (question.kind) {
    case 'solve':
    case 'step':
    case 'pairwise':
      return question.proof === false ? [{ stage: 'solve' }] : [{ stage: 'solve' }, { stage: 'certify' }];
    case 'decision':
      return [{ stage: 'solve' }, { stage: 'certify' }];
    case 'ladder':
      return planLadder(question.from, question.to, acceptablePairs);
    case 'certify':
      return [{ stage: 'certify' }];
  }
}
