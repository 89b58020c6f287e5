import type { JSX } from 'preact';
import { graphql } from '../../client/graphql.js';
import { hasEnded, startRun } from '../../client/runs.js';
import { part, useQuery } from '../../client/use-query.js';
import { ActionButton } from '../../components/action-button.js';
import { Card } from '../../components/card.js';
import { Empty, Loaded } from '../../components/states.js';
import { here, navigate } from '../../navigation/location.js';
import { atQuota, capitalised, counted, matchingCount } from '../../wording.js';
import { DecisionCertificateView } from '../decision/decision-certificate.js';
import { chosenName, fileName, type Solution } from '../solution/solution.js';
import { CERTIFICATE, Certificate, MOST_PAIRS_NAMED } from './certificate.js';
import { chosenVariables, hasRunVerdict } from './chosen-verdict.js';

const LONGER_PROOF_SECONDS = 300;

const OF_CHOSEN = graphql(
  `
    fragment ProofOfChosen on Matching {
      bundleUrl
      pairs @include(if: $withPairs) {
        left
        right
        isFixed
      }
      certificate @skip(if: $ofRun) {
        ...Certificate
      }
    }
  `,
  [CERTIFICATE],
);

const PROOF = graphql(
  `
    query Proof(
      $runId: ID!
      $objective: Objective!
      $key: String!
      $byKey: Boolean!
      $ofRun: Boolean!
      $withPairs: Boolean!
    ) {
      signingKey {
        fingerprint
      }
      run(id: $runId) {
        bundleUrl
        smtLibUrl
        certificate @include(if: $ofRun) {
          ...Certificate
        }
        stableSet {
          best(objective: $objective) @skip(if: $byKey) {
            ...ProofOfChosen
          }
          matching(key: $key) @include(if: $byKey) {
            ...ProofOfChosen
          }
        }
      }
    }
  `,
  [OF_CHOSEN, CERTIFICATE],
);

function LongerProof({ solution: { market, quota } }: { solution: Solution }): JSX.Element {
  const start = async (): Promise<void> => {
    const id = await startRun(
      { kind: 'SOLVE', marketId: market.id, quota },
      { z3: 'ALWAYS', seconds: LONGER_PROOF_SECONDS },
    );
    navigate(here({ run: id }));
  };
  return (
    <Card title="Finish the proof" lead="A longer search may decide the claims that are still open.">
      <ActionButton work={start}>Try for up to {LONGER_PROOF_SECONDS / 60} minutes</ActionButton>
    </Card>
  );
}

function ChosenCertificate({ solution }: { solution: Solution }): JSX.Element {
  const { market, quota, run, stableSet, chosen, isOutdated } = solution;
  const ofRun = hasRunVerdict(solution);
  const query = useQuery(PROOF, {
    ...chosenVariables(solution),
    ofRun,
    withPairs: chosen.size <= MOST_PAIRS_NAMED,
  });
  const found = part(query, ({ run, signingKey }) => {
    const matching = run?.stableSet?.matching ?? run?.stableSet?.best;
    const proved = ofRun ? run : matching;
    return (
      proved?.certificate && {
        ...signingKey,
        certificate: proved.certificate,
        bundleUrl: proved.bundleUrl,
        smtLibUrl: ofRun ? run!.smtLibUrl : null,
        pairs: matching?.pairs,
      }
    );
  });
  const isAboutChosen = !ofRun || chosen.key === stableSet.recommended.key;
  const about = isAboutChosen
    ? `${capitalised(chosenName(solution))}, with ${counted(chosen.size, 'pair')}`
    : `The recommended matching, with ${counted(stableSet.recommended.size, 'pair')}`;
  return (
    <Loaded from={found}>
      {({ certificate, bundleUrl, smtLibUrl, fingerprint, pairs = [] }) => (
        <Certificate
          market={market}
          quota={quota}
          certificate={certificate}
          about={`${about}, out of ${matchingCount(stableSet)}.${isOutdated ? ' An earlier version of qstable worked it out, and today’s answer may differ.' : ''}`}
          pairs={isAboutChosen ? pairs : []}
          run={ofRun ? run : { id: run.id, finishedAt: null }}
          fingerprint={fingerprint}
          bundle={{ url: bundleUrl, name: fileName('bundle', quota, 'json') }}
          smtLib={{ url: smtLibUrl, name: fileName('obligations', quota, 'smt2') }}
        >
          {ofRun && certificate.verdict === 'PARTIAL' && <LongerProof solution={solution} />}
        </Certificate>
      )}
    </Loaded>
  );
}

export function CertificateView({ solution }: { solution: Solution }): JSX.Element {
  const { market, run, quota, chosen, objective, isAdopted, parameters } = solution;
  if (isAdopted && !parameters.has('run') && (run.verdict ?? 'CERTIFIED') === 'CERTIFIED')
    return <DecisionCertificateView market={market} quota={quota} parameters={parameters} />;
  if (run.verdict)
    return <ChosenCertificate key={`${run.status} ${objective} ${chosen.key}`} solution={solution} />;
  return (
    <Card title={`No certificate ${atQuota(quota)}${hasEnded(run) ? '' : ' yet'}`}>
      <Empty>
        {hasEnded(run) ? 'The proof did not finish.' : 'It will appear here when the proof is done.'}
      </Empty>
    </Card>
  );
}
