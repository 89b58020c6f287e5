import { availableParallelism } from 'node:os';
import { z } from 'zod';
import { SetupError } from './errors.js';
import { webhookSetting } from './webhook-setting.js';

function between(least: number, most: number): z.ZodType<number> {
  const error = `must be a whole number from ${least} to ${most}`;
  const digits = z.string().regex(/^\d+$/, error).transform(Number);
  return digits.pipe(z.number().min(least, error).max(most, error));
}

function whole(fallback: number, least = 1, most = 2 ** 31 - 1): z.ZodType<number> {
  return between(least, most).default(fallback);
}

function url(protocol: RegExp, example: string): z.ZodType<string | undefined> {
  const fits = (text: string): boolean => protocol.test(text) && URL.canParse(text.replace('@/', '@host/'));
  return z.string().refine(fits, `must be a URL such as ${example}`).optional();
}

const list = z
  .string()
  .transform((text) => text.split(',').flatMap((item) => item.trim() || []))
  .default([]);

/** Under one of the server's own paths, a request with the prefix could not be told from one without. */
const publicUrl = z
  .string()
  .refine(
    (text) => /^https?:\/\/[^/?#@]+(\/[\w~-][\w.~-]*)*\/?$/.test(text) && URL.canParse(text),
    'must be a URL such as https://example.org/matching',
  )
  .refine(
    (text) => !/^https?:\/\/[^/]+\/(api(\/markets|\/runs)?|assets|help|markets)\/?$/.test(text),
    'has a path that the server uses itself. Choose another, such as /matching',
  )
  .optional();

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

/** Every setting. docs/operations.md says what each means. */
const settings = z.object({
  databaseUrl: url(/^postgres(ql)?:\/\//, 'postgres://user:password@host:5432/qstable'),
  redisUrl: url(/^rediss?:\/\//, 'redis://:password@host:6379'),
  dataDir: z.string().min(1, 'must name a folder').default('.qstable'),
  postgresBin: z.string().optional(),
  host: z.string().min(1, 'must be an address').default('127.0.0.1'),
  port: whole(4000, 0, 65535),
  healthPort: between(0, 65535).optional(),
  publicUrl,
  allowedHosts: list,
  allowedOrigins: list,
  signingKeyFile: z.string().optional(),
  logLevel: z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`).optional(),

  retentionDays: between(1, 36_500).optional(),
  webhooks: webhookSetting,

  maxBodyBytes: whole(16 * 2 ** 20),
  maxUploadBytes: whole(2 ** 30),
  maxQueryDepth: whole(20),
  maxQueryAliases: whole(100),
  maxQueryCost: whole(2_000_000),
  maxQuerySeconds: whole(120, 1, 2_000_000),
  maxResultItems: whole(1_000_000),
  maxPageSize: whole(1000),
  maxRequestsPerMinute: whole(30_000),
  maxQueuedRuns: whole(10_000),
  maxRunSeconds: whole(3600, 1, 2_000_000),
  maxRunMegabytes: whole(6144, 128),

  concurrency: whole(Math.min(availableParallelism(), 4), 1, 256),
  apiThreads: whole(Math.max(2, Math.min(availableParallelism(), 4)), 1, 256),
  attempts: whole(3, 1, 100),
  drainSeconds: whole(25, 0, 86_400),
  lockMs: whole(30_000, 200),
  sweepMs: whole(10_000, 100),
});

export type Config = Readonly<z.infer<typeof settings>>;

/** `maxRunSeconds` is read from QSTABLE_MAX_RUN_SECONDS. The two servers' URLs keep their customary names. */
function variableOf(setting: string): string {
  const name = setting.replace(/[A-Z]/g, '_$&').toUpperCase();
  return ['databaseUrl', 'redisUrl'].includes(setting) ? name : `QSTABLE_${name}`;
}

export const VARIABLES = Object.keys(settings.shape).map(variableOf);

/** Reads the settings from the environment, where an empty value is no value. Flags win over it. */
export function readConfig(
  environment: NodeJS.ProcessEnv,
  flags: Partial<Record<keyof Config, string>> = {},
): Config {
  const names = Object.keys(settings.shape) as (keyof Config)[];
  const given = names.map((name) => [name, flags[name] ?? (environment[variableOf(name)] || undefined)]);
  const parsed = settings.safeParse(Object.fromEntries(given));
  if (parsed.success) return parsed.data;
  // Values stay out of the message, since a URL may hold a password.
  const lines = parsed.error.issues.map(({ path, message }) => {
    const name = path[0] as keyof Config;
    return `${flags[name] === undefined ? variableOf(name) : `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`} ${message}.`;
  });
  throw new SetupError(lines.join('\n'));
}
