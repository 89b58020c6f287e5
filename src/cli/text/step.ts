import type { Market } from '../../market/market.js';
import { warningsAt } from '../../market/report.js';
import type { SideName } from '../../market/roster.js';
import type { GapsAnswer } from '../../questions/fill-gaps.js';
import type { DisruptionAnswer } from '../../questions/least-disruption.js';
import { type StepAnswer, traceLines } from '../../questions/step.js';
import { heading, type Line } from './line.js';
import { measuresText, pairsText, pairTable, peopleTable } from './matching.js';
import { readingLines } from './reading.js';
import { table, tableOf, theRest, unlistedLines } from './table.js';
import { cellText, countText, figure, matchingsText, pairText, quotaText, several } from './words.js';

/** A trace is cut later than other lists, since it is what its reader asked for. */
const TRACE_PAGES = 10;

const SHARES = { kept: 'Kept', lost: 'Lost', gained: 'Gained' } as const;

function* shareLines(
  market: Market,
  { step, listed, reasons }: StepAnswer,
  share: keyof typeof SHARES,
  rows: number,
): Generator<Line> {
  yield '';
  yield heading(`${SHARES[share]}: ${countText(step[share])}`);
  const lines = table(
    listed[share].map(({ matching, size, cutoffs }, i) => [
      ...[i + 1, several(size, 'pair'), `cutoffs ${cellText(cutoffs)}`],
      size > 0 ? pairsText(market, matching, rows) : '',
    ]),
  );
  for (const [i, line] of lines.entries()) {
    yield line;
    if (share === 'lost') yield `      ${reasons[i].reason}`;
  }
  yield* unlistedLines(step[share], lines.length);
}

function* outlookLines(market: Market, { changes }: StepAnswer, rows: number): Generator<Line> {
  const lists: Parameters<typeof peopleTable>[1] = [
    ['Now always hired', changes.entersAlways],
    ['No longer always hired', changes.leavesAlways],
    ['Now never hired', changes.entersNever],
    ['No longer never hired', changes.leavesNever],
  ];
  const changed = lists.filter(([, { left, right }]) => left.length + right.length > 0);
  yield '';
  yield heading('Hiring outlook');
  yield* changed.length > 0 ? peopleTable(market, changed, rows) : ['  It changes for nobody.'];
}

export function* stepLines(market: Market, answer: StepAnswer, rows: number): Generator<Line> {
  const { step, trace } = answer;
  const { from, to } = step;
  yield* readingLines(market.roster, warningsAt(market, Math.max(from.quota, to.quota)));
  if (trace) {
    yield '';
    yield heading("The paper's algorithm");
    const lines = [...traceLines(trace)];
    yield* lines.slice(0, TRACE_PAGES * rows);
    yield* theRest(lines.length, TRACE_PAGES * rows);
  }
  yield '';
  const counts = `${matchingsText(from, 'cutoff-stable')} before, ${countText(to)} after`;
  yield heading(`Quota ${figure(from.quota)} to ${figure(to.quota)}: ${counts}`);
  for (const share of ['kept', 'lost', 'gained'] as const) yield* shareLines(market, answer, share, rows);
  yield* outlookLines(market, answer, rows);
}

export function* disruptionLines(market: Market, answer: DisruptionAnswer, rows: number): Generator<Line> {
  const { quota, matching: measured, before, kept, moves } = answer;
  yield* readingLines(market.roster, warningsAt(market, quota));
  yield '';
  yield heading(`${quotaText(quota)}: keeps ${figure(kept)} of the ${several(before, 'pair')} in force`);
  yield '';
  yield heading(`The least disruptive ${answer.notion}-stable matching: ${measuresText(measured)}`);
  yield* pairTable(market, measured.matching, rows);
  yield* moveLines(market, moves, rows);
}

export function* gapsLines(answer: GapsAnswer, rows: number): Generator<Line> {
  const { market, quota, matching: measured, before, kept, dropped, moves } = answer;
  yield* readingLines(market.roster, warningsAt(market, quota));
  yield '';
  yield heading(`${quotaText(quota)}: keeps ${figure(kept)} of the ${several(before, 'pair')} in force`);
  if (dropped.length > 0)
    yield* tableOf(['cannot stay', 'why'], dropped, rows, ({ pair, reason }) => [pairText(pair), reason]);
  yield '';
  yield heading(`With the gaps filled: ${measuresText(measured)}`);
  yield* pairTable(market, measured.matching, rows);
  yield `  The kept pairs are fixed. Only the rest is claimed to be ${answer.notion}-stable.`;
  yield* moveLines(market, moves, rows);
}

const MOVES = { joins: 'comes in', leaves: 'leaves', changes: 'changes partner' } as const;
/** Somebody with several seats may gain or lose one partner, and keep the others. */
const MOVES_OF_SEVERAL = { joins: 'gains a partner', leaves: 'loses a partner', changes: 'changes partner' };

function* moveLines({ roster }: Market, moves: DisruptionAnswer['moves'], rows: number): Generator<Line> {
  const { sides } = roster.reading;
  const wordsOn = (side: SideName): typeof MOVES_OF_SEVERAL =>
    roster[side].capacity.some((seats) => seats > 1) ? MOVES_OF_SEVERAL : MOVES;
  const words = { left: wordsOn('left'), right: wordsOn('right') };
  yield '';
  yield heading('Who moves');
  if (moves.length === 0) yield '  Nobody.';
  else {
    yield* tableOf(['side', 'person', 'move', 'from', 'to'], moves, rows, ({ side, id, from, to }) => {
      const move = words[side][from === null ? 'joins' : to === null ? 'leaves' : 'changes'];
      return [sides[side], id, move, from ?? '', to ?? ''];
    });
  }
}
