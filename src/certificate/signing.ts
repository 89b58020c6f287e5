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
import { type PublicKey, type Signature, signedBytes } from './audit/signature.js';
import type { Sha256 } from './sha256.js';

export type { PublicKey };

export interface SigningKey extends PublicKey {
  readonly privateKey: KeyObject;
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

export function signHash(hash: string, { privateKey, publicKey, fingerprint }: SigningKey): Signature {
  const value = sign(null, signedBytes(hash), privateKey).toString('base64');
  return { algorithm: 'Ed25519', fingerprint, publicKey, value };
}

/** Whether the key in the signature has the stated fingerprint, and signed this hash. */
export function signs({ publicKey, fingerprint, value }: Signature, hash: string): boolean {
  const key = parseKey(createPublicKey, publicKey);
  if (!key || describeKey(key).fingerprint !== fingerprint) return false;
  return verify(null, signedBytes(hash), key, Buffer.from(value, 'base64'));
}

/** Node's own, which is many times faster than the portable one. */
export const nodeSha256: Sha256 = (pieces) => {
  const hash = createHash('sha256');
  for (const piece of pieces) hash.update(piece);
  return hash.digest('hex');
};
