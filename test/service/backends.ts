import { afterAll, beforeAll, describe, onTestFinished } from 'vitest';
import { hasRedis, startPostgres, startRedis } from './harness.js';
import { openRig, QUICK } from './rig.js';

/** One Postgres for the file. `rig()` gives the current test a database of its own in it. */
export function withServers(useRedis = false) {
  const servers = {
    postgres: null,
    redis: null,
    async rig(settings = {}) {
      const rig = await openRig(servers.postgres, servers.redis, { ...QUICK, ...settings });
      onTestFinished(() => rig.close(), 60_000);
      return rig;
    },
  };
  beforeAll(async () => {
    [servers.postgres, servers.redis] = await Promise.all([startPostgres(), useRedis ? startRedis() : null]);
  });
  afterAll(() => Promise.all([servers.postgres?.stop(), servers.redis?.stop()]));
  return servers;
}

export function onBothBackends(define) {
  describe('with the queue on Postgres', () => define(withServers(), 'postgres'));
  describe.skipIf(!hasRedis)('with the queue on Redis', () => define(withServers(true), 'redis'));
}

export const logOf = (process) =>
  process.printed.stderr.split('\n').flatMap((line) => (line.startsWith('{') ? [JSON.parse(line)] : []));
