import type { IncomingHttpHeaders } from 'node:http';
import type { Config } from '../../service/config.js';
import { DEFAULT_WORKSPACE, type Service } from '../../store/service.js';
import { Refusal } from '../refusal.js';
import { isLocalOnly } from './origins.js';

/** Who is asking. */
export interface Viewer {
  readonly workspace: string;
  readonly canWrite: boolean;
  /** Null where the server asks for no key. */
  readonly keyId: string | null;
}

/** Asks the store each time, so that a key made or revoked while the server runs counts at once. */
export async function identify(
  { authorization = '' }: IncomingHttpHeaders,
  service: Service,
  config: Config,
): Promise<Viewer> {
  if (isLocalOnly(config) && !(await service.hasKeys())) {
    return { workspace: DEFAULT_WORKSPACE, canWrite: true, keyId: null };
  }
  const secret = /^bearer +(\S+)$/i.exec(authorization)?.[1];
  if (secret === undefined) {
    throw new Refusal('UNAUTHENTICATED', 'This server needs an API key, as "Authorization: Bearer KEY".');
  }
  const key = await service.authenticate(secret);
  if (!key) throw new Refusal('UNAUTHENTICATED', 'This API key is unknown, or has been revoked.');
  return { workspace: key.workspace, canWrite: key.access === 'write', keyId: key.id };
}

export function requireWrite({ canWrite }: Viewer): void {
  if (!canWrite) throw new Refusal('FORBIDDEN', 'This API key is read-only.');
}
