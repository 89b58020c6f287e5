/** The files that prove a decision: its audit bundle, and its proof obligations. */
import type { SigningKey } from '../../certificate/signing.js';
import { readKeyFile } from '../../market/files.js';
import type { Market } from '../../market/market.js';
import type { Problem } from '../../market/problems.js';
import type { Proof } from '../../questions/decision.js';
import type { ProofFlags } from '../options.js';
import { writeOutput } from './outputs.js';

export interface BundleFlags {
  readonly bundle?: string;
  readonly key?: string;
  readonly smtlib?: string;
}

export function bundleFaults({ certify, bundle, key, smtlib }: BundleFlags & ProofFlags): Problem[] {
  const needsProof = Object.entries({ '--bundle': bundle, '--smtlib': smtlib }).filter(
    ([, path]) => !certify && path !== undefined,
  );
  const faults = needsProof.map(([place]) => ({
    place,
    message: 'This needs the cross-check. Leave out --no-certify.',
  }));
  if (bundle === undefined && key !== undefined)
    faults.push({ place: '--key', message: 'A key signs a bundle. Add --bundle and a file name.' });
  return faults;
}

export async function loadKey({ key: path }: BundleFlags): Promise<SigningKey | undefined> {
  if (path === undefined) return undefined;
  const { readSigningKey } = await import('../../certificate/signing.js');
  return readSigningKey(await readKeyFile(path), path);
}

/** Gives the hash of the bundle, if one was written. */
export async function writeProof(
  market: Market,
  proof: Proof | null,
  flags: BundleFlags,
  key?: SigningKey,
): Promise<string | null> {
  if (!proof || (!flags.bundle && !flags.smtlib)) return null;
  const { bundleFile, obligationsText } = await import('../../questions/bundle.js');
  const signed = key ? `signed with key ${key.fingerprint}` : 'unsigned';
  const bundle = flags.bundle ? { path: flags.bundle, ...bundleFile(market, proof, key) } : null;
  if (bundle) await writeOutput(bundle.path, `the audit bundle, ${signed},`, bundle.text);
  if (flags.smtlib)
    await writeOutput(flags.smtlib, 'the proof obligations', await obligationsText(market, proof));
  return bundle?.hash ?? null;
}
