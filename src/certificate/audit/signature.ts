/** Checks a signature with Web Crypto, which Node and browsers share. */
import { refuse } from '../../market/problems.js';

export interface PublicKey {
  /** SPKI, as PEM. */
  readonly publicKey: string;
  /** SHA-256 of the SPKI's DER, in hex. */
  readonly fingerprint: string;
}

export interface Signature extends PublicKey {
  readonly algorithm: 'Ed25519';
  /** In base64. */
  readonly value: string;
}

export interface SignatureReport {
  /** `signed`: by the key that the bundle itself holds, when no key was given to compare it with. */
  readonly status: 'unsigned' | 'signed' | 'signed-by-key' | 'signed-by-other' | 'invalid';
  readonly fingerprint: string | null;
  readonly message: string;
}

/** Whether the key in the signature has the stated fingerprint, and signed this hash. */
export type Signs = (signature: Signature, hash: string) => boolean | Promise<boolean>;

/** The prefix keeps a signature from meaning anything elsewhere. */
export const signedBytes = (hash: string): Uint8Array<ArrayBuffer> =>
  new TextEncoder().encode(`qstable-bundle ${hash}`);

const bytesOf = (base64: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));

/** Every Ed25519 key's SPKI starts with the same 12 bytes. */
const PEM =
  /^\s*-----BEGIN PUBLIC KEY-----\s*(MCowBQYDK2VwAyEA[A-Za-z0-9+/]{43}=)\s*-----END PUBLIC KEY-----\s*$/;

export async function publicKeyOf(publicKey: string, place: string): Promise<PublicKey> {
  const der = bytesOf(PEM.exec(publicKey)?.[1] ?? refuse(place, 'This is not an Ed25519 public key in PEM.'));
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', der));
  return {
    publicKey,
    fingerprint: Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join(''),
  };
}

export const webSigns: Signs = async ({ publicKey, fingerprint, value }, hash) => {
  const base64 = PEM.exec(publicKey)?.[1];
  if (!base64 || !/^[A-Za-z0-9+/]{86}==$/.test(value)) return false;
  if ((await publicKeyOf(publicKey, 'signature')).fingerprint !== fingerprint) return false;
  const key = await crypto.subtle.importKey('spki', bytesOf(base64), 'Ed25519', false, ['verify']);
  return crypto.subtle.verify('Ed25519', key, bytesOf(value), signedBytes(hash));
};

/** `fingerprint` is that of the key that made a good signature, null if it is bad, and undefined if there is none. */
export function reportSignature(fingerprint: string | null | undefined, key?: PublicKey): SignatureReport {
  const report = (status: SignatureReport['status'], message: string): SignatureReport => ({
    status,
    fingerprint: fingerprint ?? null,
    message,
  });
  if (fingerprint === undefined) return report('unsigned', 'The bundle is not signed.');
  if (fingerprint === null) return report('invalid', "The signature does not fit the bundle's content.");
  if (!key)
    return report(
      'signed',
      `The bundle is signed by the key ${fingerprint}. Give the key that you trust to learn whose that is.`,
    );
  return key.fingerprint === fingerprint
    ? report('signed-by-key', `The bundle is signed by the key given, ${fingerprint}.`)
    : report('signed-by-other', `The bundle is signed by ${fingerprint}, not by the key given.`);
}
