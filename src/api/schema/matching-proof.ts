import type { Context } from '../context.js';
import { type Query, runUrl, withQuery } from '../http/links.js';
import { builder, COSTLY } from './builder.js';
import { Certificate } from './certificate.js';
import { keyOf, Matching, type MatchingNode } from './matching.js';

/** The parameters that name a matching as its run's decision. The recommended one needs none. */
export async function decisionQuery(node: MatchingNode, context: Context): Promise<Query> {
  const { reason } = node;
  if (!reason || 'current' in reason)
    return { matching: await keyOf(node, context), current: reason?.current.key ?? undefined };
  return reason.objective === 'recommended' ? {} : { objective: reason.objective };
}

builder.objectFields(Matching, (t) => ({
  certificate: t.field({
    type: Certificate,
    nullable: true,
    description:
      "The checker's proof of the stable set with this matching as the decision. It has the claim `objective` for one from `best` or `recommended`, and `least-disruption` for one from `leastDisruption`. Null outside a solve's stable set.",
    extensions: COSTLY,
    resolve: ({ origin: { scope, isSolve }, matching, reason }, _, context) =>
      isSolve ? context.ask(scope, 'decisionCertificate', matching, reason) : null,
  }),
  bundleUrl: t.string({
    nullable: true,
    description:
      "The path of a signed audit bundle whose decision is this matching. It proves an objective, and `leastDisruption(key:)`. A link cannot hold `pairs` or a `file`, so with those it proves only stability: `adopt(leastDisruptionFrom:)` gives a bundle that proves both. Null outside a solve's stable set.",
    extensions: COSTLY,
    resolve: async (node, _, context) => {
      const { scope, isSolve } = node.origin;
      if (!isSolve || !scope.runId) return null;
      return runUrl(context, scope.runId, withQuery('bundle.json', await decisionQuery(node, context)));
    },
  }),
}));
