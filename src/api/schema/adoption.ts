import type { NamedPair } from '../../market/names.js';
import { refuse } from '../../market/problems.js';
import { checkQuota } from '../../market/quota.js';
import type { MarketRecord } from '../../store/records.js';
import type { Context } from '../context.js';
import { found } from '../refusal.js';
import { builder } from './builder.js';
import { bytesOf, Decision } from './decision.js';
import { givenMatchingArgs, proofArgs, proofOf, requireOneOf } from './inputs.js';
import { Objective } from './stable-set.js';

/** An earlier decision, as the point from which a market goes on. */
export interface InForce {
  readonly pairs: readonly NamedPair[];
  /** The decision's, unless a revision has changed the market's own since. */
  readonly quota: number | null;
}

export async function inForceOf(
  market: MarketRecord,
  id: string,
  place: string,
  context: Context,
): Promise<InForce> {
  const decision = found(await context.workspace.rounds.decision(id), 'decision');
  const earlier = await context.market(decision.marketId);
  if (earlier.roundId !== market.roundId) refuse(place, 'This is a decision of another round.');
  if (earlier.revision > market.revision)
    refuse(
      place,
      `This decision is on revision ${earlier.revision}, which is later than revision ${market.revision}.`,
    );
  return {
    pairs: await context.ask({ marketId: earlier.id }, 'adoptedNames', await bytesOf(decision, context)),
    quota: earlier.quota === market.quota ? decision.quota : market.quota,
  };
}

/** Null asks for no quota, and to leave it out asks for `otherwise`. */
export function quotaOr(quota: number | null | undefined, otherwise: number | null): number | null {
  return quota === undefined ? otherwise : quota === null ? null : checkQuota(quota, 'quota');
}

builder.mutationField('adopt', (t) =>
  t.field({
    type: Decision,
    description:
      "Makes a matching its round's decision, and starts its proof if it is stable. Give one of `objective`, `key`, `pairs`, `file`, `leastDisruptionFrom` and `fillGapsFrom`.",
    args: {
      marketId: t.arg.id({ required: true, description: "The market's id." }),
      quota: t.arg.int({
        description:
          "Null for the ordinary notion. Left out, it is the market's own, or as in `Market.waysOn`.",
      }),
      objective: t.arg({ type: Objective, description: 'Adopts the best matching for this.' }),
      ...givenMatchingArgs,
      leastDisruptionFrom: t.arg.id({
        description: "An earlier decision's id. Adopts `WaysOn.leastDisruption`.",
      }),
      fillGapsFrom: t.arg.id({
        description:
          "An earlier decision's id. Makes a revision in which its pairs are fixed, and adopts `WaysOn.keepPairs` there.",
      }),
      ...proofArgs,
    },
    resolve: async (_, args, context) => {
      const { objective, key, pairs, file, leastDisruptionFrom, fillGapsFrom } = args;
      requireOneOf({ objective, key, pairs, file, leastDisruptionFrom, fillGapsFrom });
      const { proof } = proofOf(args.proof);
      if (proof === false) refuse('proof.skip', 'A stable decision is always proved.');
      const market = await context.market(args.marketId);
      const fillsGaps = fillGapsFrom != null;
      const from = fillGapsFrom ?? leastDisruptionFrom;
      const inForce =
        from == null
          ? null
          : await inForceOf(market, from, fillsGaps ? 'fillGapsFrom' : 'leastDisruptionFrom', context);
      const quota = quotaOr(args.quota, (inForce ?? market).quota);
      const choice = inForce
        ? { inForce: inForce.pairs, fillsGaps }
        : objective
          ? { objective }
          : { key, pairs, file };
      const adoption = await context.ask({ marketId: market.id }, 'adoption', quota, choice);
      return found(await context.workspace.rounds.adopt(market, adoption, proof), 'market');
    },
  }),
);
