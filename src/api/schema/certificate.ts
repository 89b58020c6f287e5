import type { Certificate as CertificateShape, Claim as ClaimShape } from '../../certificate/claim.js';
import { readPublicKey } from '../../certificate/signing.js';
import { publicKeyUrl, runUrl } from '../http/links.js';
import { builder, COSTLY } from './builder.js';
import { Run } from './run.js';
import { PairList } from './vocabulary.js';

const Verdict = builder.enumType('Verdict', {
  description: 'What the proofs say of a result as a whole.',
  values: {
    CERTIFIED: { description: 'Every matching is proved stable, and none is missing.' },
    PARTIAL: { description: 'Nothing is refuted, but not everything is proved.' },
    REFUTED: { description: 'A claim is false. Do not use the result.' },
  } as const,
});

const ClaimStatus = builder.enumType('ClaimStatus', {
  description: 'What one prover says of one claim.',
  values: {
    PROVED: { description: 'It is true.' },
    REFUTED: { description: 'It is false.' },
    UNKNOWN: { description: 'The prover could not decide.' },
  } as const,
});

const Prover = builder.enumType('Prover', {
  description: 'Who judged a claim. Neither shares any logic with the solver.',
  values: {
    Z3: { description: 'The SMT solver, given the definitions of stability.' },
    CHECKER: { description: "The small program that confirms the solver's witness step by step." },
  } as const,
});

const Claim = builder.objectRef<ClaimShape>('Claim').implement({
  description: "One prover's word on one statement. Two provers make two claims of the same name.",
  fields: (t) => ({
    name: t.exposeString('name', { description: 'For programs, such as `no-group-missing`.' }),
    statement: t.exposeString('statement', { description: 'What is claimed, in plain words.' }),
    status: t.expose('status', { type: ClaimStatus, description: 'What the prover found.' }),
    by: t.expose('by', { type: Prover, description: 'The prover.' }),
    version: t.exposeString('version', { description: "The prover's version." }),
    leansOn: t.exposeStringList('leansOn', {
      description: 'The theorems that the proof uses. None for a proof from the definitions.',
    }),
    milliseconds: t.exposeFloat('milliseconds', { description: 'How long it took.' }),
    reason: t.exposeString('reason', {
      nullable: true,
      description: 'For `REFUTED`, what is wrong. For `UNKNOWN`, what ran out.',
    }),
    counterexample: t.expose('counterexample', {
      type: PairList,
      nullable: true,
      description: 'The missing, unstable or better matching.',
    }),
  }),
});

export const Certificate = builder.objectRef<CertificateShape>('Certificate').implement({
  description: 'The cross-check of a result.',
  fields: (t) => ({
    verdict: t.expose('verdict', { type: Verdict, description: 'What it comes to.' }),
    claims: t.expose('claims', { type: [Claim], description: 'What was proved, and by whom.' }),
    notes: t.exposeStringList('notes', {
      description: 'What else a reader must know, such as that ties were broken first.',
    }),
  }),
});

builder.objectFields(Run, (t) => ({
  verdict: t.expose('verdict', {
    type: Verdict,
    nullable: true,
    description: "The certificate's verdict, cheap enough for lists.",
  }),
  certificate: t.field({
    type: Certificate,
    nullable: true,
    description:
      "Null until the proof has ended, for a ladder, and where the proof was skipped. A solve's decision is its recommended matching: `Matching.certificate` proves any other.",
    extensions: COSTLY,
    resolve: ({ id, verdict }, _, { workspace }) => verdict && workspace.certificate(id),
  }),
  bundleUrl: t.string({
    nullable: true,
    description:
      'For a solve with a certificate, the path of its signed audit bundle, which `qstable verify` re-checks. Its decision is the recommended matching.',
    resolve: ({ id, question, verdict }, _, context) =>
      question.kind === 'solve' && verdict ? runUrl(context, id, 'bundle.json') : null,
  }),
  smtLibUrl: t.string({
    nullable: true,
    description: 'For a solve with a result, the path of its proof obligations in SMT-LIB 2.',
    resolve: ({ id, question, hasResult }, _, context) =>
      question.kind === 'solve' && hasResult ? runUrl(context, id, 'obligations.smt2') : null,
  }),
}));

const SigningKey = builder.objectRef<ReturnType<typeof readPublicKey>>('SigningKey').implement({
  description: 'The public half of the Ed25519 key that signs audit bundles.',
  fields: (t) => ({
    publicKey: t.exposeString('publicKey', { description: 'The key, as PEM.' }),
    fingerprint: t.exposeString('fingerprint', { description: 'Its fingerprint, which a bundle repeats.' }),
    url: t.string({
      description: 'The path of the PEM file, which needs no API key.',
      resolve: (_, __, context) => publicKeyUrl(context),
    }),
  }),
});

builder.queryField('signingKey', (t) =>
  t.field({
    type: SigningKey,
    description: "The key that signs this server's audit bundles.",
    resolve: (_, __, { backend }) => readPublicKey(backend.service.signingKey.publicKey, 'the signing key'),
  }),
);
