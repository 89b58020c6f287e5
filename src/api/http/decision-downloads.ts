import type { AdoptedDocument } from '../../questions/views/adopted-documents.js';
import { isFinished } from '../../store/records.js';
import type { Workspace } from '../../store/service.js';
import type { Backend, Scope } from '../backend.js';
import { found, Refusal } from '../refusal.js';
import { lettersOf } from './letters-query.js';

export const DECISION_FILE =
  /^\/api\/decisions\/([\w-]+)\/(pairs\.csv|pairs\.ndjson|letters\.csv|workbook\.xlsx|bundle\.json)$/;

export async function decisionDownload(
  { service }: Backend,
  workspace: Workspace,
  url: URL,
): Promise<{ scope: Scope; document: AdoptedDocument }> {
  const [, id, file] = DECISION_FILE.exec(url.pathname) ?? [];
  const [name, format] = file.split('.');
  const { marketId, runId, quota } = found(await workspace.rounds.decision(id), 'decision');
  const about = { quota, adopted: found(await workspace.rounds.decisionBytes(id), 'decision') };
  const scope = { marketId };
  if (name === 'pairs') return { scope, document: { ...about, name, format: format as 'csv' | 'ndjson' } };
  if (name === 'letters') return { scope, document: { ...about, ...lettersOf(url) } };

  const run = runId === null ? null : found(await workspace.run(runId), 'run');
  // The workbook waits too, or it would lack the verdict and the bundle's hash.
  if (run && !isFinished(run.status))
    throw new Refusal('NOT_READY', "The decision's proof has not ended yet.");
  const certificate = run && (await workspace.certificate(run.id));
  if (certificate) {
    const proof = { certificate, privateKey: service.signingKey.privateKey };
    return {
      scope: { marketId, runId: run.id },
      document: { ...about, name: name as 'workbook' | 'bundle', proof },
    };
  }
  if (name === 'workbook') return { scope, document: { ...about, name, proof: null } };
  throw new Refusal(
    'NOT_FOUND',
    run
      ? "The decision's proof ended without a certificate. Adopt the matching again."
      : 'This decision is not stable, so it has no bundle.',
  );
}
