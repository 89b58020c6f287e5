import { marketHash } from '../market/hash.js';
import type { Market } from '../market/market.js';
import { refuse } from '../market/problems.js';
import type { Answer } from '../market/result.js';
import type { Witness } from '../market/witness.js';
import { fitsMemory } from '../smt/reach.js';
import { answerScript } from '../smt/script.js';
import { answerWork, describedBy } from './certify-solve.js';
import { inChunks } from './chunks.js';
import { MAX_MEGABYTES } from './options.js';

/** What Z3 is asked about an answer, as one SMT-LIB 2 script, in chunks. A refusal comes before any of them. */
export function exportObligations(market: Market, answer: Answer, witness: Witness): Generator<string> {
  if (!fitsMemory(answerWork(market, answer), MAX_MEGABYTES)) {
    refuse(
      'market',
      'It is too large for its proof obligations to be written out. An audit bundle can still be verified.',
    );
  }
  const subject = `the market with SHA-256 ${marketHash(market.roster)}`;
  const { quota } = answer.stableSet;
  const heading = `qstable's proof obligations ${quota === null ? 'without a quota' : `at quota ${quota}`}, for ${subject}`;
  return inChunks(answerScript(market, answer, describedBy(market, answer, witness), heading));
}
