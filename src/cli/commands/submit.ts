import { InputError } from '../../market/problems.js';
import type { ReadOptions } from '../../market/read/index.js';
import { AccessError, graphql, type Server, serverAt, upload } from '../batch/client.js';
import { followBatch, type Listener, NOTHING, type Outcome } from '../batch/follow.js';
import { errorLine } from '../failure.js';
import { readInputs } from '../../market/files.js';
import { interruption } from '../io/interruption.js';
import { printJson, printLines, tell } from '../io/print.js';
import { showProgress } from '../io/progress.js';
import { type OutputFlags, type ProofFlags, readOptionsOf } from '../options.js';
import { BAD_INPUT, DONE, FAILED, INTERRUPTED, NO } from '../status.js';
import { outcomeWriter, tallyLine } from '../text/batch.js';

interface SubmitFlags extends OutputFlags, ProofFlags, ReadOptions {
  readonly url: string;
  readonly apiKey?: string;
  readonly quota?: readonly number[];
  readonly notion?: 'cutoff' | 'ordinary';
  readonly together?: boolean;
  readonly wait: boolean;
}

interface BatchItem {
  readonly label: string;
  readonly marketId: string;
  readonly quotas?: readonly number[];
  readonly notion?: string;
}

const SUBMIT = `mutation ($items: [BatchItemInput!]!, $proof: ProofInput) {
  submitBatch(items: $items, proof: $proof) { id } }`;
const CANCEL = 'mutation ($id: ID!) { cancelBatch(id: $id) { id } }';

const labelOf = (paths: readonly string[]): string => paths.join(' + ');

/** A market that cannot be read is refused alone. */
async function uploadEach(
  server: Server,
  markets: readonly string[][],
  flags: SubmitFlags,
  onRefused: (outcome: Outcome) => Promise<void>,
): Promise<BatchItem[]> {
  const items: BatchItem[] = [];
  for (const [i, paths] of markets.entries()) {
    showProgress(`uploading ${i + 1} of ${markets.length}`, i / markets.length);
    const label = labelOf(paths);
    try {
      const marketId = await upload(server, await readInputs(paths), readOptionsOf(flags));
      items.push({ label, marketId, quotas: flags.quota, notion: flags.notion?.toUpperCase() });
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof AccessError) throw error;
      await onRefused({ market: label, quota: null, status: 'REFUSED', error: error.message, ...NOTHING });
    }
  }
  return items;
}

/** Null if Ctrl-C came while the server had no room for it. */
async function submitBatch(
  server: Server,
  items: BatchItem[],
  { z3, seconds }: SubmitFlags,
  signal: AbortSignal,
): Promise<string | null> {
  const variables = { items, proof: { z3: z3?.toUpperCase(), seconds } };
  try {
    const attempt = { signal, hearOut: true };
    return (await graphql<{ submitBatch: { id: string } }>(server, SUBMIT, variables, attempt)).submitBatch
      .id;
  } catch (error) {
    if ((error as Error).name === 'AbortError') return null;
    throw error;
  }
}

async function followOrCancel(
  server: Server,
  id: string,
  listener: Listener,
  signal: AbortSignal,
): Promise<void> {
  const reported = new Set<number>();
  try {
    await followBatch(server, id, listener, reported, { signal });
  } catch (error) {
    if (!signal.aborted) throw error;
    tell(`Cancelling batch ${id}. Press Ctrl-C again to leave at once.`);
    await graphql(server, CANCEL, { id }).catch((cause: Error) => {
      throw new Error(`Batch ${id} was not cancelled. ${cause.message}`, { cause });
    });
    await followBatch(server, id, listener, reported, { patienceMs: 0 });
  }
}

/** The gravest thing that happened to any item. */
function statusOfAll(outcomes: readonly Outcome[]): number {
  const refuted = outcomes.filter(({ verdict }) => verdict === 'REFUTED');
  for (const { runId } of refuted)
    errorLine(`REFUTED: the cross-check disproves run ${runId}. Do not use its result.`);
  if (refuted.length > 0) return NO;
  if (outcomes.some(({ status }) => status === 'FAILED' || status === 'CANCELLED')) return FAILED;
  return outcomes.some(({ status }) => status === 'REFUSED') ? BAD_INPUT : DONE;
}

export async function run(files: string[], flags: SubmitFlags): Promise<number> {
  const server = serverAt(flags.url, flags.apiKey);
  const markets = flags.together ? [files] : files.map((path) => [path]);
  const linesOf = outcomeWriter(markets.map(labelOf), flags.quota ?? []);

  const arrived: { outcome: Outcome; index: number }[] = [];
  const listener: Listener = {
    onState: ({ progress, total, done, failed, cancelled }) =>
      showProgress(`${done + failed + cancelled} of ${total} runs`, progress),
    onOutcome: async (outcome, index) => {
      arrived.push({ outcome, index });
      // After Ctrl-C the tally says enough of these, which may be thousands.
      if (outcome.status === 'CANCELLED' && signal.aborted) return;
      if (flags.json) tell(...linesOf(outcome));
      else await printLines(linesOf(outcome));
    },
  };

  const items = await uploadEach(server, markets, flags, (outcome) => listener.onOutcome(outcome, -1));
  // Until now there was nothing to wind up, and Ctrl-C ended the process as usual.
  const signal = interruption();
  const batch = items.length > 0 ? await submitBatch(server, items, flags, signal) : null;
  const follows = flags.wait || signal.aborted;
  if (batch) tell(`Batch ${batch} is on ${server.url.href}`);
  if (batch && follows) await followOrCancel(server, batch, listener, signal);

  const results = arrived.sort((a, b) => a.index - b.index).map(({ outcome }) => outcome);
  const status = statusOfAll(results);
  if (flags.json) await printJson({ batch, results });
  else await printLines([batch && !follows ? batch : tallyLine(results)]);
  return signal.aborted && status !== NO ? INTERRUPTED : status;
}
