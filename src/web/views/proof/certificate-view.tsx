import type { JSX } from 'preact';
import { graphql } from '../../client/graphql.js';
import { hasEnded, startRun } from '../../client/runs.js';
import { useAction } from '../../client/use-action.js';
import { part, useQuery } from '../../client/use-query.js';
import { Card } from '../../components/card.js';
import { Download } from '../../components/download.js';
import { Icon } from '../../components/icon.js';
import { Empty, FailureNotice, Loaded } from '../../components/states.js';
import { VERDICTS } from '../../components/verdict.js';
import { here, navigate } from '../../navigation/location.js';
import { PrintButton } from '../../print/print-button.js';
import { capitalised, counted, dateAndTime, figure, matchingCount } from '../../wording.js';
import { headcount } from '../market.js';
import { PairNames } from '../solution/person.js';
import type { Solution } from '../solution/solution.js';
import { CLAIM, Claims, ProofDetails } from './claims.js';

const LONGER_PROOF_SECONDS = 300;
/** Beyond these the pairs would push the certificate on to a second page. */
const MOST_PAIRS_NAMED = 20;
const MOST_LETTERS = 500;

const CERTIFICATE = graphql(
  `
    query Certificate($runId: ID!, $withPairs: Boolean!) {
      signingKey {
        fingerprint
      }
      run(id: $runId) {
        bundleUrl
        smtLibUrl
        stableSet @include(if: $withPairs) {
          recommended {
            pairs {
              left
              right
            }
          }
        }
        certificate {
          verdict
          notes
          claims {
            ...Claim
          }
        }
      }
    }
  `,
  [CLAIM],
);

function LongerProof({ solution: { market, quota } }: { solution: Solution }): JSX.Element {
  const { failure, run } = useAction();
  const start = async (): Promise<void> => {
    const id = await startRun(
      { kind: 'SOLVE', marketId: market.id, quota },
      { z3: 'ALWAYS', seconds: LONGER_PROOF_SECONDS },
    );
    navigate(here({ run: id }));
  };
  return (
    <Card title="Finish the proof" lead="A longer search may decide the claims that are still open.">
      <button type="button" class="button" onClick={() => run(start)}>
        Try for up to {LONGER_PROOF_SECONDS / 60} minutes
      </button>
      {failure && <FailureNotice failure={failure} />}
    </Card>
  );
}

function Certificate({ solution }: { solution: Solution }): JSX.Element {
  const { market, quota, run, stableSet } = solution;
  const query = useQuery(CERTIFICATE, {
    runId: run.id,
    withPairs: stableSet.recommended.size <= MOST_PAIRS_NAMED,
  });
  return (
    <Loaded
      from={part(
        query,
        ({ run, signingKey }) => run?.certificate && { ...run, ...run.certificate, ...signingKey },
      )}
    >
      {({ verdict, claims, notes, bundleUrl, smtLibUrl, fingerprint, stableSet: named }) => {
        const pairs = named?.recommended.pairs ?? [];
        const letters = pairs.reduce((sum, { left, right }) => sum + left.length + right.length, 0);
        const { tone, icon, word, meaning } = VERDICTS[verdict];
        return (
          <div class="columns aside">
            <article class="card sheet certificate" aria-label="Certificate">
              <p class="printed letterhead">qstable · Report of the proof</p>
              <div class={`verdict ${tone}`}>
                <Icon name={icon} />
                <div>
                  <h2>{word}</h2>
                  <p>{meaning}</p>
                </div>
              </div>
              <dl class="facts">
                <dt>Round</dt>
                <dd>
                  <bdi>{market.name}</bdi>: {headcount(market)}
                </dd>
                <dt>Quota</dt>
                <dd>{counted(quota, 'pair')}</dd>
                <dt>Answer</dt>
                <dd>
                  {capitalised(matchingCount(stableSet))} (cutoff stability). The recommended one has{' '}
                  {counted(stableSet.recommended.size, 'pair')}.
                </dd>
                {verdict === 'CERTIFIED' && letters > 0 && letters <= MOST_LETTERS && (
                  <>
                    <dt>Recommended</dt>
                    <dd>
                      {pairs.map((pair, at) => (
                        <>
                          {at > 0 && '; '}
                          <PairNames pair={pair} />
                        </>
                      ))}
                    </dd>
                  </>
                )}
                {run.finishedAt && (
                  <>
                    <dt>Checked</dt>
                    <dd>{dateAndTime(run.finishedAt)}</dd>
                  </>
                )}
              </dl>
              <Claims claims={claims} />
              <p class="muted small">
                Z3 is a theorem prover, and the checker is a small program that retraces the answer’s
                evidence. Neither shares the code that found the answer.
              </p>
              {notes.map((note) => (
                <p class="muted small" data-for="auditor">
                  {note}
                </p>
              ))}
              <dl class="facts references" data-for="auditor">
                <dt>Run</dt>
                <dd>
                  <code>{run.id}</code>
                </dd>
                <dt>Market’s SHA-256</dt>
                <dd>
                  <code>{market.hash}</code>
                </dd>
                <dt>Bundle’s signing key</dt>
                <dd>
                  <code>{fingerprint}</code>
                </dd>
              </dl>
              <ProofDetails claims={claims} />
            </article>
            <div class="stack unprinted">
              {verdict === 'PARTIAL' && <LongerProof solution={solution} />}
              <Card title="For your records" lead="The verdict and every claim, on one page.">
                <PrintButton primary>Print or save as PDF</PrintButton>
              </Card>
              {bundleUrl && (
                <Card
                  title="For an auditor"
                  lead="The signed bundle holds the people, the answer and its evidence, so it shows everybody’s preferences. Anybody can check it again offline:"
                >
                  <code class="command">
                    qstable verify <span>bundle-quota-{quota}.json</span>
                  </code>
                  <Download url={bundleUrl} name={`bundle-quota-${quota}.json`}>
                    Audit bundle (JSON)
                  </Download>
                  {smtLibUrl && (
                    <Download url={smtLibUrl} name={`obligations-quota-${quota}.smt2`}>
                      For another prover (SMT-LIB)
                    </Download>
                  )}
                </Card>
              )}
            </div>
          </div>
        );
      }}
    </Loaded>
  );
}

export function CertificateView({ solution }: { solution: Solution }): JSX.Element {
  const { run, quota } = solution;
  if (run.verdict) return <Certificate key={run.status} solution={solution} />;
  return (
    <Card title={`No certificate for quota ${figure(quota)}${hasEnded(run) ? '' : ' yet'}`}>
      <Empty>
        {hasEnded(run) ? 'The proof did not finish.' : 'It will appear here when the proof is done.'}
      </Empty>
    </Card>
  );
}
