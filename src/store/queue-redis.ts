/** What the queue needs of a Redis: a prefix of its own, and the right to use it. */
import { createHash, randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import type * as IoRedis from 'ioredis';
import pg from 'pg';
import { SetupError } from '../service/errors.js';
import { withTimeout } from '../service/timeout.js';
import type { Sql } from './database.js';
import { setOnce } from './settings.js';

/**
 * Deployments can share one Redis, since each database has a random id. A restored backup repeats that id,
 * but in another cluster or under another object id. A copied data directory does, but on another port.
 */
export async function redisPrefix(sql: Sql): Promise<string> {
  const id = await setOnce(sql, 'database-id', randomUUID());
  const database = await sql(
    `SELECT oid, CASE WHEN current_setting('qstable.locked_in', true) IS NOT NULL THEN inet_server_port() END
     FROM pg_database WHERE datname = current_database()`,
  );
  const cluster = await sql('SELECT system_identifier FROM pg_control_system()').catch((error: unknown) => {
    // Some hosts keep this function to themselves.
    if (error instanceof pg.DatabaseError) return null;
    throw error;
  });
  const identity = createHash('sha256').update(JSON.stringify([id, database, cluster]));
  return `qstable-${identity.digest('hex').slice(0, 16)}`;
}

/** The commands on keys that BullMQ uses, by the least number of arguments that they take. */
const COMMANDS = [
  'del exists get hgetall hlen incr llen lpop persist pttl rpop scard smembers type unlink xlen zcard zpopmin',
  'bzpopmin hdel hexists hget hmget lindex lpos lpush pexpire rename rpoplpush rpush sadd set sismember srem zrem zscore',
  'hincrby hmset hset lrange lrem lset ltrim xtrim zadd zcount zrange zrangebyscore zremrangebyrank zremrangebyscore zrevrange',
  'xadd',
].map((names) => names.split(' '));

/** Runs none of them. Before Redis 7 there is no way to ask, and nothing is found. */
const FIND_REFUSED = `
  local refused, key = {}, KEYS[1]
  for count, names in ipairs(redis.acl_check_cmd and cjson.decode(ARGV[1]) or {}) do
    for _, name in ipairs(names) do
      if not redis.acl_check_cmd(name, unpack({ key, key, key, key }, 1, count)) then table.insert(refused, name) end
    end
  end
  return refused`;

const ADVICE = 'docs/postgres-and-redis.md lists the rights that qstable needs.';

async function tryRights(client: IoRedis.Redis, key: string): Promise<void> {
  await client.connect();
  await client.info('server');
  const refused = (await client.eval(FIND_REFUSED, 1, key, JSON.stringify(COMMANDS))) as string[];
  if (refused.length > 0) throw new SetupError(`Redis refuses the commands ${refused.join(', ')}. ${ADVICE}`);
  await client.evalsha(createHash('sha1').update(FIND_REFUSED).digest('hex'), 1, key, '[]');
  await client.call('MULTI');
  await client.call('EXEC');
}

/** Throws if Redis answers, and refuses the password or a command. One that is down may come up later. */
export async function checkRedisRights(url: string, prefix: string): Promise<void> {
  const { Redis } = createRequire(import.meta.url)('ioredis') as typeof IoRedis;
  const client = new Redis(url, { lazyConnect: true, enableReadyCheck: false, retryStrategy: () => null });
  const errors: Error[] = [];
  client.on('error', (error) => errors.push(error));
  await withTimeout(2000, tryRights(client, `${prefix}:probe`)).catch((error: Error) => errors.push(error));
  client.disconnect();
  for (const error of errors) {
    if (error instanceof SetupError) throw error;
    if (!/^(NOPERM|NOAUTH|WRONGPASS|ERR)\b/.test(error.message)) continue;
    throw new SetupError(`Cannot use the Redis of REDIS_URL (${error.message}). ${ADVICE}`);
  }
}
