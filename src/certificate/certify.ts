export { certifyClaimed, certifyPairwise } from './certify-list.js';
export { certifySolve } from './certify-solve.js';
export { certifyStep } from './certify-step.js';
export type { Solved } from './check-list.js';
export { compareNotions, type NotionComparison } from './notions.js';
export {
  type CertifyOptions,
  DEFAULT_MEGABYTES,
  DEFAULT_SECONDS,
  MAX_MEGABYTES,
  Z3_MODES,
} from './options.js';
export type { StepEvidence } from './split.js';
