/** The worker that reaches the verdict. It holds the checker and no library. */
import { auditBundle, publicKeyOf } from '../certificate/audit/index.js';
import type { NamedPair } from '../market/names.js';
import { InputError, refuse } from '../market/problems.js';
import {
  type Failure,
  failureOf,
  type Files,
  type ListReply,
  type ListRequest,
  type Outcome,
} from './messages.js';
import { webSigns } from '../certificate/audit/signature.js';

const MOST_KEY_BYTES = 10_000;

const nextMessage = <T>(): Promise<T> =>
  new Promise((resolve) => addEventListener('message', ({ data }) => resolve(data as T), { once: true }));

/** The page passes this on to the list reader. */
async function readList(request: ListRequest): Promise<readonly NamedPair[]> {
  postMessage(request);
  const reply = await nextMessage<ListReply>();
  if ('problems' in reply) throw new InputError(reply.problems);
  return reply.pairs;
}

/** A browser that cannot check a signature must say so, and not pass or fail the bundle. */
async function demandEd25519(place: string): Promise<void> {
  if (!crypto.subtle) {
    refuse(
      place,
      'A page that came over plain HTTP cannot check signatures. Save this page, and open the saved file.',
    );
  }
  await crypto.subtle
    .generateKey('Ed25519', false, ['sign', 'verify'])
    .catch(() =>
      refuse(place, 'This browser cannot check Ed25519 signatures. Use a newer one, or "qstable verify".'),
    );
}

async function check({ bundle, key, list }: Files): Promise<Outcome> {
  if (key) await demandEd25519(key.name);
  const verification = await auditBundle(
    new Uint8Array(await bundle.arrayBuffer()),
    {
      place: bundle.name,
      key: key && (await publicKeyOf(await key.slice(0, MOST_KEY_BYTES).text(), key.name)),
      pairs: list && ((sides) => readList({ list, sides })),
    },
    { signs: (signature, hash) => demandEd25519(bundle.name).then(() => webSigns(signature, hash)) },
  );
  return { verification };
}

void nextMessage<Files>().then(async (files) => {
  postMessage(await check(files).catch((error): Failure => failureOf(error, files.bundle.name)));
});
