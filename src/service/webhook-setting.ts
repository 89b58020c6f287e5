import { z } from 'zod';

const SHAPE = 'must be a JSON list such as [{"url": "https://example.org/hook", "secret": "whsec_..."}]';
const BAD_URL = 'has a "url" that is not an http or https URL, or has a user name or a password in it';
const BAD_SECRET = 'has a "secret" that is not "whsec_" and 24 to 64 random bytes in base64';

function isPlainUrl(text: string): boolean {
  const url = URL.canParse(text) ? new URL(text) : null;
  return url !== null && /^https?:$/.test(url.protocol) && !url.username && !url.password;
}

function isSecret(text: string): boolean {
  const base64 = text.slice('whsec_'.length);
  const key = Buffer.from(base64, 'base64');
  return (
    text.startsWith('whsec_') && key.toString('base64') === base64 && key.length >= 24 && key.length <= 64
  );
}

const webhook = z.strictObject(
  {
    url: z.string(BAD_URL).refine(isPlainUrl, BAD_URL),
    secret: z.string(BAD_SECRET).refine(isSecret, BAD_SECRET),
    workspace: z.string('has a "workspace" that is not a name').optional(),
  },
  `${SHAPE}, where an entry may also have a "workspace"`,
);

export type Webhook = z.infer<typeof webhook>;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

/** The only URLs that the service ever calls. */
export const webhookSetting = z
  .string()
  .transform(parseJson)
  .pipe(z.array(webhook, SHAPE))
  .refine(
    (all) => new Set(all.map(({ url, workspace }) => `${workspace ?? ''} ${url}`)).size === all.length,
    'has the same "url" twice for one workspace',
  )
  .default([]);
