/** The files of an adopted matching. All are about it, and the workbook quotes the hash of its very bundle. */
import type { Certificate } from '../../certificate/claim.js';
import { readSigningKey } from '../../certificate/signing.js';
import { rankedPairsCsv } from '../../market/write/csv.js';
import { bundleFile } from '../bundle.js';
import { witnessedDecision } from '../decision.js';
import { answerLetters, lettersCsv } from '../letters.js';
import { decodeAdopted } from '../stored/adopted.js';
import { workbookBytes } from '../workbook.js';
import { givenPairs } from './adoption.js';
import { stableSetOf, type ViewSource } from './source.js';

/** With a proof, the source has the result of the run that made it. */
export interface SignedProof {
  readonly certificate: Certificate;
  readonly privateKey: string;
}

export type AdoptedDocument = { readonly adopted: Uint8Array; readonly quota: number | null } & (
  | { readonly name: 'pairs'; readonly format: 'csv' | 'ndjson' }
  | { readonly name: 'letters' | 'candid-letters'; readonly template?: string }
  | { readonly name: 'workbook'; readonly proof: SignedProof | null }
  | { readonly name: 'bundle'; readonly proof: SignedProof }
);

export async function adoptedFile(
  source: ViewSource,
  document: AdoptedDocument,
): Promise<Iterable<string> | Uint8Array> {
  const { market } = source;
  const { quota } = document;
  const { given, reason } = decodeAdopted(market, document.adopted);
  const bundleWith = ({ certificate, privateKey }: SignedProof): ReturnType<typeof bundleFile> =>
    bundleFile(
      market,
      { ...witnessedDecision(market, stableSetOf(source), given.matching, reason), certificate },
      readSigningKey(privateKey, 'signing key'),
    );
  switch (document.name) {
    case 'pairs': {
      const { items } = givenPairs(source, given, null, { first: Infinity, offset: 0 });
      return document.format === 'csv'
        ? rankedPairsCsv(market, items)
        : items.map((pair) => `${JSON.stringify(pair)}\n`);
    }
    case 'letters':
    case 'candid-letters':
      return lettersCsv(
        answerLetters(market, {
          ...given,
          quota,
          candid: document.name === 'candid-letters',
          template: document.template,
        }),
      );
    case 'workbook': {
      const { proof } = document;
      return workbookBytes(market, {
        ...given,
        quota,
        certificate: proof?.certificate,
        bundleHash: proof && bundleWith(proof).hash,
      });
    }
    case 'bundle':
      return bundleWith(document.proof).text;
  }
}
