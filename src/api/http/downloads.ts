import type { ServerResponse } from 'node:http';
import { MessageChannel } from 'node:worker_threads';
import { OBJECTIVES } from '../../market/objectives.js';
import { refuse } from '../../market/problems.js';
import { checkQuota } from '../../market/quota.js';
import type { RunRecord } from '../../store/records.js';
import type { Workspace } from '../../store/service.js';
import type { Backend, Scope } from '../backend.js';
import { found, Refusal } from '../refusal.js';
import type { LinkedDecision } from '../../questions/views/matching-proof.js';
import type { Document, Format } from '../../questions/views/documents.js';
import { DECISION_FILE, decisionDownload } from './decision-downloads.js';
import { lettersOf } from './letters-query.js';
import { closeSignal, STALL_MS } from './respond.js';

const TYPES: Record<string, string> = {
  csv: 'text/csv; charset=utf-8',
  ndjson: 'application/x-ndjson',
  json: 'application/json; charset=utf-8',
  smt2: 'text/plain; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

const MARKET_FILE =
  /^\/api\/markets\/([\w-]+)\/(?:market\.json|matchings\/([\w-]+)(?:\.(csv|ndjson)|\/(letters\.csv|workbook\.xlsx)))$/;
const RUN_FILE =
  /^\/api\/runs\/([\w-]+)\/(?:(matchings|groups|outlook|step)\.(csv|ndjson)|bundle\.json|(obligations)\.smt2|(workbook)\.xlsx)$/;

export const isDownload = (path: string): boolean =>
  [MARKET_FILE, RUN_FILE, DECISION_FILE].some((file) => file.test(path));

interface Download {
  readonly scope: Scope;
  readonly document: Document;
}

function limitOf(url: URL): number {
  const limit = url.searchParams.get('limit');
  if (limit === null) return Infinity;
  return /^[1-9]\d*$/.test(limit) ? Number(limit) : refuse('limit', 'This must be a positive integer.');
}

function decisionOf({ searchParams }: URL): LinkedDecision | null {
  const [name, key] = [searchParams.get('objective'), searchParams.get('matching')];
  if (name !== null && key !== null) refuse('objective', 'This cannot be given with matching.');
  const current = searchParams.get('current') ?? undefined;
  if (current !== undefined && key === null) refuse('current', 'This needs matching.');
  if (name === null) return key === null ? null : { key, current };
  const objective = OBJECTIVES.find((each) => each === name);
  return objective ? { objective } : refuse('objective', `Give one of: ${OBJECTIVES.join(', ')}.`);
}

function notYet({ status }: RunRecord, what: string): Refusal {
  return status === 'QUEUED' || status === 'RUNNING'
    ? new Refusal('NOT_READY', `The run has no ${what} yet.`)
    : new Refusal('NOT_FOUND', `The run ended without a ${what}.`);
}

async function marketDownload(workspace: Workspace, url: URL): Promise<Download> {
  const [, id, key, format, file] = MARKET_FILE.exec(url.pathname) ?? [];
  const scope = { marketId: found(await workspace.market(id), 'market').id };
  if (file) {
    const quota = url.searchParams.has('quota') ? checkQuota(url.searchParams.get('quota'), 'quota') : null;
    return {
      scope,
      document:
        file === 'workbook.xlsx' ? { name: 'workbook', key, quota } : { ...lettersOf(url), key, quota },
    };
  }
  return { scope, document: key ? { name: 'matching', key, format: format as Format } : { name: 'market' } };
}

async function runDownload({ service }: Backend, workspace: Workspace, url: URL): Promise<Download> {
  const [, id, table, format, obligations, workbook] = RUN_FILE.exec(url.pathname) ?? [];
  const run = found(await workspace.run(id), 'run');
  const kind = table === 'step' ? 'step' : 'solve';
  if (run.question.kind !== kind) throw new Refusal('NOT_FOUND', `Only a ${kind} run has this file.`);
  if (!run.hasResult) throw notYet(run, 'result');
  const scope = { marketId: run.marketId, runId: run.id };
  if (obligations) return { scope, document: { name: 'obligations' } };
  if (table) return { scope, document: { name: table, format, limit: limitOf(url) } as Document };
  const about = decisionOf(url) ?? (await workspace.certificate(run.id));
  if (workbook) return { scope, document: { name: 'workbook', about } };
  if (!about) throw notYet(run, 'certificate');
  return { scope, document: { name: 'bundle', about, privateKey: service.signingKey.privateKey } };
}

/**
 * Streams the file that a path names. The headers wait for the first chunk, so an early error is still told, and
 * then for the entry in the audit trail, so nothing leaves unrecorded.
 */
export async function sendDownload(
  backend: Backend,
  workspace: Workspace,
  url: URL,
  response: ServerResponse,
): Promise<void> {
  const { scope, document } = await (MARKET_FILE.test(url.pathname)
    ? marketDownload(workspace, url)
    : (DECISION_FILE.test(url.pathname) ? decisionDownload : runDownload)(backend, workspace, url));
  const market = found(await workspace.market(scope.marketId), 'market');
  const source = await backend.sourceOf(workspace, market, scope.runId);
  const extension = url.pathname.slice(url.pathname.lastIndexOf('.') + 1);

  const file = `${document.name}.${extension}`;

  async function pass(chunk: Uint8Array): Promise<void> {
    if (!response.headersSent) {
      await workspace.audit({ action: 'DOWNLOAD', ...scope, file });
      // The download may have run out of time meanwhile.
      if (response.headersSent) return;
      response.writeHead(200, {
        'content-type': TYPES[extension],
        'content-disposition': `attachment; filename="${file}"`,
      });
    }
    const stall = setTimeout(() => response.destroy(), STALL_MS).unref();
    await new Promise((resolve) => response.write(chunk, resolve));
    clearTimeout(stall);
  }

  const { port1, port2 } = new MessageChannel();
  const options = { seconds: backend.config.maxRunSeconds, signal: closeSignal(response), transfer: [port2] };
  try {
    await new Promise((resolve, reject) => {
      port1.on(
        'message',
        (chunk: Uint8Array) => void pass(chunk).then(() => port1.postMessage(null), reject),
      );
      backend.writers.run('write', [source, document, port2], options).then(resolve, reject);
    });
    response.end();
  } finally {
    port1.close();
  }
}
