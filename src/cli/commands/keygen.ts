import { lstatSync, rmSync, writeFileSync } from 'node:fs';
import { generateSigningKey, readSigningKey } from '../../certificate/signing.js';
import { refuse } from '../../market/problems.js';
import { checkOutputs } from '../io/outputs.js';
import { printJson, printLines } from '../io/print.js';
import type { OutputFlags } from '../options.js';
import { DONE } from '../status.js';

export async function run(privateKeyFile: string, flags: OutputFlags): Promise<number> {
  const publicKeyFile = `${privateKeyFile}.pub`;
  checkOutputs({ file: privateKeyFile }, []);
  for (const path of [privateKeyFile, publicKeyFile]) {
    if (lstatSync(path, { throwIfNoEntry: false })) refuse(path, 'This exists, and a key is never replaced.');
  }
  const pem = generateSigningKey();
  const { publicKey, fingerprint } = readSigningKey(pem, privateKeyFile);
  writeFileSync(privateKeyFile, pem, { flag: 'wx', mode: 0o600 });
  try {
    writeFileSync(publicKeyFile, publicKey, { flag: 'wx' });
  } catch (error) {
    rmSync(privateKeyFile);
    throw error;
  }
  await (flags.json
    ? printJson({ privateKeyFile, publicKeyFile, fingerprint })
    : printLines([
        `Private key: ${privateKeyFile} (keep it secret; for solve --bundle --key)`,
        `Public key:  ${publicKeyFile} (give it to auditors; for verify --key)`,
        `Fingerprint: ${fingerprint}`,
      ]));
  return DONE;
}
