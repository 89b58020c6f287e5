import { InputError, refuse } from '../market/problems.js';
import { isQuota, notAQuota } from '../market/quota.js';
import type { BatchRequest, MarketRecord, ProofEffort } from '../store/records.js';
import type { Context } from './context.js';
import { corrected } from './requests.js';
import { type MarketInput, quotaOf, requireOneOf } from './schema/inputs.js';

interface Item {
  readonly label?: string | null;
  readonly marketId?: string | null;
  readonly market?: typeof MarketInput.$inferInput | null;
  readonly notion?: string | null;
  readonly quotas?: readonly number[] | null;
}

type Proof = { readonly proof?: ProofEffort | false };

async function marketOf({ marketId, market }: Item, context: Context): Promise<MarketRecord> {
  requireOneOf({ marketId, market });
  if (market) return context.workspace.createMarket(await context.read('native', market));
  return (
    (await context.workspace.market(marketId ?? '')) ?? refuse('marketId', 'There is no market with this id.')
  );
}

async function requestsOf(item: Item, proof: Proof, context: Context): Promise<BatchRequest[]> {
  const label = item.label ?? null;
  try {
    const market = await marketOf(item, context);
    const request = async (quota: number | null): Promise<BatchRequest> => ({
      label,
      marketId: market.id,
      question: await corrected(market, { kind: 'solve', quota, ...proof }, context),
    });
    if (item.notion && item.notion !== 'cutoff')
      return [await request(quotaOf({ ...item, quota: item.quotas?.[0] }))];
    const quotas = item.quotas?.length
      ? item.quotas
      : [
          market.quota ??
            refuse('quotas', 'The market has no quota of its own. Give one, or ask for the ordinary notion.'),
        ];
    return await Promise.all(
      quotas.map(async (quota, i) =>
        isQuota(quota)
          ? request(quota)
          : { label, problems: [{ place: `quotas[${i}]`, message: notAQuota(quota) }] },
      ),
    );
  } catch (error) {
    if (error instanceof InputError) return [{ label, problems: error.problems }];
    throw error;
  }
}

/** Stores a batch's new markets, and makes a request for each quota. A bad item becomes its problems. */
export async function batchRequests(
  items: readonly Item[],
  proof: Proof,
  context: Context,
): Promise<BatchRequest[]> {
  const most = context.backend.config.maxQueuedRuns;
  const size = items.reduce((sum, { quotas }) => sum + (quotas?.length || 1), 0);
  if (size === 0 || size > most)
    refuse('items', `A batch has from 1 to ${most} items, but this has ${size}.`);
  const requests: BatchRequest[][] = [];
  for (const item of items) requests.push(await requestsOf(item, proof, context));
  return requests.flat();
}
