import {
  createHash,
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  type KeyObject,
  sign,
  verify,
} from 'node:crypto';
import { refuse } from '../market/problems.js';

export interface PublicKey {
  /** SPKI, as PEM. */
  readonly publicKey: string;
  /** SHA-256 of the SPKI's DER, in hex. */
  readonly fingerprint: string;
}

export interface SigningKey extends PublicKey {
  readonly privateKey: KeyObject;
}

export interface Signature extends PublicKey {
  readonly algorithm: 'Ed25519';
  /** In base64. */
  readonly value: string;
}

/** A new Ed25519 private key: PKCS #8, as PEM. */
export function generateSigningKey(): string {
  return generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
}

function parseKey(parse: (pem: string) => KeyObject, pem: string): KeyObject | null {
  try {
    const key = parse(pem);
    return key.asymmetricKeyType === 'ed25519' ? key : null;
  } catch {
    return null;
  }
}

function describeKey(key: KeyObject): PublicKey {
  const der = key.export({ type: 'spki', format: 'der' });
  return {
    publicKey: key.export({ type: 'spki', format: 'pem' }).toString(),
    fingerprint: createHash('sha256').update(der).digest('hex'),
  };
}

export function readSigningKey(pem: string, place: string): SigningKey {
  const privateKey =
    parseKey(createPrivateKey, pem) ??
    refuse(
      place,
      'This is not an unencrypted Ed25519 private key in PEM. "openssl genpkey -algorithm ed25519" makes one.',
    );
  return { privateKey, ...describeKey(createPublicKey(privateKey)) };
}

/** Takes a public key, or the private key that it belongs to. */
export function readPublicKey(pem: string, place: string): PublicKey {
  return describeKey(
    parseKey(createPublicKey, pem) ?? refuse(place, 'This is not an Ed25519 public key in PEM.'),
  );
}

/** The prefix keeps a signature from meaning anything elsewhere. */
const messageFor = (hash: string): Buffer => Buffer.from(`qstable-bundle ${hash}`);

export function signHash(hash: string, { privateKey, publicKey, fingerprint }: SigningKey): Signature {
  const value = sign(null, messageFor(hash), privateKey).toString('base64');
  return { algorithm: 'Ed25519', fingerprint, publicKey, value };
}

/** Whether the key in the signature has the stated fingerprint, and signed this hash. */
export function signs({ publicKey, fingerprint, value }: Signature, hash: string): boolean {
  const key = parseKey(createPublicKey, publicKey);
  if (!key || describeKey(key).fingerprint !== fingerprint) return false;
  return verify(null, messageFor(hash), key, Buffer.from(value, 'base64'));
}
