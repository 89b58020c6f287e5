import { refuse } from '../../market/problems.js';
import { checkQuota } from '../../market/quota.js';
import { checkLadderRange } from '../../questions/ladder.js';
import { MAX_PAIRWISE_LIMIT, PAIRWISE_LIMIT } from '../../questions/pairwise.js';
import { submit } from '../requests.js';
import { builder } from './builder.js';
import {
  checkWithin,
  FileInput,
  MatchingInput,
  proofArgs,
  proofOf,
  quotaArgs,
  quotaOf,
  requireOneOf,
} from './inputs.js';
import { Run } from './run.js';
import { StepMethod } from './step.js';

const marketArgs = builder.args((t) => ({
  marketId: t.id({ required: true, description: "The market's id." }),
}));

builder.mutationFields((t) => ({
  solve: t.field({
    type: Run,
    description:
      'Finds and certifies the stable set at a quota, or with none. Returns at once; asking again returns the same run.',
    args: { ...marketArgs, ...quotaArgs, ...proofArgs },
    resolve: (_, { marketId, proof, ...args }, context) =>
      submit(context, marketId, { kind: 'solve', quota: quotaOf(args), ...proofOf(proof) }),
  }),

  step: t.field({
    type: Run,
    description:
      'Finds and certifies the matchings that a change of quota, up or down, keeps, loses and gains.',
    args: {
      ...marketArgs,
      from: t.arg.int({ required: true, description: 'The quota now.' }),
      to: t.arg.int({ required: true, description: 'The new quota.' }),
      method: t.arg({
        type: StepMethod,
        required: true,
        defaultValue: 'walk',
        description: 'The algorithm.',
      }),
      ...proofArgs,
    },
    resolve: (_, { marketId, from, to, method, proof }, context) => {
      const quotas = { from: checkQuota(from, 'from'), to: checkQuota(to, 'to') };
      return submit(context, marketId, { kind: 'step', ...quotas, method, ...proofOf(proof) });
    },
  }),

  ladder: t.field({
    type: Run,
    description:
      'Sums up the stable set at every quota of a range. The range is shared out among the workers.',
    args: {
      ...marketArgs,
      from: t.arg.int({ required: true, description: 'The lowest quota.' }),
      to: t.arg.int({ required: true, description: 'The highest quota. A ladder has at most 10,000.' }),
    },
    resolve: (_, { marketId, from, to }, context) => {
      checkLadderRange(from, to);
      return submit(context, marketId, { kind: 'ladder', from, to });
    },
  }),

  listPairwise: t.field({
    type: Run,
    description: 'Lists and certifies the pairwise-stable matchings, a wider set than the stable set.',
    args: {
      ...marketArgs,
      quota: t.arg.int({ required: true, description: 'The most pairs that can be hired.' }),
      limit: t.arg.int({
        required: true,
        defaultValue: PAIRWISE_LIMIT,
        description: 'The search stops at this many, and the count is then a lower bound.',
      }),
      ...proofArgs,
    },
    resolve: (_, { marketId, quota, limit, proof }, context) => {
      const checked = {
        quota: checkQuota(quota, 'quota'),
        limit: checkWithin(limit, 1, MAX_PAIRWISE_LIMIT, 'limit'),
      };
      return submit(context, marketId, { kind: 'pairwise', ...checked, ...proofOf(proof) });
    },
  }),

  certifyClaimed: t.field({
    type: Run,
    description: 'Proves or refutes that a list of matchings from other software is the whole stable set.',
    args: {
      ...marketArgs,
      ...quotaArgs,
      matchings: t.arg({ type: [MatchingInput], description: 'The list. Give this or `file`.' }),
      file: t.arg({ type: FileInput, description: 'The list, as a CSV, JSON or Excel file.' }),
      ...proofArgs,
    },
    resolve: async (_, { marketId, matchings, file, ...args }, context) => {
      const quota = quotaOf(args);
      requireOneOf({ matchings, file });
      const { proof } = proofOf(args.proof);
      if (proof === false) refuse('proof.skip', 'This run is a proof and nothing else.');
      const { id } = await context.market(marketId);
      const given = await context.ask({ marketId: id }, 'claimed', { matchings, file });
      return submit(context, marketId, { kind: 'certify', quota, proof }, given);
    },
  }),
}));
