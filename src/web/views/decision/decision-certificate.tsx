import type { JSX } from 'preact';
import { graphql } from '../../client/graphql.js';
import { part, useQuery } from '../../client/use-query.js';
import { useRunById } from '../../client/use-run.js';
import { Loaded } from '../../components/states.js';
import { counted } from '../../wording.js';
import type { PageProps } from '../market-page.js';
import { CERTIFICATE, Certificate, MOST_PAIRS_NAMED } from '../proof/certificate.js';
import { adoptionText, basisText, decisionFile } from './decision.js';
import { DecisionFrame, type DecisionProps, isUpToDate } from './decision-frame.js';
import { ProofProgress } from './proof-progress.js';
import { Unstable } from './unstable.js';

const PROOF = graphql(
  `
    query DecisionProof($id: ID!, $most: Int!) {
      signingKey {
        fingerprint
      }
      decision(id: $id) {
        bundleUrl
        pairs(first: $most) {
          nodes {
            left
            right
            isFixed
          }
        }
        run {
          id
          finishedAt
        }
        certificate {
          ...Certificate
        }
      }
    }
  `,
  [CERTIFICATE],
);

function Proved({ market, decision }: DecisionProps): JSX.Element {
  const query = useQuery(PROOF, { id: decision.id, most: MOST_PAIRS_NAMED });
  const since = isUpToDate({ market, decision }) ? '' : ' The round has changed since.';
  return (
    <Loaded
      from={part(
        query,
        ({ decision: found, signingKey }) => found?.certificate && { ...found, ...signingKey },
      )}
    >
      {({ certificate, run, pairs, bundleUrl, fingerprint }) => (
        <Certificate
          market={market}
          quota={decision.quota}
          certificate={certificate!}
          about={`The decision, with ${counted(decision.size, 'pair')}. ${basisText(decision, market.sides)}, ${adoptionText(decision)}.${since}`}
          pairs={decision.size <= MOST_PAIRS_NAMED ? pairs.nodes : []}
          run={run!}
          fingerprint={fingerprint}
          bundle={{ url: bundleUrl, name: decisionFile('bundle', decision, 'json') }}
        />
      )}
    </Loaded>
  );
}

function OnceProved(props: DecisionProps & { runId: string }): JSX.Element {
  const live = useRunById(props.runId);
  return live.run?.verdict ? <Proved {...props} /> : <ProofProgress of={live} {...props} />;
}

function DecisionCertificate(props: DecisionProps): JSX.Element {
  const { run } = props.decision;
  return run ? <OnceProved {...props} runId={run.id} /> : <Unstable {...props} />;
}

export function DecisionCertificateView(props: PageProps): JSX.Element {
  return <DecisionFrame {...props} View={DecisionCertificate} />;
}
