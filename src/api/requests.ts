import { isReleasedMarket, type MarketRecord, type Question, type RunRecord } from '../store/records.js';
import type { Context } from './context.js';

/** Marks a question whose answer has been corrected since qstable 0.1, so that no run of that version is reused. */
export async function corrected(
  market: MarketRecord,
  question: Question,
  context: Context,
): Promise<Question> {
  if (!isReleasedMarket(market)) return question;
  const corrections = await context.ask({ marketId: market.id }, 'corrections', true);
  return corrections.length > 0 ? { ...question, isCorrected: true } : question;
}

export async function submit(
  context: Context,
  marketId: string,
  question: Question,
  given?: Uint8Array,
): Promise<RunRecord> {
  const market = await context.market(marketId);
  return context.workspace.submit({ marketId, question: await corrected(market, question, context), given });
}
